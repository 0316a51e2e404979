namespace SimRecorder;

/// <summary>
/// Runs Parquet.Net, which is asynchronous only, on the calling thread, so that it needs neither the thread pool nor
/// the caller's context.
/// </summary>
internal static class Synchronously
{
    public static T Run<T>(Func<Task<T>> work)
    {
        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        try
        {
            return work().GetAwaiter().GetResult();
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }

    public static void Run(Func<Task> work) =>
        Run(async () =>
        {
            await work().ConfigureAwait(false);
            return true;
        });

    /// <summary>A file whose asynchronous calls have ended by the time they return.</summary>
    public sealed class File(string path, FileMode mode, FileAccess access, FileShare share)
        : FileStream(path, mode, access, share, bufferSize: 64 << 10)
    {
        // Parquet.Net would take the end for a number that goes on for ever.
        public override int ReadByte() =>
            base.ReadByte() is >= 0 and var next ? next : throw new EndOfStreamException();

        public override Task FlushAsync(CancellationToken cancellationToken)
        {
            Flush();
            return Task.CompletedTask;
        }

        public override Task<int> ReadAsync(
            byte[] buffer,
            int offset,
            int count,
            CancellationToken cancellationToken
        ) => Task.FromResult(Read(buffer, offset, count));

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            new(Read(buffer.Span));

        public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
        {
            Write(buffer, offset, count);
            return Task.CompletedTask;
        }

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            Write(buffer.Span);
            return default;
        }
    }
}
