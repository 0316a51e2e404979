using SimRecorder.Tables;
using static SimRecorder.Tables.EstimateColumns;

namespace SimRecorder;

/// <summary>The mean of each outcome over the runs of each set, with its interval.</summary>
internal static class Estimates
{
    public static Recording Of(RunOutcomes runs, double level)
    {
        var outcomes = OutcomeValues.AllOf(runs);
        var schema = SchemaOf(
            runs.Keys,
            runs.WeighsChanges,
            [Count("Runs"), Number("Mean"), Number("Sd"), .. Bounds(level), Text("Method"), Count("Missing")]
        );
        var rows =
            from set in runs.Sets
            from @group in runs.GroupsIn(set)
            from outcome in outcomes
            select (object?[])[.. runs.KeyCells(set, @group), .. Cells(outcome, set, @group, level)];
        return runs.ToTable(schema, rows);
    }

    private static object?[] Cells(OutcomeValues outcome, int[] set, int group, double level)
    {
        var sample = outcome.Of(set, group);
        var (method, bounds) = MeanInterval.Of(sample, level, outcome.CouldBeEither);
        double? mean = sample.Count > 0 ? sample.Mean : null;
        double? sd = sample.Count > 1 ? Math.Sqrt(sample.Variance) : null;
        var missing = set.Length - sample.Count;
        return [outcome.Column.Name, sample.Count, mean, sd, bounds?.Low, bounds?.High, method, missing];
    }
}
