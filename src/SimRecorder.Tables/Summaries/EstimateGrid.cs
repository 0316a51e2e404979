namespace SimRecorder.Tables;

/// <summary>Lays out estimates or comparisons: a row for each parameter set, and columns for each outcome.</summary>
internal sealed class EstimateGrid
{
    private static readonly CellStyle Heading = new() { Bold = true };
    private static readonly CellStyle KeyStyle = new() { Alignment = TextAlignment.Left, IsRowHeader = true };

    private readonly EstimateColumns _columns;
    private readonly GroupIndex _sets;
    private readonly List<EstimateRow> _rows;
    private readonly ShownLevels[] _labels;
    private readonly string[] _outcomes;
    private readonly int? _decimals;

    // Where all rows agree, a note says it once.
    private readonly int[] _shownKeys;
    private readonly bool _showsUnits;

    public EstimateGrid(Recording data, int? decimals)
    {
        _columns = new EstimateColumns(data.Schema, "EstimateTable");
        CellGrid.CheckSize(data.RowCount, columns: 1);
        _sets = new GroupIndex(data.Schema, _columns.Keys.Select(key => key.Name));
        _rows = EstimateRow.ReadAll(data.View.Load(), _columns, _sets);
        if (_rows.Count == 0)
        {
            throw new InvalidOperationException(
                "There are no estimates to show. Check the filters, and that runs have finished."
            );
        }

        _labels = Array.ConvertAll(_sets.Levels, levels => new ShownLevels(levels));
        _outcomes = [.. _rows.Select(row => row.Outcome).Distinct()];
        _decimals = decimals;
        _shownKeys = [.. Enumerable.Range(0, _labels.Length).Where(key => _sets.Count == 1 || _labels[key].Count > 1)];
        _showsUnits = _rows.DistinctBy(row => row.Units).Count() > 1;
    }

    private bool ShowsP => _columns["AdjustedP"] is not null;

    public TableParts Build()
    {
        var byCell = _rows.ToLookup(row => (row.Set, row.Outcome));
        if (byCell.FirstOrDefault(cell => cell.Count() > 1) is { } crowded)
        {
            var problem =
                $"Several rows estimate '{crowded.Key.Outcome}' for the same keys. "
                + "Keep the columns that tell them apart.";
            throw new InvalidOperationException(TerminalText.Escape(problem));
        }

        var spellings = Array.ConvertAll(_outcomes, outcome => new IntervalText(
            _rows.Where(row => row.Outcome == outcome),
            _decimals
        ));
        IEnumerable<Cell> Body(int set) =>
            KeyCells(set)
                .Concat(
                    _outcomes.SelectMany((outcome, i) => Cells(byCell[(set, outcome)].SingleOrDefault(), spellings[i]))
                );

        return new TableParts(Header().Concat(Enumerable.Range(0, _sets.Count).Select(Body)))
        {
            HeaderRows = 2,
            Footnotes = [.. EstimateNotes.Of(_columns, _rows, _showsUnits), .. SharedKeysNote()],
        };
    }

    private static Content Name(SchemaColumn column) => column.Label ?? column.Name;

    private IEnumerable<IEnumerable<Cell>> Header()
    {
        var estimate = _columns.IsDifference ? "Difference" : "Mean";
        string[] below = [$"{estimate} ({_columns.Level}CI)", .. ShowsP ? ["Adjusted P"] : Array.Empty<string>()];
        if (_showsUnits)
            below = [.. below, _columns["Runs"] is null ? "Batches" : "Runs"];

        var spanner = Heading with { Merge = true, BottomBorder = below.Length > 1 };
        var above = _outcomes.SelectMany(outcome => below.Select(_ => new Cell(outcome, spanner)));
        yield return [.. _shownKeys.Select(_ => Cell.Empty), .. above];

        var keyNames = _shownKeys.Select(key => new Cell(
            Name(_columns.Keys[key]),
            Heading with
            {
                Alignment = TextAlignment.Left,
            }
        ));
        yield return [.. keyNames, .. _outcomes.SelectMany(_ => below.Select(name => new Cell(name)))];
    }

    private IEnumerable<Cell> KeyCells(int set)
    {
        var codes = _sets.KeyOf(set);
        return _shownKeys.Select(key => new Cell(_labels[key].Label(codes[key]), KeyStyle));
    }

    private IEnumerable<Cell> Cells(EstimateRow? row, IntervalText spelling)
    {
        yield return row is null ? Cell.Empty : spelling.Of(row);
        if (ShowsP)
            yield return row?.AdjustedP is { } p ? Shown.PValue(p) : Cell.Empty;
        if (_showsUnits)
            yield return row?.Units is { } units ? (long)units : Cell.Empty;
    }

    private IEnumerable<Content> SharedKeysNote()
    {
        var shared = Enumerable.Range(0, _labels.Length).Except(_shownKeys).ToList();
        if (shared.Count == 0)
            return [];
        var parts = shared.Select(
            (key, i) => Content.Concat(i == 0 ? "" : ", ", Name(_columns.Keys[key]), " = ", _labels[key].Label(0))
        );
        return [Content.Concat(["In all rows, ", .. parts, "."])];
    }
}
