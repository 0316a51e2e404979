namespace SimRecorder;

/// <summary>The outcomes of a study's finished runs, by run and group.</summary>
internal sealed class RunOutcomes
{
    private readonly Study _study;
    private readonly int _groupColumns;
    private readonly GroupTotals _groups;

    // For each run, where its rows are. Each is for one group, in sorted order.
    private readonly (int Start, int Count)[] _runs;
    private readonly List<int> _groupOfRow = [];
    private RowBuffer _rows;

    // What a group comes to in a run that lacks it: counts, sums and durations are 0, and the rest null.
    private readonly RowBuffer _ofNoRows;
    private int[] _ranks = [];

    // Null unless the groups have a time.
    private readonly OutcomeTimes? _times;

    /// <param name="study">The runs.</param>
    /// <param name="schema">The groups, and then the outcomes.</param>
    /// <param name="ofNoRows">One row with just the outcomes.</param>
    public RunOutcomes(Study study, Schema schema, RowBuffer ofNoRows)
    {
        _study = study;
        _ofNoRows = ofNoRows;
        _groupColumns = schema.Columns.Count - ofNoRows.Columns.Length;
        _groups = new GroupTotals(schema, [.. Enumerable.Range(0, _groupColumns)]);
        _runs = new (int, int)[study.Plan.Count];
        _rows = new RowBuffer(schema, 16);
        _times =
            schema.Time is { } time && TimeAxis.Of(time) is { } axis
                ? new(axis, schema.IndexOf(time.Name), _groupColumns)
                : null;
        Sets = [.. study.Plan.PositionsBySet()];
        if (RunPlan.FirstClash(Plan.Schema.Columns.Concat(schema.Columns)) is { } clash)
        {
            var problem =
                $"The outcome '{clash}' has the name of a parameter or another column. Give it a different name.";
            throw new ArgumentException(TerminalText.Escape(problem));
        }
    }

    public RunPlan Plan => _study.Plan;

    /// <inheritdoc cref="AggregateRequest.WeighsChanges"/>
    public bool WeighsChanges { get; init; }

    /// <summary>Whether a run has, at a time after its last, the outcomes of that one.</summary>
    public bool HoldsEndedRuns { get; init; }

    public bool IsComplete => _study.IsComplete;

    /// <summary>That of the columns which the outcomes are made of.</summary>
    public required Randomness Randomness { get; init; }

    public int UnfinishedCount => Plan.Positions.Count(position => !_study.HasFinished(position));

    /// <summary>The positions of each parameter set's runs.</summary>
    public int[][] Sets { get; }

    public IReadOnlyList<SchemaColumn> Outcomes => _ofNoRows.Schema.Columns;

    /// <summary>The parameters and the groups.</summary>
    public IEnumerable<SchemaColumn> Keys => Plan.Parameters.Concat(Groups);

    public IEnumerable<SchemaColumn> Groups => _rows.Schema.Columns.Take(_groupColumns);

    /// <summary>Takes a run's rows. After the last, call <see cref="Finish"/>.</summary>
    public void Add(int position, RowBuffer rows)
    {
        var start = _groupOfRow.Count;
        while (_rows.Capacity < start + rows.Capacity)
            _rows = _rows.Grow();
        rows.CopyRange(0, _rows, start, rows.Capacity);
        _times?.Meet(rows, position);
        _groupOfRow.AddRange(_groups.GroupsOf(rows, rows.Capacity));
        _runs[position] = (start, rows.Capacity);
    }

    public void Finish()
    {
        var order = new int[_groups.GroupCount];
        _groups.Sort(order);
        _ranks = new int[order.Length];
        foreach (var (rank, group) in order.Index())
            _ranks[group] = rank;

        // A run's own order could differ, if its enum had other levels.
        foreach (var (start, count) in _runs.Where(run => run.Count > 1))
            SortByRank(start, count);
    }

    public ParameterValues ValuesOf(int[] set) => _study.RunAt(set[0]).Values;

    /// <summary>The cells of the <see cref="Keys"/>.</summary>
    public IEnumerable<object?> KeyCells(int[] set, int group) => ValuesOf(set).Cells.Concat(GroupCells(group));

    /// <summary>
    /// Those that any of these runs has, in order. If they have none, all there are, so that the set is not lost.
    /// </summary>
    public int[] GroupsIn(IEnumerable<int> positions) =>
        OwnGroups(positions) is { Length: > 0 } own ? own : InOrder(Enumerable.Range(0, _ranks.Length));

    /// <summary>Those that any of these runs has, in order.</summary>
    public int[] OwnGroups(IEnumerable<int> positions) =>
        InOrder(
            positions
                .SelectMany(position => _groupOfRow.GetRange(_runs[position].Start, _runs[position].Count))
                .Distinct()
        );

    public IEnumerable<object?> GroupCells(int group) => _groups.Keys?.Columns.Select(cells => cells.Box(group)) ?? [];

    /// <summary>Such as <c>Mean_Wait (Till = 2)</c>.</summary>
    public string Describe(SchemaColumn outcome, int group)
    {
        var keys = _groups.Keys?.Columns.Select(cells => $"{cells.Column.Name} = {cells.Format(group) ?? "null"}")
            ?? [];
        return _groupColumns == 0 ? outcome.Name : $"{outcome.Name} ({string.Join(", ", keys)})";
    }

    public bool HasFinished(int position) => _study.HasFinished(position);

    /// <summary>
    /// Reads an outcome as a number, given a run's position and a group. It is null for an unfinished run.
    /// </summary>
    /// <exception cref="InvalidOperationException">The outcome is not a number.</exception>
    public Func<int, int, double?> NumbersOf(int outcome)
    {
        var column = Outcomes[outcome];
        if (!column.HasArithmetic && column.Type != typeof(TimeSpan))
        {
            var problem =
                $"The outcome '{column.Name}' holds {column.TypeName}, which has no mean. "
                + "Read it with ToRecording, or make a number of it with a function of your own.";
            throw new InvalidOperationException(TerminalText.Escape(problem));
        }

        return (position, group) =>
            (_study.HasFinished(position) ? Cell(position, group, outcome) : null) switch
            {
                null => null,
                TimeSpan duration => duration.TotalSeconds,
                IConvertible number => number.ToDouble(provider: null),
                var number => GivenValue.Of(number, nameof(outcome)).Real,
            };
    }

    public Recording ToRecording()
    {
        var rows = new List<(int Position, int Group)>();
        foreach (var set in Sets)
        {
            var groups = GroupsIn(set);
            rows.AddRange(
                set.Where(_study.HasFinished).SelectMany(position => groups.Select(group => (position, group)))
            );
        }

        var schema = new Schema([.. Plan.Schema.Columns, .. _rows.Schema.Columns]);
        var source = new ComputedRows(schema, rows.Count, row => RowOf(rows[row].Position, rows[row].Group))
        {
            HasAll = IsComplete,
        };

        return new Recording(new TableView(source).With(Plan.TimelineOfRuns(Timeline.Unsaid)));
    }

    /// <summary>A table in memory of boxed rows, which is incomplete if the study is.</summary>
    public Recording ToTable(Schema schema, IEnumerable<object?[]> rows) =>
        new(Copies.Of(schema, BatchBuilder.FromRows(schema, rows), IsComplete));

    private object?[] RowOf(int position, int group)
    {
        var outcomes = Enumerable.Range(0, Outcomes.Count).Select(outcome => Cell(position, group, outcome));
        return [.. _study.RunAt(position).Cells, .. GroupCells(group), .. outcomes];
    }

    private int[] InOrder(IEnumerable<int> groups) => [.. groups.OrderBy(group => _ranks[group])];

    private object? Cell(int position, int group, int outcome)
    {
        var (start, count) = _runs[position];
        var row = _groupOfRow.BinarySearch(start, count, group, ByRank);
        if (row < 0 && HoldsEndedRuns && _times?.HeldGroup(_groups, group, position) is { } held)
            row = _groupOfRow.BinarySearch(start, count, held, ByRank);
        return row < 0 ? _ofNoRows.Columns[outcome].Box(0) : _rows.Columns[_groupColumns + outcome].Box(row);
    }

    private Comparer<int> ByRank => field ??= Comparer<int>.Create((left, right) => _ranks[left] - _ranks[right]);

    private void SortByRank(int start, int count)
    {
        int[] order = [.. Enumerable.Range(start, count).OrderBy(row => _ranks[_groupOfRow[row]])];
        _rows.Gather(order).CopyRange(0, _rows, start, count);
        _groupOfRow.Sort(start, count, ByRank);
    }
}
