namespace SimRecorder;

/// <summary>Adds up one window of a table by group: its rows as they are, and its rows by how long they hold.</summary>
internal sealed class WindowTotals
{
    private readonly AggregatePlan _plan;
    private readonly TimeWindow _window;
    private readonly (long First, long Last) _places;

    // Each measure has its totals, by what it counts. The first has every group in the end.
    private readonly GroupTotals _rows;
    private readonly GroupTotals? _states;
    private readonly GroupTotals? _durations;
    private readonly GroupTotals? _extremes;
    private readonly (GroupTotals Totals, Formula Formula)[] _measures;

    private readonly RowPicker _picker;
    private readonly TimeBins? _bins;
    private readonly TimeMeeting? _times;
    private readonly EndedRuns _endedRuns;
    private double[] _weights = [];

    public WindowTotals(AggregatePlan plan, TimeWindow window)
    {
        int[] keys = [.. Enumerable.Range(0, plan.Groups.Length)];
        GroupTotals? TotalsIf(bool areNeeded) => areNeeded ? new(plan.InputSchema, keys) : null;
        (_plan, _window) = (plan, window);
        _places = plan.Axis is null ? default : window.Places(plan.Axis);
        _rows = new GroupTotals(plan.InputSchema, keys);
        _states = TotalsIf(Array.Exists(plan.Measures, measure => measure.IsWeighted));

        // The last state of a run that has ended has a weight in means, but no duration.
        _durations = TotalsIf(
            window.IsAfter && Array.Exists(plan.Measures, measure => measure is { IsWeighted: true, Statistic: null })
        );
        _extremes = TotalsIf(plan.CarriesIn.Contains(true));
        _measures = [.. plan.Measures.Select((measure, i) => Keep(measure, plan.CarriesIn[i]))];
        _picker = new RowPicker(plan.InputSchema);
        _bins =
            plan.BinGroup >= 0 && plan.Timed is not null
                ? new TimeBins(plan.InputSchema, plan.BinGroup, plan.Axis!)
                : null;
        _times = plan is { TimeGroup: >= 0, Axis.Line.IsWhole: false } ? new TimeMeeting(plan.Axis) : null;
        _endedRuns = new EndedRuns(plan, window);

        // Grouped by its time, a table can still be plotted.
        var groups = plan.Groups.Select(group =>
            group.Role == ColumnRole.Time ? group : group.WithRole(ColumnRole.Key)
        );
        var results = plan.Names.Zip(_measures, (name, kept) =>
            new SchemaColumn(name, kept.Formula.Type, isNullable: kept.Formula.IsNullable)
        );
        Schema = new Schema([.. groups, .. results]);
    }

    public Schema Schema { get; }

    /// <summary>Whether anything from one place to another can count in it.</summary>
    public bool Meets(long first, long last) =>
        first <= Math.Max(_places.Last, _window.To.Ceiling) && last >= Math.Min(_places.First, _window.From.Place);

    /// <param name="rows">They have their times unless the window is all.</param>
    public void Add(RunRows rows)
    {
        var batch = rows.Batch;
        var marks = Marks.In(batch);
        if (!_window.IsAll)
        {
            var times = rows.Times.Span;
            var (first, last) = _places;
            if (first > last || !times.ContainsAnyInRange(first, last))
                return;

            for (var i = 0; i < times.Length; i++)
            {
                if (times[i] >= first && times[i] <= last && (marks.IsEmpty || marks[i] == Mark.None))
                    _picker.Rows.Add(batch.Start + i);
            }

            batch = _picker.Take(batch.Buffer);
        }
        else if (!marks.IsEmpty)
        {
            batch = _picker.TakeRecorded(batch, marks);
        }

        batch = WithMetTimes(batch);
        _rows.Add(batch);
        _extremes?.Add(batch);
    }

    public void Add(HeldRows held)
    {
        if (held.Taken is { } rows && Array.Exists(_plan.Measures, measure => !measure.IsWeighted))
            Add(rows);

        var until = _window.To.Place == TimeAxis.Never ? TimeAxis.None + 1 : _window.To.Ceiling;
        foreach (var part in _bins?.Split(held, until) ?? [held])
        {
            if (_weights.Length < Math.Max(part.Holds.Length, part.Rows.RowCount))
                _weights = new double[Math.Max(part.Holds.Length, part.Rows.RowCount)];

            if (_states is not null && _window.IsAll)
                AddWhole(part);
            else if (_states is not null)
                AddInside(part, _states, holdsEndedRuns: _window.IsAfter);

            if (_durations is not null)
                AddInside(part, _durations, holdsEndedRuns: false);
            if (_extremes is not null && held.Series.Reading.Run.Kind != RowKind.Populations)
                AddCarriedIn(part);
        }
    }

    /// <summary>A row per group, sorted.</summary>
    /// <exception cref="OverflowException">A sum is too large for its type.</exception>
    public RowBuffer Results()
    {
        var groupsIn = ShareGroups();
        var order = new int[_rows.GroupCount];
        _rows.Sort(order);
        var rows = new RowBuffer(Schema, order.Length);
        for (var i = 0; i < _plan.Groups.Length; i++)
            _rows.Keys!.Columns[i].Gather(order, rows.Columns[i]);

        foreach (var (i, (totals, formula)) in _measures.Index())
        {
            var (cells, groups) = (rows.Columns[_plan.Groups.Length + i], groupsIn.GetValueOrDefault(totals));
            for (var row = 0; row < order.Length; row++)
            {
                var group = groups?[order[row]] ?? order[row];
                cells.Fill(
                    formula.HasOverflowed(group) ? throw TooLarge(cells.Column) : formula.ResultOf(group),
                    row,
                    1
                );
            }
        }

        return rows;
    }

    private static OverflowException TooLarge(SchemaColumn column) =>
        new(
            TerminalText.Escape(
                $"The sum for column '{column.Name}' is too large for a {TypeNames.Of(column.Type)}. "
                    + "Record smaller values, as doubles."
            )
        );

    private (GroupTotals, Formula) Keep(ColumnMeasure measure, bool carriesIn)
    {
        if (measure.Statistic is not { } statistic)
        {
            return measure.IsWeighted && (_durations ?? _states) is { } held
                ? (held, held.KeepWeight())
                : (_rows, _rows.Count);
        }

        var totals =
            carriesIn ? _extremes!
            : measure.IsWeighted ? _states!
            : _rows;
        return (totals, totals.Keep(statistic, _plan.InputSchema.IndexOf(measure.Column!)));
    }

    private RowBatch WithMetTimes(RowBatch batch)
    {
        if (_times is null)
            return batch;

        // The rows are their source's, and must stay as they are.
        ColumnBuffer[] cells = [.. batch.Buffer.Columns];
        var own = cells[_plan.TimeGroup].Column.CreateBuffer(batch.Start + batch.RowCount);
        cells[_plan.TimeGroup].CopyRange(batch.Start, own, batch.Start, batch.RowCount);
        _times.Meet(cells[_plan.TimeGroup] = own, batch.Start, batch.RowCount);
        return new RowBuffer(batch.Schema, cells, batch.Start + batch.RowCount).Slice(batch.Start, batch.RowCount);
    }

    private void AddWhole(HeldRows held)
    {
        var axis = _plan.Axis!;
        var weights = _weights.AsSpan(0, held.Rows.RowCount);
        weights.Clear();
        foreach (var hold in held.Holds)
        {
            var until = Math.Min(hold.Until, held.End);
            weights[hold.Row] += until > hold.From ? axis.Between(hold.From, until) : 0;
        }

        _states!.Add(WithMetTimes(held.Rows), weights);
    }

    // A group is there if it has a row in the window, or one that holds in it.
    private void AddInside(HeldRows held, GroupTotals totals, bool holdsEndedRuns)
    {
        var axis = _plan.Axis!;
        var start = axis.LastAt(_window.From.Place);
        var hasEnded = holdsEndedRuns && held.End <= start;
        foreach (var hold in held.Holds)
        {
            var weight =
                hold.Until <= start ? 0
                : hasEnded ? (hold.From <= start ? _endedRuns.WeightOf(held.Series.Run) : 0)
                : _window.LengthOf(hold, held.End, axis);
            if (weight == 0 && (hold.From < _places.First || hold.From > _places.Last))
                continue;

            _weights[_picker.Rows.Count] = weight;
            _picker.Rows.Add(hold.Row);
        }

        if (_picker.Rows.Count > 0)
            totals.Add(WithMetTimes(_picker.Take(held.Rows.Buffer)), _weights);
    }

    // Whatever holds in the window without a row there: carried in, or back as it left.
    private void AddCarriedIn(HeldRows held)
    {
        var start = _plan.Axis!.LastAt(_window.From.Place);
        foreach (var hold in held.Holds)
        {
            if (hold.Until > Math.Max(start, hold.From) && hold.From <= _places.Last)
                _picker.Rows.Add(hold.Row);
        }

        if (_picker.Rows.Count > 0)
            _extremes!.Add(_picker.Take(held.Rows.Buffer));
    }

    /// <summary>Gives all totals every group, and adds those that have no rows.</summary>
    /// <returns>For each of the other totals, its group for each of the first.</returns>
    private Dictionary<GroupTotals, int[]> ShareGroups()
    {
        GroupTotals[] others = [.. new[] { _states, _durations, _extremes }.OfType<GroupTotals>()];
        var groupsIn = new Dictionary<GroupTotals, int[]>();
        if (_rows.Keys is not null)
        {
            Array.ForEach(others, other => _rows.GroupsOf(other.Keys!, other.GroupCount));
            new EmptyGroups(_plan, _window, _times).AddTo(_rows);
            groupsIn = others.ToDictionary(
                other => other,
                other => other.GroupsOf(_rows.Keys, _rows.GroupCount).ToArray()
            );
        }

        Array.ForEach(others, other => other.MakeRoom());
        return groupsIn;
    }
}
