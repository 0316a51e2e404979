namespace SimRecorder;

/// <summary>A column's text as a source stores it: row <c>i</c> holds <c>Dictionary[Codes[i]]</c>.</summary>
/// <param name="Dictionary">
/// It may have a null, or a text twice. An entry that a code has pointed to never changes.
/// </param>
/// <param name="Codes">One for each row of the buffer.</param>
internal readonly record struct CodedText(string?[] Dictionary, int[] Codes)
{
    public string? this[int row] => Dictionary[Codes[row]];
}

internal sealed class TextBuffer(SchemaColumn column, string?[] values) : ColumnBuffer(column, values, null)
{
    private readonly string?[] _values = values;
    private int _deferredRows;

    /// <summary>
    /// Spares grouping a look-up per row. Whoever sets it must set it anew whenever they fill the buffer.
    /// </summary>
    public CodedText? Coded { get; set; }

    private string?[] Texts
    {
        get
        {
            if (IsDeferred)
                FillDeferred();
            return _values;
        }
    }

    /// <summary>Text that is known by its codes. Grouping and picking rows need no more than those.</summary>
    /// <param name="column">The column.</param>
    /// <param name="coded">The text.</param>
    /// <param name="rows">How many of the codes are rows.</param>
    /// <param name="room">Gets each row's text, if that is ever needed.</param>
    public static TextBuffer Of(SchemaColumn column, CodedText coded, int rows, string?[] room) =>
        new(column, room)
        {
            Coded = coded,
            _deferredRows = rows,
            IsDeferred = true,
        };

    public override bool IsNull(int row) => Format(row) is null;

    public override object? Box(int row) => Format(row);

    public override string? Format(int row) => IsDeferred ? Coded!.Value[row] : _values[row];

    public override ScalarValue CellAt(int row) => ScalarValue.Of(Format(row));

    public override bool CellEquals(int row, ColumnBuffer other, int otherRow) =>
        Texts[row] == ((TextBuffer)other).Texts[otherRow];

    public override int Compare(int row, ColumnBuffer other, int otherRow)
    {
        var left = Texts[row];
        var right = ((TextBuffer)other).Texts[otherRow];
        if (left is null || right is null)
            return (left is null).CompareTo(right is null);
        var order = Column.RankOf(left).CompareTo(Column.RankOf(right));
        return order != 0 ? order : string.CompareOrdinal(left, right);
    }

    public override void CopyCell(int row, ColumnBuffer target, int targetRow) =>
        ((TextBuffer)target).Texts[targetRow] = Format(row);

    public override void Gather(ReadOnlySpan<int> rows, ColumnBuffer target)
    {
        var picked = target.As<string?>();
        if (!IsDeferred)
        {
            Gather(_values, rows, picked);
            return;
        }

        var coded = Coded!.Value;
        for (var i = 0; i < rows.Length; i++)
            picked[i] = coded[rows[i]];
    }

    public override void Exchange(int start, ReadOnlySpan<int> slots, ColumnBuffer kept, ColumnBuffer before) =>
        Exchange<string?>(Texts.AsSpan(start), slots, kept.As<string?>(), before.As<string?>());

    public override void Fill(in ScalarValue value, int start, int count) =>
        Texts.AsSpan(start, count).Fill(value.Text);

    public override void FillBoxed(object? value, int start, int count) =>
        Fill(ScalarValue.Of((string?)value), start, count);

    public override void CopyOut<TOut>(int start, Span<TOut> target) =>
        ((TOut[])Values).AsSpan(start, target.Length).CopyTo(target);

    // Threads that get here at once write the same values.
    protected override void FillDeferred()
    {
        var coded = Coded!.Value;
        var texts = _values.AsSpan(0, _deferredRows);
        for (var row = 0; row < texts.Length; row++)
            texts[row] = coded[row];
        IsDeferred = false;
    }
}
