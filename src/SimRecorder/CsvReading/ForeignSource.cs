namespace SimRecorder;

/// <summary>The rows of another program's file: from its kept cells, or else from its text once more.</summary>
internal sealed class ForeignSource(RowScan scan, ForeignColumns inferred, bool isComplete)
    : RecordingSource(inferred.Schema)
{
    private readonly CsvLayout _layout = scan.Layout;
    private readonly KeptCells? _kept = scan.Kept;
    private readonly long _rowCount = scan.Findings.RowCount;

    public override bool IsComplete => isComplete;

    public override IEnumerable<string> Paths => [_layout.Content.Path];

    public override long CountRows() => _rowCount;

    public override IEnumerable<RowBatch> ReadBatches(Schema columns) => Read(columns, first: 0);

    public override IEnumerable<RowBatch> ReadEnd(Schema columns, int rows) =>
        ReadFrom(columns, Math.Max(0, _rowCount - rows));

    internal override IEnumerable<RowBatch> ReadFrom(Schema columns, long first) =>
        Read(columns, Math.Min(first, _rowCount));

    private IEnumerable<RowBatch> Read(Schema columns, long first)
    {
        // Even with the cells at hand, a file that has been replaced is refused.
        var (part, before) = _layout.Near(first);
        using var text = part.OpenText();
        var wanted = Array.ConvertAll(IndexesOf(columns), index => inferred.Parsers[index]);
        var rooms = ReadAhead.Rooms(() => new Room(columns, _layout, wanted));
        var batches = _kept is null
            ? ReadAhead.InOrder(Parse(text, part, rooms, before, first))
            : Load(_kept, rooms, first);
        foreach (var batch in batches)
            yield return batch;
    }

    private static IEnumerable<RowBatch> Load(KeptCells kept, IEnumerable<Room> rooms, long first)
    {
        var (firstBlock, skipped) = LaterRows.Find(kept.Blocks, block => block.Rows, first);
        var batches = kept
            .Blocks.Skip(firstBlock)
            .Zip(rooms, (block, room) =>
                room.Plan(block.Rows, () => room.Load(kept.Store, block.Start), isWorthSharing: true)
            );
        return LaterRows.Skip(ReadAhead.InOrder(batches), skipped);
    }

    private IEnumerable<Pending<RowBatch>> Parse(
        Stream text,
        CsvLayout part,
        IEnumerable<Room> rooms,
        long rowsBefore,
        long first
    )
    {
        using var records = new CsvRecords(text, part);
        var total = rowsBefore;
        while (total < first && records.ReadRow())
            total++;
        foreach (var (block, room) in CellBlock.Split(records, part).Zip(rooms))
        {
            total += block.RowCount;
            if (total > _rowCount)
                break;
            yield return room.Plan(block.RowCount, () => block, block.IsFull);
        }

        if (total != _rowCount)
            throw FileErrors.Changed(_layout.Content.Path);
    }

    /// <summary>What it takes to turn one block into a batch.</summary>
    private sealed class Room(Schema columns, CsvLayout layout, (int Field, CellParser Parser)[] wanted)
    {
        private readonly CharBuffer _chars = new();
        private readonly SharedTexts _texts = new();
        private RowBuffer _rows = new(columns, 0);
        private CellBlock? _loaded;

        public Pending<RowBatch> Plan(int rows, Func<CellBlock> cells, bool isWorthSharing)
        {
            if (_rows.Capacity < rows)
                _rows = new RowBuffer(columns, rows);
            return new(_rows.Slice(0, rows), [new(() => Convert(cells()))], isWorthSharing);
        }

        public CellBlock Load(CellStore store, long start)
        {
            _loaded ??= new CellBlock(layout.Names.Length);
            store.Read(start, wanted.Select(column => column.Field), _loaded);
            return _loaded;
        }

        private void Convert(CellBlock block)
        {
            foreach (var (i, (field, parser)) in wanted.Index())
            {
                if (!parser.TryRead(block.Columns[field], _rows.Columns[i], _chars, _texts))
                    throw FileErrors.Changed(layout.Content.Path);
            }
        }
    }
}
