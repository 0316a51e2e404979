using System.Collections.Concurrent;

namespace SimRecorder;

/// <summary>
/// Consecutive runs of a table. Those in packs are loaded together, a pass over each pack for the columns that are
/// asked for, so that any number of packs can be read in the order of the plan within a fixed memory.
/// </summary>
internal sealed class RunWindow
{
    private const int MostBytes = 32 << 20;
    private const int MostLooseRuns = 1024;

    // The stored size stands for the length of the text.
    private const int TextPerStoredByte = 4;

    private readonly RunFiles _table;

    // A run without an offset is loose, empty, or too large to load.
    private readonly List<(RunFile File, PackedRows? Packed, int? Offset)> _runs = [];
    private readonly ConcurrentDictionary<string, Lazy<RowBuffer>> _loaded = [];
    private readonly ConcurrentDictionary<Schema, Schema> _schemasAlone = [];
    private int _rows;
    private int _looseRuns;
    private double _bytes;

    private RunWindow(RunFiles table) => _table = table;

    public int Count => _runs.Count;

    private bool IsFull => _bytes >= MostBytes || _looseRuns >= MostLooseRuns || Count >= PackDraft.MostRuns;

    public static IEnumerable<RunWindow> Over(RunFiles table, IEnumerable<RunFile> files)
    {
        table.Store.Packs.Refresh();
        var window = new RunWindow(table);
        foreach (var file in files)
        {
            window.Add(file);
            if (!window.IsFull)
                continue;
            yield return window;
            window = new RunWindow(table);
        }

        if (window.Count > 0)
            yield return window;
    }

    public RunFile FileAt(int index) => _runs[index].File;

    /// <summary>One run's rows, as a table of one run.</summary>
    public TableView OpenAlone(int index)
    {
        var (file, packed, _) = _runs[index];
        var stored = packed?.File ?? _table.OpenLoose(file);
        RecordingSource rows = packed is null
            ? ParquetSource.Of([stored], isComplete: true)
            : new PackedSource(this, index, stored);
        var table = new TableView(MarkedSource.OfFile(rows, file.Marks)).With(stored.Timeline);
        var run = table.Timeline.RunOf(_table.IdOf(file));
        var timeline = _table.Plan.TimelineOfRuns(table.Timeline) with
        {
            Kind = run.Kind,
            RunColumn = null,
            RunIds = [Timeline.OnlyRun],
            RunOf = _ => run,
        };
        var schema = packed is null
            ? Alone(table.Schema)
            : _schemasAlone.GetOrAdd(stored.Schema, _ => Alone(table.Schema));
        return table.With(schema).With(timeline);
    }

    /// <summary>All its runs' rows and marks.</summary>
    /// <param name="columns">The schema of the batches.</param>
    /// <param name="readLoose">Reads as much of a run's own file as is needed.</param>
    public IEnumerable<RowBatch> Read(Schema columns, Func<TableView, IEnumerable<RowBatch>> readLoose)
    {
        var builder = new BatchBuilder(columns);
        string[] names =
        [
            .. columns.Columns.Select(column => column.Name).Where(name => name != Marks.Name).DefaultIfEmpty("Run"),
        ];
        var loaded = new Lazy<RowBuffer>(() => Load(columns));
        return _runs.SelectMany(run =>
            run switch
            {
                { Offset: { } offset } => [loaded.Value.Slice(offset, (int)run.File.Rows)],
                { Packed: { } packed } => Stream(packed, columns),
                _ => ReadLoose(_table.OpenLoose(run.File, names)),
            }
        );

        IEnumerable<RowBatch> ReadLoose(SourceFile file)
        {
            var rows = new TableView(ParquetSource.Of([file], isComplete: true));
            return StoredMarks
                .Read(file.Schema, columns, stored => readLoose(rows.With(stored)))
                .Select(batch => builder.Join([], batch));
        }
    }

    // With one value, the run's id tells no rows apart, and need not be read.
    private static Schema Alone(Schema schema) =>
        new(schema.Columns.Select((column, index) => index == 0 ? column.WithRole(ColumnRole.Value) : column));

    private static IEnumerable<RowBatch> Stream(PackedRows run, Schema columns)
    {
        if (run.Range.Count == 0)
            return [];
        var builder = new BatchBuilder(columns);
        return StoredMarks
            .Read(run.File.Schema, columns, stored =>
                RowRanges.Read(run.File, stored, [run.Range]).Select(piece => piece.Rows)
            )
            .Select(batch => builder.Join([], batch));
    }

    private static double BytesPerRow(SourceFile file) =>
        ((double)MostBytes / file.Schema.RowsIn(MostBytes, min: 1, max: MostBytes))
        + ((double)TextPerStoredByte * file.Stamp.Length / file.RowCount);

    private void Add(RunFile file)
    {
        var packed = _table.FindPacked(file);
        var bytes = packed is null || file.Rows == 0 ? 0 : file.Rows * BytesPerRow(packed.Value.File);
        var isLoaded = bytes is > 0 and <= MostBytes / 2;
        _runs.Add((file, packed, isLoaded ? _rows : null));
        _looseRuns += packed is null ? 1 : 0;
        if (!isLoaded)
            return;
        _rows += (int)file.Rows;
        _bytes += bytes;
    }

    private RowBuffer Load(Schema columns)
    {
        var rows = new RowBuffer(columns, _rows);
        var byFile = _runs.Where(run => run.Offset is not null).GroupBy(run => run.Packed!.Value.File.Path);
        foreach (var runs in byFile.Select(group => group.OrderBy(run => run.Packed!.Value.Range.Start).ToArray()))
        {
            var file = runs[0].Packed!.Value.File;
            var ranges = Array.ConvertAll(runs, run => run.Packed!.Value.Range);
            var target = 0;
            IEnumerable<RowBatch> Pieces(Schema stored)
            {
                foreach (var (index, offset, piece) in RowRanges.Read(file, stored, ranges))
                {
                    target = runs[index].Offset!.Value + (int)offset;
                    yield return piece;
                }
            }

            foreach (var piece in StoredMarks.Read(file.Schema, columns, Pieces))
                piece.Buffer.CopyRange(piece.Start, rows, target, piece.RowCount);
        }

        return rows;
    }

    // Each run asks with a schema of its own, for the same few columns.
    private IEnumerable<RowBatch> ReadPacked(int index, Schema columns)
    {
        var (file, packed, offset) = _runs[index];
        if (offset is null)
            return Stream(packed!.Value, columns);
        var key = string.Join(',', columns.Columns.Select(column => packed!.Value.File.Schema.IndexOf(column.Name)));
        var loaded = _loaded.GetOrAdd(key, _ => new(() => Load(columns))).Value;
        return [new RowBuffer(columns, loaded.Columns, loaded.Capacity).Slice(offset.Value, (int)file.Rows)];
    }

    private sealed class PackedSource(RunWindow window, int index, SourceFile file) : RecordingSource(file.Schema)
    {
        public override IEnumerable<string> Paths => [file.Path];

        public override long CountRows() => window.FileAt(index).Rows;

        public override IEnumerable<RowBatch> ReadBatches(Schema columns) => window.ReadPacked(index, columns);
    }
}
