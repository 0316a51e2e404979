using System.Runtime.ExceptionServices;

namespace SimRecorder;

/// <summary>
/// Formats each batch in slices on several threads, while one of them writes out the batch before. Turning numbers
/// into text is most of the cost of a CSV file.
/// </summary>
internal sealed class ParallelCsvWriter(Schema schema, CsvOptions options, Stream output) : IDisposable
{
    private const int CellsPerSlice = 2048;
    private const int MaxSlices = 24;
    private static readonly int Threads = Math.Min(Environment.ProcessorCount, 4);

    private List<CsvFormatter> _formatting = [];
    private List<CsvFormatter> _waiting = [];
    private int _waitingSlices;

    public void Write(RowBatch batch)
    {
        var slices = (int)Math.Clamp((long)batch.RowCount * schema.Columns.Count / CellsPerSlice, 1, MaxSlices);
        while (_formatting.Count < slices) _formatting.Add(new CsvFormatter(schema, options));
        var lastClaimed = -2;
        void Work()
        {
            for (int slice; (slice = Interlocked.Increment(ref lastClaimed)) < slices;)
            {
                if (slice < 0) WriteWaiting();
                else _formatting[slice].FormatRows(batch.Buffer, FirstRow(slice), FirstRow(slice + 1));
            }
        }

        int FirstRow(int slice) => batch.Start + (int)((long)batch.RowCount * slice / slices);

        try
        {
            // This thread takes part, so a busy thread pool only makes it slower.
            if (slices == 1) Work();
            else Parallel.For(0, Threads, new ParallelOptions { TaskScheduler = TaskScheduler.Default }, _ => Work());
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }

        (_formatting, _waiting, _waitingSlices) = (_waiting, _formatting, slices);
    }

    /// <summary>Writes out the batch that was formatted last.</summary>
    public void WriteWaiting()
    {
        var slices = _waitingSlices;
        _waitingSlices = 0;
        for (var i = 0; i < slices; i++) output.Write(_waiting[i].Bytes);
    }

    public void Dispose()
    {
        foreach (var formatter in _formatting.Concat(_waiting)) formatter.Dispose();
    }
}
