using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Formats whole rows as CSV in memory. It goes column by column: a tight loop over one type is much faster than
/// changing type at every field, and a value that repeats is encoded once.
/// </summary>
internal sealed class CsvFormatter : IDisposable
{
    private const int SmallNumbersKept = 10_000;
    private const int FewSmallNumbers = 128;
    private const int DoublesKept = 1 << 16;
    private const int MostSharesOfDoubles = 1024;
    private const int TextsKept = 1 << 16;

    private readonly EncodedCells _encoded;
    private readonly ColumnEncoder[] _columns;
    private readonly EncodedCell[] _cells;
    private readonly int[] _slots;
    private readonly (int Distinct, int Written)[] _counts;
    private readonly EncodedCell? _loneNull;
    private readonly int _smallNumberCount;
    private EncodedCell[]? _smallNumbers;

    public CsvFormatter(Schema schema, CsvWriteOptions options, int maxRows, bool isSmall)
    {
        // What it keeps goes by the size of its jobs, so that a short file or one of many costs little.
        MaxRows = maxRows;
        _smallNumberCount = isSmall ? FewSmallNumbers : SmallNumbersKept;
        _encoded = new EncodedCells(options.Separator, isSmall);
        var doubleColumns = schema.Columns.Count(column => column.Type == typeof(double));
        var doublesKept =
            DoublesKept / (isSmall ? MostSharesOfDoubles : Math.Clamp(doubleColumns, 1, MostSharesOfDoubles));
        var textsKept = Math.Clamp(TextsKept / Math.Max(1, schema.TextColumnCount), 16, 256);
        _columns =
        [
            .. schema.Columns.Select(column =>
                ColumnEncoder.For(column, options.GuardFormulas, _encoded, SmallNumbers, doublesKept, textsKept)
            ),
        ];
        _cells = new EncodedCell[maxRows * _columns.Length];
        _slots = new int[maxRows];
        _counts = new (int, int)[_columns.Length];

        // Many readers skip a blank line. Only text must have one, to tell null from empty.
        if (schema.Columns is [{ Type.IsValueType: true }])
            _loneNull = _encoded.Keep(1, (writer, _) => ColumnEncoder.WriteText(writer, "", guardFormulas: false))[0];
    }

    public int MaxRows { get; }

    public static byte[] Header(Schema schema, CsvWriteOptions options)
    {
        using var encoded = new EncodedCells(options.Separator, isSmall: true);
        var names = encoded.Keep(schema.Columns.Count, (writer, index) =>
            ColumnEncoder.WriteText(writer, schema.Columns[index].Name, options.GuardFormulas)
        );
        return encoded.Join(names, names.Length).ToArray();
    }

    /// <summary>The result is valid until the next call.</summary>
    public ReadOnlySpan<byte> Format(RowBuffer rows, int start, int count)
    {
        _encoded.Clear();
        var stride = _columns.Length;
        var cells = _cells.AsSpan(0, count * stride);
        for (var i = 0; i < stride; i++)
        {
            var distinct = _columns[i].IsConstant(rows.Columns[i], start, count) ? 1 : count;
            _counts[i] = (distinct, Encode(_columns[i], rows.Columns[i], start, distinct, cells[i..]));
            Repeat(cells[i..], distinct, stride);
        }

        if (_loneNull is { } quotes)
            cells.Replace(default, quotes);
        var lines = _encoded.Join(cells, stride);

        // In the order in which the cells were written, so that none is spoiled before its turn.
        for (var i = 0; i < stride; i++)
        {
            var (distinct, written) = _counts[i];
            _columns[i].Learn(rows.Columns[i], start, distinct, cells[i..], stride, written, _encoded);
        }

        return lines;
    }

    public void Dispose() => _encoded.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Repeat(Span<EncodedCell> cells, int fromRow, int stride)
    {
        for (var at = fromRow * stride; at < cells.Length; at += stride)
            cells[at] = cells[0];
    }

    /// <returns>How many of the cells were not known.</returns>
    private int Encode(ColumnEncoder encoder, ColumnBuffer column, int start, int count, Span<EncodedCell> cells)
    {
        var stride = _columns.Length;
        var (done, spelled) = _encoded.QuotesNumbers
            ? (0, 0)
            : encoder.EncodeNumbers(column, start, count, _encoded, cells, stride);
        if (done == count)
            return spelled;
        var rest = cells[(done * stride)..];
        var written = encoder.Encode(column, start + done, count - done, _encoded.Writer, rest, stride, _slots);
        _encoded.Collect(_slots.AsSpan(0, written), rest);
        return spelled + written;
    }

    private EncodedCell[] SmallNumbers() =>
        _smallNumbers ??= _encoded.Keep(_smallNumberCount, (writer, number) => writer.WriteField(number));
}
