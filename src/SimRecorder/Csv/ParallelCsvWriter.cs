using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.ExceptionServices;

namespace SimRecorder;

/// <summary>
/// Formats batches on several threads and writes them out in order. Turning numbers into text is most of the cost of
/// a CSV file. The calling thread takes whatever no helper has started, so a busy thread pool only makes it slower.
/// </summary>
internal sealed class ParallelCsvWriter(Schema schema, CsvWriteOptions options, Action<ReadOnlySpan<byte>> write)
    : IDisposable
{
    // Few enough that a job's rows and text stay in one core's cache.
    private const int CellsPerJob = 16_000;
    private const int CellsPerSmallJob = CellsPerJob / 8;
    private const int CharactersPerJob = 1 << 18;
    private const int JobsPerHelper = 8;
    private const int MostThreads = 4;
    private static readonly int Helpers = Math.Min(Environment.ProcessorCount, MostThreads) - 1;

    private readonly int _rowsPerJob = Math.Max(1, CellsPerJob / schema.Columns.Count);

    // Only the calling thread touches these two.
    private readonly Queue<Job> _unwritten = [];
    private readonly Stack<Job> _idle = [];

    private readonly ConcurrentQueue<Job> _unstarted = [];

    // A bag hands each thread the formatter that it used last, which is still in its cache.
    private readonly ConcurrentBag<CsvFormatter> _formatters = [];
    private int _busyHelpers;

    public void Write(RowBatch batch)
    {
        var end = batch.Start + batch.RowCount;
        for (int start = batch.Start, count; start < end; start += count)
        {
            count = Math.Min(_rowsPerJob, end - start);
            long text;
            while ((text = batch.Buffer.TextLength(start, count, stride: 13)) > CharactersPerJob && count > 1)
                count = (count + 3) / 4;
            var job = _idle.Count > 0 ? _idle.Pop() : new Job();
            _unwritten.Enqueue(job);
            var helpersHaveRoom = _unstarted.Count < JobsPerHelper * Helpers;
            var isWorthSharing = count > _rowsPerJob / 4 || text > CharactersPerJob / 8;
            if (helpersHaveRoom && isWorthSharing)
                Share(job, batch.Buffer, start, count);
            else
                Format(job.For(batch.Buffer, start, count));
            WriteOut(mayStayBehind: 2 * JobsPerHelper * (Helpers + 1));
        }
    }

    /// <summary>Writes out every batch so far.</summary>
    public void Drain() => WriteOut(mayStayBehind: 0);

    public void Dispose()
    {
        // After a failure, a helper may still be busy. What it holds is left to the garbage collector.
        _unstarted.Clear();
        while (_idle.TryPop(out var job))
            job.Dispose();
        while (_formatters.TryTake(out var formatter))
            formatter.Dispose();
    }

    private void Share(Job job, RowBuffer rows, int start, int count)
    {
        // A batch is valid only during the call that gives it.
        job.Copy ??= new RowBuffer(schema, _rowsPerJob);
        rows.CopyRange(start, job.Copy, 0, count);
        _unstarted.Enqueue(job.For(job.Copy, 0, count));
        if (Volatile.Read(ref _busyHelpers) == Helpers)
            return;
        Interlocked.Increment(ref _busyHelpers);
        ThreadPool.UnsafeQueueUserWorkItem(static writer => writer.Help(), this, preferLocal: false);
    }

    private void Help()
    {
        while (_unstarted.TryDequeue(out var job))
            Format(job);
        Interlocked.Decrement(ref _busyHelpers);
    }

    private void WriteOut(int mayStayBehind)
    {
        while (_unwritten.TryPeek(out var oldest) && (oldest.Done.IsSet || _unwritten.Count > mayStayBehind))
        {
            while (!oldest.Done.IsSet && _unstarted.TryDequeue(out var job))
                Format(job);
            oldest.Done.Wait();
            oldest.Failure?.Throw();
            write(oldest.Lines.WrittenSpan);
            _idle.Push(_unwritten.Dequeue());
        }
    }

    private void Format(Job job)
    {
        try
        {
            var formatter = FormatterFor(job.Source.Count);
            job.Lines.ResetWrittenCount();

            // Joining the cells here at once is slower than this copy, as another core has this buffer in its cache.
            job.Lines.Write(formatter.Format(job.Source.Rows, job.Source.Start, job.Source.Count));
            _formatters.Add(formatter);
        }
        catch (Exception error)
        {
            job.Failure = ExceptionDispatchInfo.Capture(error);
        }

        job.Done.Set();
    }

    private CsvFormatter FormatterFor(int rows)
    {
        if (_formatters.TryTake(out var formatter) && formatter.MaxRows >= rows)
            return formatter;
        formatter?.Dispose();
        var isSmall = rows * schema.Columns.Count <= CellsPerSmallJob;
        return new CsvFormatter(
            schema,
            options,
            isSmall ? (int)BitOperations.RoundUpToPowerOf2((uint)rows) : _rowsPerJob,
            isSmall
        );
    }

    private sealed class Job : IDisposable
    {
        public (RowBuffer Rows, int Start, int Count) Source { get; private set; }

        public RowBuffer? Copy { get; set; }

        public ArrayBufferWriter<byte> Lines { get; } = new();

        public ExceptionDispatchInfo? Failure { get; set; }

        public ManualResetEventSlim Done { get; } = new();

        public Job For(RowBuffer rows, int start, int count)
        {
            Source = (rows, start, count);
            Done.Reset();
            return this;
        }

        public void Dispose() => Done.Dispose();
    }
}
