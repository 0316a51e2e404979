using System.Globalization;

namespace SimRecorder.Tables;

/// <summary>The body of a styled table: the data's rows, with the headings and summaries of their groups.</summary>
internal sealed class StyledBody
{
    private static readonly CellStyle GroupStyle = new()
    {
        Bold = true,
        Alignment = TextAlignment.Left,
        IsRowHeader = true,
    };

    private readonly StyleSpec _spec;
    private readonly int[] _shown;

    // By position in the data, and then by row. A column that the table does not need is null.
    private readonly object?[][] _values;
    private readonly Content[]? _groupLabels;
    private readonly int[] _groupOfRow;

    /// <param name="spec">The table.</param>
    /// <param name="shown">The positions of its columns in the data, in rising order.</param>
    public StyledBody(StyleSpec spec, int[] shown)
    {
        _spec = spec;
        _shown = shown;
        _values = ReadValues();
        _groupLabels = spec.RowGroups is { } grouping ? Contents(grouping.Column) : null;
        _groupOfRow = new int[_values[shown[0]].Length];
        for (var row = 1; _groupLabels is not null && row < _groupOfRow.Length; row++)
            _groupOfRow[row] = _groupOfRow[row - 1] + (AreOneGroup(_groupLabels[row - 1], _groupLabels[row]) ? 0 : 1);
    }

    public IEnumerable<Cell[]> Rows()
    {
        var columns = Array.ConvertAll(_shown, BodyColumn);
        var summaries = new StyledSummaries(_spec, _shown, _groupOfRow, isGrand: false);
        foreach (var (row, group) in _groupOfRow.Index())
        {
            if (_groupLabels is not null && (row == 0 || _groupOfRow[row - 1] != group))
                yield return GroupRow(_groupLabels[row], row);
            yield return Array.ConvertAll(columns, column => column[row]);

            var endsGroup = row == _groupOfRow.Length - 1 || _groupOfRow[row + 1] != group;
            foreach (var summary in endsGroup ? summaries.Rows(group, ColumnStyle) : [])
                yield return summary;
        }
    }

    public IEnumerable<Cell[]> GrandSummaryRows()
    {
        var summaries = new StyledSummaries(_spec, _shown, new int[_groupOfRow.Length], isGrand: true);
        return summaries.Rows(group: 0, index => ColumnStyle(index) with { Indent = 0 });
    }

    public Content[] Notes()
    {
        var weighed = _spec.Summaries.Where(summary => summary.Stat.WeighsRows);
        return new SummarySource(_spec.Data).ChangesNote(
            weighed.Select(summary => _spec.Columns[summary.Column].Source.Name)
        );
    }

    // An enum read from a file is text, 3 may be a long there, and 0.7 may have been 0.1 * 7.
    private static bool IsSame(object? left, object? right) =>
        Equals(left, right) || (left is not null && right is not null && Spelled(left) == Spelled(right));

    private static string? Spelled(object value) =>
        Convert.ToString(value is double number ? KeyNumbers.Sure(number) : value, CultureInfo.InvariantCulture);

    // Labels that a formatter has made the same are one group, unless it has only rounded them.
    private static bool AreOneGroup(Content previous, Content label)
    {
        if (NumberText.IsNumber(previous.Value) && NumberText.IsNumber(label.Value))
            return Equals(previous.Value, label.Value);
        return label == previous || label.ToExactText() == previous.ToExactText();
    }

    private object?[][] ReadValues()
    {
        int?[] stubAndGroups = [_spec.Stub, _spec.RowGroups?.Column];
        int[] needed = [.. _shown.Union(stubAndGroups.OfType<int>())];
        var names = needed.Select(index => _spec.Columns[index].Source.Name);
        var read = Array.ConvertAll(needed, _ => new List<object?>());
        foreach (var batch in _spec.Data.Select(names).ReadBatches())
        {
            for (var i = 0; i < needed.Length; i++)
                read[i].AddRange(Enumerable.Range(0, batch.RowCount).Select(row => batch.GetValue(row, i)));
        }

        var values = new object?[_spec.Columns.Length][];
        for (var i = 0; i < needed.Length; i++)
            values[needed[i]] = [.. read[i]];
        return values;
    }

    private Cell[] GroupRow(Content label, int row)
    {
        var fullWidth = _spec.RowGroups!.Value.FullWidth;
        var cell = new Cell(label, GroupStyle with { Merge = fullWidth, MergeGroup = row });
        return [.. _shown.Select((_, place) => place == 0 || fullWidth ? cell : Cell.Empty)];
    }

    private Content[] Contents(int index)
    {
        var contents = Array.ConvertAll(_values[index], value => _spec.Columns[index].Format(value, _spec.Options));
        if (!IsKey(index))
            return contents;

        // Unless it has been formatted, a key is not rounded as a value is: two might then look alike.
        foreach (var (row, key) in KeyNumbers.Shortened(_values[index]).Index())
        {
            if (NumberText.IsFloat(key) && contents[row] == Content.Of(_values[index][row]))
                contents[row] = new ExactNumber(key) { Key = _values[index][row] };
        }

        return contents;
    }

    private bool IsKey(int index)
    {
        var namesRows = index == _spec.Stub || _spec.Columns[index].Source.Role != ColumnRole.Value;
        return index == _spec.RowGroups?.Column || (namesRows && _spec.Options.Rounding == RoundingMode.Auto);
    }

    private Cell[] BodyColumn(int index)
    {
        var column = _spec.Columns[index];
        var contents = Contents(index);
        foreach (var note in column.CellNotes.Distinct())
        {
            foreach (var row in RowsOf(note))
                contents[row] = Content.Annotated(contents[row], note.Note);
        }

        var columnStyle = ColumnStyle(index);
        var cells = new Cell[contents.Length];
        for (var row = 0; row < cells.Length; row++)
        {
            var ownStyle = column.Condition?.Invoke(_values[index][row]);
            cells[row] = new Cell(contents[row], ownStyle?.Over(columnStyle) ?? columnStyle);
        }

        return cells;
    }

    private int[] RowsOf(CellNote note)
    {
        if (note.Row is { } onlyRow)
            return [onlyRow];
        var stubs = _values[_spec.Stub!.Value];
        int[] rows = [.. Enumerable.Range(0, stubs.Length).Where(row => IsSame(stubs[row], note.StubValue))];
        if (rows.Length > 0)
            return rows;
        var message =
            $"No row has '{note.StubValue}' in the stub, so the note '{note.Note}' has no cell. Check the value.";
        throw new InvalidOperationException(TerminalText.Escape(message));
    }

    private CellStyle ColumnStyle(int index)
    {
        var column = _spec.Columns[index];
        var groupIndent = _spec.RowGroups?.Indent ?? 0;
        var style = new CellStyle
        {
            Alignment = column.Alignment,
            AlignDecimals = column.AlignsDecimals,
            IsRowHeader = index == _spec.Stub,
            Indent = index == _shown[0] ? groupIndent : 0,
        };
        return column.Style?.Over(style) ?? style;
    }
}
