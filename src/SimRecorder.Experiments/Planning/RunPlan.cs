using System.Globalization;

namespace SimRecorder;

/// <summary>
/// The runs of an experiment, ordered by their parameter values and then by replicate. It keeps each set once, and
/// eight bytes for each run.
/// </summary>
internal sealed class RunPlan
{
    public const int MaxRuns = 1_000_000;
    public const string TooMany =
        "An experiment has at most 1,000,000 runs. "
        + "Use fewer parameter sets or replicates, or split it over several folders.";

    private static readonly SchemaColumn[] Own =
    [
        new("Run", typeof(string), ColumnRole.Key),
        new("Replicate", typeof(int)),
        new("Seed", typeof(long)),
    ];

    private readonly ParameterSets _sets;
    private readonly List<Slot> _runs;

    private RunPlan(ParameterSets sets, List<Slot> runs, Seeding seeding)
    {
        Schema = new Schema([.. Own, .. sets.Columns]);
        _sets = sets;
        _runs = runs;
        Seeding = seeding;
        SortRuns();
    }

    private RunPlan(RunPlan whole, List<Slot> runs, Seeding seeding)
    {
        Schema = whole.Schema;
        _sets = whole._sets;
        _runs = runs;
        Seeding = seeding;
    }

    /// <summary>The columns with which every table begins.</summary>
    public Schema Schema { get; }

    public int Count => _runs.Count;

    public IReadOnlyList<SchemaColumn> Parameters => _sets.Columns;

    public Seeding Seeding { get; }

    /// <summary>Each run's place in the order, by which the plan is asked for it.</summary>
    public IEnumerable<int> Positions => Enumerable.Range(0, Count);

    public IEnumerable<RunId> Ids => Positions.Select(IdAt);

    /// <summary>That of its entry in a manifest.</summary>
    public string Name => field ??= RunIdentity.Spell(RunIdentity.Digest(Ids.Select(id => id.ToString())));

    private string[] ParameterNames => field ??= [.. Parameters.Select(column => column.Name)];

    private string[] ColumnNames => field ??= [.. Schema.Columns.Select(column => column.Name)];

    /// <param name="parameters">The columns of a set.</param>
    /// <param name="setCount">The number of sets.</param>
    /// <param name="readSet">Gives the set at an index. It is asked once for each.</param>
    /// <param name="settings">For the replicates and the seeds.</param>
    public static RunPlan For(
        IReadOnlyList<SchemaColumn> parameters,
        int setCount,
        Func<int, ParameterValues> readSet,
        ExperimentSettings settings
    )
    {
        if (setCount == 0)
            throw new InvalidOperationException("The experiment has no parameter sets. Pass Over at least one.");
        if ((long)setCount * settings.Replicates > MaxRuns)
            throw new InvalidOperationException(TooMany);
        CheckNames(parameters);

        var sets = new ParameterSets(parameters, setCount);
        var runs = new List<Slot>(setCount * settings.Replicates);
        var setByDigest = new Dictionary<ulong, int>(setCount);
        for (var set = 0; set < setCount; set++)
        {
            var values = readSet(set);
            var key = SetKey.Of(values);
            if (!setByDigest.TryAdd(key.Whole, set))
            {
                var first = setByDigest[key.Whole];
                var areEqual = sets.KeyOf(first).Fingerprint == key.Fingerprint;
                throw SameColumns(first, set, Describe(parameters, values), areEqual);
            }

            sets.Add(key, values);
            for (var replicate = 0; replicate < settings.Replicates; replicate++)
                runs.Add(new Slot(set, replicate));
        }

        sets.TellApart();
        return new RunPlan(sets, runs, settings.Seeding);
    }

    /// <summary>All the runs in some stored plans. An enum may have gained levels from one to the next.</summary>
    /// <param name="plans">As <see cref="ToRecording"/> gave them.</param>
    /// <param name="seeding">What their seeds were derived from.</param>
    /// <param name="damaged">The error for a plan with a row that is no run.</param>
    public static RunPlan Union(IReadOnlyList<Recording> plans, Seeding seeding, Func<Recording, Exception> damaged)
    {
        var parameterIndexes = Enumerable.Range(0, plans[0].Schema.Columns.Count).Skip(Own.Length);
        var sets = new ParameterSets(parameterIndexes.Select(index => WithAllLevels(plans, index)), expected: 256);
        var runs = new HashSet<Slot>();
        var setByDigest = new Dictionary<ulong, int>();
        foreach (var plan in plans)
        {
            foreach (var batch in plan.ReadBatches())
            {
                for (var row = 0; row < batch.RowCount; row++)
                {
                    var id = RunId.Parse(batch.GetText(row, 0)) ?? throw damaged(plan);
                    if (setByDigest.TryAdd(id.Digest, sets.Count))
                        sets.Add(new SetKey(id.Digest, id.Digest, null), ParameterValues.Of(batch, row, Own.Length));
                    runs.Add(new Slot(setByDigest[id.Digest], id.Replicate));
                }
            }
        }

        return new RunPlan(sets, [.. runs], seeding);
    }

    /// <summary>DuckDB and Spark do not tell names apart by letter case.</summary>
    public static string? FirstClash(IEnumerable<SchemaColumn> columns)
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return columns.FirstOrDefault(column => !names.Add(column.Name))?.Name;
    }

    /// <summary>A plan of some of its runs.</summary>
    public RunPlan Only(IEnumerable<int> positions) =>
        new(this, [.. positions.Order().Select(position => _runs[position])], Seeding);

    public RunPlan With(Seeding seeding) => seeding == Seeding ? this : new(this, _runs, seeding);

    public bool HasColumn(string name) =>
        Schema.Columns.Any(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The positions of each set's runs, with the sets in order.</summary>
    public IEnumerable<int[]> PositionsBySet() =>
        Positions.GroupBy(position => _runs[position].Set).Select(positions => positions.ToArray());

    /// <summary>That of a table of its runs, from that of one run's own rows.</summary>
    public Timeline TimelineOfRuns(Timeline ofOne) =>
        ofOne with
        {
            RunColumn = Own[0].Name,
            Parameters = ParameterNames,
            OfRun = ofOne.OfRun is [] ? ColumnNames : [.. ofOne.OfRun.Union(ColumnNames)],
            Fixed = ofOne.Fixed is [] ? ColumnNames : [.. ofOne.Fixed.Union(ColumnNames)],
        };

    public SetKey KeyAt(int position) => _sets.KeyOf(_runs[position].Set);

    public RunId IdAt(int position) => new(KeyAt(position).Digest, _runs[position].Replicate);

    public long SeedAt(int position) => Seeding.Of(IdAt(position), _runs[position].Set);

    public bool ShareSeeds(int position, int other) => Seeding.IsCommon || SeedAt(position) == SeedAt(other);

    public PlannedRun RunAt(int position)
    {
        var id = IdAt(position);
        var set = _runs[position].Set;
        return new PlannedRun(id, Seeding.Of(id, set), _sets.ValuesOf(set), set, KeyAt(position));
    }

    public Recording ToRecording() => new(new ComputedRows(Schema, Count, position => RunAt(position).Cells));

    public string Describe(PlannedRun run) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Describe(_sets.Columns, run.Values)}, replicate {run.Replicate}, seed {run.Seed}"
        );

    public string DescribeSet(PlannedRun run) => Describe(_sets.Columns, run.Values);

    public static string Describe(IEnumerable<SchemaColumn> parameters, ParameterValues values) =>
        string.Join(", ", parameters.Zip(values.Texts, (column, text) => $"{column.Name} = {text ?? "null"}"));

    private static void CheckNames(IEnumerable<SchemaColumn> parameters)
    {
        if (FirstClash(Own.Concat(parameters)) is not { } clash)
            return;
        var message =
            $"The parameter '{clash}' has the name of another column. "
            + $"Rename it, as with Over(parameters, m => m.Rename(p => p.{clash}, \"Other\")).";
        throw new InvalidOperationException(TerminalText.Escape(message));
    }

    private static InvalidOperationException SameColumns(int first, int second, string values, bool areEqual)
    {
        var problem = areEqual
            ? $"are equal: {values}. Use WithReplicates to repeat one, or make a column of what tells them apart."
            : $"differ, but their columns are equal: {values}. "
                + "Make a column of what tells them apart, as with Over(parameters, m => m.WithJsonColumn(p => p)).";
        var message = $"The parameter sets at positions {first} and {second} {problem}";
        return new InvalidOperationException(TerminalText.Escape(message));
    }

    // The plan that knows the most levels sets their order.
    private static SchemaColumn WithAllLevels(IReadOnlyList<Recording> plans, int index)
    {
        var column = plans[0].Schema.Columns[index];
        var levelsByPlan = plans.Select(plan => plan.Schema.Columns[index].Levels ?? []);
        var allLevels = levelsByPlan.OrderByDescending(names => names.Count).SelectMany(names => names).ToList();
        var levels = allLevels.Count > 0 ? allLevels : null;
        return new SchemaColumn(column.Name, column.Type, column.Role, column.Label, column.IsNullable, levels);
    }

    private void SortRuns()
    {
        var compareSets = _sets.ByValues();
        _runs.Sort(Compare);

        // Different sets can sort as equal, as one instant does in two time zones.
        int Compare(Slot left, Slot right)
        {
            var byValues = compareSets(left.Set, right.Set);
            return byValues != 0 ? byValues : (left.Replicate, left.Set).CompareTo((right.Replicate, right.Set));
        }
    }

    private readonly record struct Slot(int Set, int Replicate);
}
