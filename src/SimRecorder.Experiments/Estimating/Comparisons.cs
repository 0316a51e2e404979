using SimRecorder.Tables;
using static SimRecorder.Tables.EstimateColumns;

namespace SimRecorder;

/// <summary>Each outcome of each set less that of its baseline, with the interval and the test.</summary>
internal static class Comparisons
{
    private static readonly TestedDifference NoBaseline = new("No baseline");

    public static Recording Of(RunOutcomes runs, Baseline baseline, double level)
    {
        var outcomes = OutcomeValues.AllOf(runs);
        var rows = new List<(object?[] Keys, Comparison Result)>();
        foreach (var (index, counterpart) in baseline.Compared)
        {
            var set = runs.Sets[index];
            var other = counterpart is { } known ? runs.Sets[known] : null;
            foreach (var group in runs.GroupsIn(set.Concat(other ?? [])))
            {
                foreach (var outcome in outcomes)
                {
                    rows.Add(
                        ([.. runs.KeyCells(set, group), outcome.Column.Name], Compare(set, other, outcome, group))
                    );
                }
            }
        }

        var adjusted = ManyComparisons.Adjust(
            [.. rows.Select(row => row.Result.Tested.P ?? double.NaN)],
            PAdjustment.Holm
        );
        SchemaColumn[] columns =
        [
            Count("Runs"),
            Difference(baseline.Description),
            .. Bounds(level),
            Number("P"),
            Number("AdjustedP"),
            Text("Test"),
            Count("Missing"),
        ];
        return runs.ToTable(
            SchemaOf(runs.Keys, runs.WeighsChanges, columns),
            rows.Zip(adjusted, (row, p) => row.Result.Cells(row.Keys, p))
        );

        Comparison Compare(int[] set, int[]? other, OutcomeValues outcome, int group)
        {
            if (other is null)
                return new(NoBaseline, Difference: null, Runs: 0, Missing: set.Length);
            return runs.Plan.ShareSeeds(set[0], other[0])
                ? ByPairs(runs.Plan, set, other, outcome, group, level)
                : ByMeans(set, other, outcome, group, level);
        }
    }

    private static Comparison ByPairs(
        RunPlan plan,
        int[] set,
        int[] baseline,
        OutcomeValues outcome,
        int group,
        double level
    )
    {
        int ReplicateOf(int position) => plan.IdAt(position).Replicate;
        List<(double Own, double Other)> pairs =
        [
            .. set.Join(baseline, ReplicateOf, ReplicateOf, (own, other) =>
                    (Own: outcome.At(own, group), Other: outcome.At(other, group))
                )
                .Where(pair => pair is (not null, not null))
                .Select(pair => (pair.Own!.Value, pair.Other!.Value)),
        ];
        return new(
            TestedDifference.Of(pairs, level, outcome.CouldBeEither),
            pairs is [] ? null : Moments.Of(pairs.Select(pair => pair.Own - pair.Other)).Mean,
            pairs.Count,
            Missing: set.Concat(baseline).DistinctBy(ReplicateOf).Count() - pairs.Count
        );
    }

    private static Comparison ByMeans(int[] set, int[] baseline, OutcomeValues outcome, int group, double level)
    {
        var (own, other) = (outcome.Of(set, group), outcome.Of(baseline, group));
        return new(
            TestedDifference.Of(own, other, level, outcome.CouldBeEither),
            Math.Min(own.Count, other.Count) > 0 ? own.Mean - other.Mean : null,
            own.Count,
            Missing: set.Length + baseline.Length - own.Count - other.Count
        );
    }

    private sealed record Comparison(TestedDifference Tested, double? Difference, long Runs, long Missing)
    {
        public object?[] Cells(object?[] keys, double adjustedP)
        {
            var (test, bounds, p) = Tested;
            return
            [
                .. keys,
                Runs,
                Difference,
                bounds?.Low,
                bounds?.High,
                p,
                p is null ? null : adjustedP,
                test,
                Missing,
            ];
        }
    }
}
