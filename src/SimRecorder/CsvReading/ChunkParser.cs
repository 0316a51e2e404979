namespace SimRecorder;

/// <summary>Parses chunk after chunk of a file that we wrote, into the same buffer.</summary>
internal sealed class ChunkParser(Schema columns)
{
    private const int SampledTexts = 500;

    private bool[]? _neverRepeats;
    private RowBuffer _rows = new(columns, 0);

    /// <summary>What was parsed, or null if a row is faulty. Its line is not known here.</summary>
    public RowBatch? Rows { get; private set; }

    public void Parse(ReadOnlyMemory<byte> text, CsvLayout layout, (int Field, FieldParser Parser)[] wanted)
    {
        Rows = null;
        if (text.IsEmpty)
            return;

        // Text may hold line ends too, but a record has at least a byte for each field.
        var most = Math.Min(text.Span.Count((byte)'\n'), text.Length / layout.Names.Length);
        if (_rows.Capacity < most)
            _rows = new RowBuffer(columns, most + (most / 8));
        using var records = new CsvRecords(text, layout, columns.TextColumnCount) { NeverRepeats = _neverRepeats };

        // The header, or the empty line in its place.
        records.ReadRecord();
        var count = 0;
        for (; records.ReadRecord(); count++)
        {
            var fits = count < _rows.Capacity && records.IsSound;
            if (!fits || FieldParser.ReadAll(wanted, records, _rows, count) is not null)
                return;
        }

        if (count >= SampledTexts)
            _neverRepeats ??= FindDistinctTexts(layout, wanted);
        Rows = _rows.Slice(0, count);
    }

    // CsvHelper finds these by itself, but would have to in every chunk.
    private bool[] FindDistinctTexts(CsvLayout layout, (int Field, FieldParser Parser)[] wanted)
    {
        var distinct = new bool[layout.Names.Length];
        for (var i = 0; i < wanted.Length; i++)
        {
            if (_rows.Columns[i].Values is string[] texts)
                distinct[wanted[i].Field] = texts.Take(SampledTexts).Distinct().Count() == SampledTexts;
        }

        return distinct;
    }
}
