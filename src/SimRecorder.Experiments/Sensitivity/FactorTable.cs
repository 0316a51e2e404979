using SimRecorder.Tables;
using static SimRecorder.Tables.EstimateColumns;

namespace SimRecorder;

/// <summary>The outcomes of runs that belong together: those of a sample point, or of a trajectory.</summary>
/// <param name="Number">Its place in the design.</param>
/// <param name="Sets">In the design's order.</param>
internal readonly record struct OutcomeBlock(int Number, Replicates[] Sets);

/// <summary>A way to say how much each factor matters.</summary>
internal interface IFactorMethod
{
    int BlockLength { get; }

    /// <summary>The name of the column that counts the blocks.</summary>
    string Blocks { get; }

    SchemaColumn[] Columns(double level);

    /// <summary>Of a block's seeds, those of the runs whose differences are taken.</summary>
    IEnumerable<long> Compared(long[] seeds) => seeds;

    /// <returns>Why these give no estimates, or null if they do.</returns>
    string? Obstacle(OutcomeBlock[] blocks, DesignNoise noise);

    /// <returns>Why their estimates are not to be trusted, or null.</returns>
    string? Doubt(OutcomeBlock[] blocks, DesignNoise noise);

    /// <returns>For each factor, a cell for each of the columns.</returns>
    IEnumerable<double?[]> Estimate(OutcomeBlock[] blocks, DesignNoise noise, double level);
}

/// <summary>A row for each group, outcome and factor. A block that lacks any value is left out whole.</summary>
internal static class FactorTable
{
    public static Recording Of(DesignOutcomes study, IFactorMethod method, double level)
    {
        StudentEstimate.CheckLevel(level);
        var runs = study.Runs;
        var outcomes = OutcomeValues.AllOf(runs);
        var noise = new DesignNoise(study, method);
        var numbers = method.Columns(level);
        var schema = SchemaOf(
            runs.Groups,
            runs.WeighsChanges,
            [
                new("Factor", typeof(string), ColumnRole.Key),
                .. numbers,
                Count(method.Blocks),
                Count("Missing"),
                Text("Reason"),
            ]
        );
        return runs.ToTable(
            schema,
            study.Groups.SelectMany(group => outcomes.SelectMany(outcome => RowsOf(group, outcome)))
        );

        IEnumerable<object?[]> RowsOf(int group, OutcomeValues outcome)
        {
            OutcomeBlock[] all =
            [
                .. study
                    .AtPoints(outcome, group)
                    .Chunk(method.BlockLength)
                    .Select((sets, number) => new OutcomeBlock(number, sets)),
            ];
            var whole = Array.FindAll(all, block =>
                noise.Counts(block.Number) && Array.TrueForAll(block.Sets, set => double.IsFinite(set.Mean))
            );
            var reason =
                whole.Length < 2
                    ? $"Fewer than two {method.Blocks.ToLowerInvariant()} have all their values."
                    : method.Obstacle(whole, noise);
            var estimates = reason is null
                ? method.Estimate(whole, noise, level)
                : study.Factors.Select(_ => new double?[numbers.Length]);
            object?[] keys = [.. runs.GroupCells(group), outcome.Column.Name];
            object?[] counts =
            [
                (long)whole.Length,
                (long)(all.Length - whole.Length),
                reason ?? method.Doubt(whole, noise),
            ];
            return study.Factors.Zip(estimates, (factor, cells) =>
                (object?[])[.. keys, factor.Name, .. cells, .. counts]
            );
        }
    }
}
