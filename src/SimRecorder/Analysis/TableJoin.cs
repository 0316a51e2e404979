namespace SimRecorder;

/// <summary>Gives each row of a table the columns of its match in another, which is held in memory.</summary>
internal sealed class TableJoin
{
    // Keys without a match are numbered too, and are forgotten once there are so many.
    private const int MostStrangers = 1 << 16;

    private readonly RowBuffer _keys;
    private readonly int _keyCount;
    private readonly RowBuffer? _values;

    // For each of the keys, its row among the values.
    private readonly List<int> _valueRows = [];

    private TableJoin(SchemaColumn[] on, TableView other, SchemaColumn[] values)
    {
        var rows = other.Select([.. on.Select(key => key.Name), .. values.Select(value => value.Name)]).Load();
        _keys = new RowBuffer(new Schema(on.Select(key => key.WithRole(ColumnRole.Key))), rows.Capacity);
        for (var row = 0; row < rows.Capacity; row++)
        {
            if (!TryCopyKey(rows, row, _keyCount))
                continue;
            _valueRows.Add(row);
            _keyCount++;
        }

        if (values.Length > 0)
            _values = new RowBuffer(new Schema(values), rows.Columns[on.Length..], rows.Capacity);
        CheckDistinct();
    }

    /// <exception cref="ArgumentException">
    /// A column is unknown, its types cannot be compared, or two rows of the other table have one key.
    /// </exception>
    public static TableView Of(TableView table, TableView other, IReadOnlyList<string> columns)
    {
        if (columns.Count == 0)
            throw new ArgumentException("Name the columns to match by, as in Join(traits, \"Id\").", nameof(columns));
        SchemaColumn[] on = [.. columns.Select(name => table.Schema[name]).Distinct()];
        var theirs = Array.ConvertAll(on, key => Counterpart(key, other.Schema));
        SchemaColumn[] values = [.. other.Schema.Columns.Except(theirs)];
        var join = new TableJoin(on, other, values);

        var added = Added(table.Schema, values);
        string[] inputs = [.. on.Select(key => key.Name)];
        var source = new WidenedSource(table, inputs, added, join.CreateFiller) { AddsAll = other.IsComplete };

        // What is joined by keys is the same in all rows of a series.
        var isByKeys = Array.TrueForAll(on, key => key.Role != ColumnRole.Time && !table.IsState(key.Name));
        string[] constant = [.. table.Timeline.Fixed, .. isByKeys ? added.Select(column => column.Name) : []];
        var isByRuns = Array.TrueForAll(on, key => table.Timeline.IsOfRun(key.Name));
        string[] ofRun = [.. table.Timeline.OfRun, .. isByRuns ? added.Select(column => column.Name) : []];
        return table.WidenedTo(source).With(table.Timeline with { Fixed = constant, OfRun = ofRun });
    }

    private static SchemaColumn Counterpart(SchemaColumn key, Schema other)
    {
        if (!other.Columns.Any(column => column.Name.Equals(key.Name, StringComparison.OrdinalIgnoreCase)))
        {
            var names = NameHints.List([.. other.Columns.Select(column => column.Name)]);
            throw Refusal($"The other table has no column '{key.Name}', only {names}. Join by a name that both have.");
        }

        var theirs = other[key.Name];
        if (CellConversion.AreKin(key, theirs))
            return theirs;
        throw Refusal(
            $"Column '{key.Name}' holds {key.TypeName} in this table and {theirs.TypeName} in the other, "
                + "so no row would match. "
                + "Record it in one type, or read it as text with CsvReadOptions.TextColumns."
        );
    }

    private static SchemaColumn[] Added(Schema own, SchemaColumn[] values)
    {
        var added = new SchemaColumn[values.Length];
        var taken = own.Columns.Concat(values).Select(column => column.Name).ToHashSet();
        foreach (var (i, value) in values.Index())
        {
            var name = own.Has(value.Name) ? Schema.FreeName(value.Name, taken.Contains) : value.Name;
            taken.Add(name);
            added[i] = value.AsOptional(name, ColumnRole.Value);
        }

        return added;
    }

    private static ArgumentException Refusal(string problem) => new(TerminalText.Escape(problem));

    /// <returns>False if it has a null, or a value that this table cannot have. Nothing matches such a key.</returns>
    private bool TryCopyKey(RowBuffer rows, int row, int keyRow)
    {
        foreach (var (theirs, ours) in rows.Columns.Zip(_keys.Columns))
        {
            if (theirs.IsNull(row) || !CellConversion.TryCopy(theirs, row, ours, keyRow))
                return false;
        }

        return true;
    }

    private void CheckDistinct()
    {
        var numbers = NewIndex().GroupsOfKeys(_keys, 0, _keyCount);
        for (var row = 0; row < numbers.Length; row++)
        {
            if (numbers[row] == row)
                continue;
            var key = string.Join(", ", _keys.Columns.Select(cells => $"{cells.Column.Name} = {cells.Format(row)}"));
            throw Refusal(
                $"The other table has two or more rows with {key}, and Join takes one match. "
                    + "Join by more columns, or reduce it first with At, Where or Aggregate."
            );
        }
    }

    // The keys are distinct, so each is numbered by its row.
    private GroupIndex NewIndex()
    {
        var index = new GroupIndex(_keys.Schema, [.. Enumerable.Range(0, _keys.Columns.Length)]);
        index.GroupsOfKeys(_keys, 0, _keyCount);
        return index;
    }

    private FillColumns CreateFiller()
    {
        var index = NewIndex();
        return (batch, added) =>
        {
            if (index.Count > (2L * _keyCount) + MostStrangers)
                index = NewIndex();
            var matches = index.GroupsOfKeys(batch.Buffer, batch.Start, batch.RowCount);
            for (var i = 0; i < added.Length; i++)
            {
                if (added[i] is { } target)
                    Fill(matches, _values!.Columns[i], target);
            }
        };
    }

    private void Fill(ReadOnlySpan<int> matches, ColumnBuffer values, ColumnBuffer target)
    {
        for (var row = 0; row < matches.Length; row++)
        {
            if (matches[row] < _keyCount)
                values.CopyCell(_valueRows[matches[row]], target, row);
            else
                target.Fill(ScalarValue.Null, row, 1);
        }
    }
}
