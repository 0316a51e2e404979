namespace SimRecorder;

/// <summary>
/// The runs of a table and their recorded times, whether they have rows or not. Filters on a run's own columns or on
/// the time leave some out, and other filters leave out none. Make it once the rows have been read.
/// </summary>
internal sealed class RunRoll
{
    private readonly TableView _table;
    private readonly TableView _whole;
    private readonly List<Test> _testsOfTime = [];

    /// <param name="table">The table.</param>
    /// <param name="columns">Of those that are the same in all rows of a run, the ones that are wanted.</param>
    public RunRoll(TableView table, IEnumerable<string> columns)
    {
        (_table, _whole) = (table, table.Unfiltered ?? table);
        var timeline = table.Timeline;
        var tested = table.Filters.SelectMany(applied => applied.Filter.Tested).Where(timeline.IsOfRun);
        string[] names =
        [
            .. columns.Concat(tested).Prepend(table.RunColumn).OfType<string>().Distinct().Where(_whole.Schema.Has),
        ];
        Cells = names is [] ? null : ReadCells(_whole.Select(names));
        var rows = Enumerable.Range(0, Cells?.Capacity ?? 1).ToList();
        var time = table.Schema.Time?.Name;
        foreach (var (filter, inputs) in table.Filters)
        {
            string[] read = [.. filter.Tested];
            var test = new Test(filter, inputs, Cells, time);
            if (read is not [] && read.All(names.Contains))
                rows.RemoveAll(row => !test.Passes(row, default));
            else if (read is not [] && read.All(name => name == time || names.Contains(name)))
                _testsOfTime.Add(test);
            else if (Array.FindAll(read, timeline.IsOfRun) is [_, ..] ofRun)
                KeepLikeThoseLeft(rows, ofRun);
        }

        Runs = rows.ConvertAll(row =>
            (table.RunColumn is null ? Timeline.OnlyRun : Cells!.Columns[0].Format(row)!, row)
        );
    }

    /// <summary>
    /// Has a row for each run, and may lack a column that was joined after a filter. Null if it has none.
    /// </summary>
    public RowBuffer? Cells { get; }

    /// <summary>Each with its row of the cells.</summary>
    public List<(string Id, int Row)> Runs { get; }

    /// <summary>Gives the cells of all of a table's runs, for a table that is made of it and may lack some.</summary>
    public static Func<RowBuffer>? CellsOfAll(TableView table)
    {
        return table.RunColumn is null ? null : Read;

        RowBuffer Read()
        {
            var roll = new RunRoll(table, table.Timeline.OfRun);
            return roll.Cells!.Gather([.. roll.Runs.Select(run => run.Row)]);
        }
    }

    /// <summary>A run's times from one place to another, or null if they are too many for the survey.</summary>
    /// <exception cref="InvalidOperationException">
    /// It has times without rows, and they were too many to keep.
    /// </exception>
    public IEnumerable<long>? TimesOf((string Id, int Row) run, RunTimes survey, TimeAxis axis, long first, long last)
    {
        var timeline = _table.Timeline.RunOf(run.Id);
        var wasFiltered = _whole.Timeline.FilteredBy.Any();
        if (
            timeline.LacksTimes
            && (timeline.Kind == RowKind.Populations || (timeline.Kind == RowKind.Changes && !wasFiltered))
        )
        {
            throw new InvalidOperationException(
                $"More than {Words.Count(RecordedTimes.MostStretches, "irregular time")} had no rows, "
                    + "which is more than are kept. "
                    + "Use Resample or WithBins first."
            );
        }

        // A copy does not say which of its times a filter or a cut has left out.
        if (timeline.Flaw == Flaw.Cut || _whole.Timeline.FilteredBy.Contains(axis.Column.Name))
            timeline = timeline with { Times = null, HasAllTimes = false };
        if (timeline.IsOpen)
            last = Math.Min(last, survey.EndOf(run.Id, timeline) ?? TimeAxis.None);

        var times = survey.TimesOf(run.Id, timeline)?.Places(first, last);
        return _testsOfTime is []
            ? times
            : times?.Where(place => _testsOfTime.TrueForAll(test => test.Passes(run.Row, axis.ValueAt(place))));
    }

    private RowBuffer ReadCells(TableView columns)
    {
        var firsts = new RowStore(columns.Schema);
        var ids = new HashSet<string>();
        foreach (var rows in RunRows.Read(columns, axis: null, _table.RunColumn))
        {
            if (ids.Add(rows.Run))
                firsts.Append(rows.Batch.Buffer.Slice(rows.Batch.Start, 1));
            if (_table.RunColumn is null)
                break;
        }

        var rowless = _table.RunColumn is null ? null : _table.Timeline.RowlessRuns?.Invoke();
        if (rowless is not null && columns.Schema.Columns.All(column => rowless.Schema.Has(column.Name)))
        {
            var own = rowless.Slice(0, rowless.Capacity).InColumns(columns.Schema).Buffer;
            foreach (var row in Enumerable.Range(0, own.Capacity).Where(row => ids.Add(own.Columns[0].Format(row)!)))
                firsts.Append(own.Slice(row, 1));
        }

        return firsts.Snapshot().Load();
    }

    // A test of a run's columns together with others cannot be asked of a run. The rows that are left show its choice.
    private void KeepLikeThoseLeft(List<int> rows, string[] columns)
    {
        if (!columns.All(name => _table.Schema.Has(name) && Cells?.Schema.Has(name) == true))
            columns = _table.RunColumn is { } run ? [run] : [];
        if (columns is [])
            return;

        var left = _table.Select(columns);
        var index = new GroupIndex(left.Schema, columns);
        foreach (var batch in left.ReadBatches())
            index.GroupsOf(batch);

        var count = index.Count;
        var numbers = index.GroupsOf(Cells!.Slice(0, Cells.Capacity).InColumns(left.Schema)).ToArray();
        rows.RemoveAll(row => numbers[row] >= count);
    }

    // Gives a filter a row that has just a run's cells and a time.
    private sealed class Test(RowFilter filter, Schema inputs, RowBuffer? cells, string? time)
    {
        private RowBuffer Row => field ??= new(inputs, 1);

        public bool Passes(int run, in ScalarValue at)
        {
            foreach (var target in Row.Columns)
            {
                var name = target.Column.Name;
                if (cells?.Schema.Has(name) == true)
                    cells.Columns[cells.Schema.IndexOf(name)].CopyCell(run, target, 0);
                else
                    target.Fill(name == time ? at : default, 0, 1);
            }

            return filter.Passes(Row, 0);
        }
    }
}
