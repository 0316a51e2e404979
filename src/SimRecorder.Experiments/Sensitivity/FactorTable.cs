using SimRecorder.Tables;
using static SimRecorder.Tables.EstimateColumns;

namespace SimRecorder;

/// <summary>The outcomes of runs that belong together: those of a sample point, or of a trajectory.</summary>
/// <param name="Number">Its place in the design.</param>
/// <param name="Values">All finite.</param>
internal readonly record struct OutcomeBlock(int Number, double[] Values);

/// <summary>A way to say how much each factor matters.</summary>
internal interface IFactorMethod
{
    int BlockLength { get; }

    /// <summary>The name of the column that counts the blocks.</summary>
    string Blocks { get; }

    SchemaColumn[] Columns(double level);

    /// <returns>Why these give no estimates, or null if they do.</returns>
    string? Obstacle(OutcomeBlock[] blocks) => null;

    /// <returns>Why their estimates are not to be trusted, or null.</returns>
    string? Doubt(OutcomeBlock[] blocks) => null;

    /// <returns>For each factor, a cell for each of the columns.</returns>
    IEnumerable<double?[]> Estimate(OutcomeBlock[] blocks, Bootstrap bootstrap);
}

/// <summary>A row for each group, outcome and factor. A block that lacks any value is left out whole.</summary>
internal static class FactorTable
{
    public static Recording Of(DesignOutcomes study, IFactorMethod method, Bootstrap bootstrap)
    {
        StudentEstimate.CheckLevel(bootstrap.Level);
        var runs = study.Runs;
        var numbers = method.Columns(bootstrap.Level);
        var schema = SchemaOf(
            runs.Groups,
            runs.WeighsChanges,
            [
                new("Factor", typeof(string), ColumnRole.Key),
                .. numbers,
                Count(method.Blocks),
                Count("Missing"),
                new("Reason", typeof(string)),
            ]
        );
        return runs.ToTable(
            schema,
            study.Groups.SelectMany(group => runs.Outcomes.SelectMany((_, outcome) => RowsOf(group, outcome)))
        );

        IEnumerable<object?[]> RowsOf(int group, int outcome)
        {
            OutcomeBlock[] all =
            [
                .. study
                    .AtPoints(outcome, group)
                    .Chunk(method.BlockLength)
                    .Select((values, number) => new OutcomeBlock(number, values)),
            ];
            var whole = Array.FindAll(all, block => Array.TrueForAll(block.Values, double.IsFinite));
            var reason =
                whole.Length < 2
                    ? $"Fewer than two {method.Blocks.ToLowerInvariant()} have all their values."
                    : method.Obstacle(whole);
            var estimates = reason is null
                ? method.Estimate(whole, bootstrap)
                : study.Factors.Select(_ => new double?[numbers.Length]);
            object?[] keys = [.. runs.GroupCells(group), runs.Outcomes[outcome].Name];
            object?[] counts = [(long)whole.Length, (long)(all.Length - whole.Length), reason ?? method.Doubt(whole)];
            return study.Factors.Zip(estimates, (factor, cells) =>
                (object?[])[.. keys, factor.Name, .. cells, .. counts]
            );
        }
    }
}
