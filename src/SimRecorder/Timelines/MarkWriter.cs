namespace SimRecorder;

/// <summary>Turns a table's rows and marks into those of a file, as <see cref="StoredMarks"/> has them.</summary>
internal sealed class MarkWriter
{
    private readonly bool _storesMarks;
    private readonly bool[] _isBlankInMarks;
    private readonly RowPicker _picker;
    private RowBuffer? _rows;

    /// <param name="given">The columns of the batches.</param>
    /// <param name="describe">Gives the timeline of the table.</param>
    /// <param name="storesMarks">Whether the file has columns for marks. By default, if the batches have.</param>
    /// <param name="isTaken">Says of a name that a further column of the file has it.</param>
    public MarkWriter(
        Schema given,
        DescribeTimeline describe,
        bool? storesMarks = null,
        Func<string, bool>? isTaken = null
    )
    {
        var recorded = given.WithoutMarks();
        _storesMarks = storesMarks ?? given.HasMarks();
        var constant = _storesMarks ? describe(isFinal: false).Fixed : [];
        bool IsKept(string name) => constant.Contains(name);
        _isBlankInMarks =
        [
            .. recorded.Columns.Select(column => column.Role == ColumnRole.Value && !IsKept(column.Name)),
        ];
        _picker = new RowPicker(recorded);
        Stored = _storesMarks ? StoredMarks.Stored(recorded, IsKept, isTaken ?? (_ => false)) : recorded;
    }

    public Schema Stored { get; }

    /// <summary>Valid until the next call. It may have no rows.</summary>
    public RowBatch ToStored(RowBatch batch)
    {
        var marks = Marks.In(batch);
        if (_storesMarks)
            return WithMarks(batch, marks);
        if (!marks.IsEmpty)
            return _picker.TakeRecorded(batch, marks);
        return batch.Schema.HasMarks() ? batch.InColumns(Stored) : batch;
    }

    private RowBatch WithMarks(RowBatch batch, ReadOnlySpan<Mark> marks)
    {
        var count = batch.RowCount;
        if (_rows is null || _rows.Capacity < count)
            _rows = new RowBuffer(Stored, Math.Max(count, 2 * (_rows?.Capacity ?? 0)));

        var cells = _rows.Columns;
        for (var i = 0; i < _isBlankInMarks.Length; i++)
            batch.Buffer.Columns[i].CopyRange(batch.Start, cells[i], 0, count);

        var isPresent = cells[^2].As<bool>()[..count];
        var names = cells[^1].As<string?>()[..count];
        isPresent.Fill(true);
        names.Clear();
        for (var row = 0; row < marks.Length; row++)
        {
            if (marks[row] == Mark.None)
                continue;

            (isPresent[row], names[row]) = (marks[row].HasValues(), StoredMarks.NameOf(marks[row]));
            for (var i = 0; i < _isBlankInMarks.Length && !isPresent[row]; i++)
            {
                if (_isBlankInMarks[i])
                    cells[i].Fill(ScalarValue.Null, row, 1);
            }
        }

        return _rows.Slice(0, count);
    }
}
