using SimRecorder.Tables;
using static System.FormattableString;

namespace SimRecorder;

/// <summary>
/// Adds replicates in rounds. How many a set gets next follows from the outcomes of all that it has, and no run is
/// begun ahead of that. So any threads, shards and interruptions come to the same runs.
/// </summary>
internal sealed class PrecisionSchedule : Schedule
{
    // Fewer would too often lack a kind of run that comes one time in five, and so seem to agree.
    private const int UsualStart = 20;

    private readonly (PrecisionGoal Goal, KnownOutcomes Known)[] _goals;
    private readonly Share _share;
    private readonly int _firstReplicates;
    private readonly SetProgress[] _sets;
    private readonly SetProgress[] _own;

    /// <param name="plan">Has the most replicates for every set.</param>
    /// <param name="share">Of the sets, as a set's next round waits for all of its last.</param>
    /// <param name="goals">When to stop. All must be met.</param>
    /// <param name="asked">The replicates of <c>WithReplicates</c>, or 1.</param>
    public PrecisionSchedule(RunPlan plan, Share share, PrecisionGoal[] goals, int asked)
        : base(plan, share)
    {
        var most = goals.Min(goal => goal.MaxReplicates);
        if (asked > most)
        {
            throw new InvalidOperationException(
                Invariant($"WithReplicates asks for {asked}, and maxReplicates allows {most}. Change one.")
            );
        }

        _goals = Array.ConvertAll(goals, goal => (goal, new KnownOutcomes()));
        _share = share;
        _firstReplicates = asked > 1 ? asked : Math.Min(UsualStart, most);
        _sets =
        [
            .. plan.PositionsBySet().Select(positions => new SetProgress(positions) { Replicates = _firstReplicates }),
        ];
        _own = [.. share.Among(_sets)];
    }

    public override int[] Possible => field ??= [.. _own.SelectMany(set => set.Positions)];

    public override IEnumerable<Round> Rounds(RunStore store)
    {
        yield return new Round(PlanOf(_sets), _share.InOwnOrder([.. _own.SelectMany(set => set.Added)]));
        for (var sets = Advance(store, _own); sets.Length > 0; sets = Advance(store, sets))
        {
            int[] added = [.. sets.SelectMany(set => set.Added)];
            yield return new Round(Plan.Only(added), _share.InOwnOrder(added));
        }
    }

    // The other shards' sets are followed through the same rounds, as far as their runs have finished.
    public override RunPlan Conclude(RunStore store)
    {
        SetProgress[] others = [.. _sets.Except(_own)];
        while (others.Length > 0)
            others = Advance(store, others);
        return PlanOf(_sets);
    }

    public override IEnumerable<string> Notes()
    {
        if (_sets.Count(set => set.Status == PrecisionStatus.AtMaximum) is > 0 and var count)
        {
            yield return Invariant($"{count} of {_sets.Length} sets have reached the most replicates ")
                + "without the precision. The result's Precision names them.";
        }
    }

    /// <summary>A row for each set.</summary>
    public Recording Report()
    {
        SchemaColumn[] own =
        [
            EstimateColumns.Count("Replicates"),
            new("Status", typeof(PrecisionStatus)),
            EstimateColumns.Text("Outcome"),
            EstimateColumns.Count("Values"),
            EstimateColumns.Number("Mean"),
            EstimateColumns.Number("HalfWidth"),
            EstimateColumns.Number("Target"),
        ];
        return Recording.FromRows(EstimateColumns.AfterKeys(Plan.Parameters, own), _sets.Select(RowOf));
    }

    private object?[] RowOf(SetProgress set)
    {
        var (outcome, values, mean, halfWidth, target) = set.Worst;
        return
        [
            .. Plan.RunAt(set.Positions[0]).Values.Cells,
            (long)set.Replicates,
            set.Status,
            outcome,
            values,
            mean,
            halfWidth,
            target,
        ];
    }

    private RunPlan PlanOf(SetProgress[] sets) => Plan.Only(sets.SelectMany(set => set.Counted));

    /// <returns>The sets that have been given more replicates.</returns>
    private SetProgress[] Advance(RunStore store, SetProgress[] sets)
    {
        var finished = store.FinishedIds();
        var ready = Array.FindAll(sets, set => set.Counted.Select(Plan.IdAt).All(finished.Contains));
        if (ready.Length == 0)
            return [];
        var study = new Study(store, PlanOf(ready), finished);
        var byGoal = Array.ConvertAll(_goals, goal => WorstMargins(study, goal.Goal, goal.Known));
        foreach (var (index, set) in ready.Index())
        {
            var margins = Array.ConvertAll(byGoal, ofSets => ofSets?[index] ?? Margin.Unknown);
            var next = _goals.Zip(margins, (goal, margin) => goal.Goal.NextReplicates(set.Replicates, margin)).Max();
            set.Worst = margins.MaxBy(margin => margin.Rank)!;
            if (next > set.Replicates)
                (set.Before, set.Replicates) = (set.Replicates, next);
            else
                set.Status = set.Worst.Status;
        }

        return Array.FindAll(ready, set => set.Status == PrecisionStatus.Unfinished);
    }

    /// <returns>Null if only other runs have written the table.</returns>
    private Margin[]? WorstMargins(Study study, PrecisionGoal goal, KnownOutcomes known)
    {
        if (study.FindTable(goal.Table) is not { } table)
        {
            var isKnown = Manifest
                .TableNames(study.Store.Folder)
                .Contains(goal.Table, StringComparer.OrdinalIgnoreCase);
            return isKnown ? null : throw new ArgumentException(study.UnknownTable(goal.Table));
        }

        var runs = goal.Read(study, table, known);
        var outcomes = OutcomeValues.AllOf(runs);
        return Array.ConvertAll(runs.Sets, set =>
        {
            // Not the groups of other sets, which would make it matter what else this shard has.
            var margins =
                from @group in runs.OwnGroups(set)
                from outcome in outcomes
                select goal.MarginOf(runs.Describe(outcome.Column, @group), outcome.Of(set, @group), _firstReplicates);
            return margins.MaxBy(margin => margin.Rank) ?? Margin.Unknown;
        });
    }

    /// <param name="positions">Those of all the replicates that it may have.</param>
    private sealed class SetProgress(int[] positions)
    {
        public int[] Positions => positions;

        public int Replicates { get; set; }

        /// <summary>How many it had in the round before.</summary>
        public int Before { get; set; }

        public PrecisionStatus Status { get; set; } = PrecisionStatus.Unfinished;

        public Margin Worst { get; set; } = Margin.Unknown;

        public IEnumerable<int> Counted => positions.Take(Replicates);

        public IEnumerable<int> Added => Counted.Skip(Before);
    }
}
