using Parquet.Meta;

namespace SimRecorder;

/// <summary>
/// Writes the chunks of a row group in their order, as several threads encode them. One thread then writes while
/// the others encode, and writes what is still in its cache.
/// </summary>
internal sealed class ChunkQueue(int count, Stream output, Seal seal)
{
    private readonly Waiting?[] _waiting = new Waiting?[count];

    // Guards the output, the seal and what has been written.
    private readonly Lock _writing = new();
    private readonly List<ColumnChunk> _written = new(count);

    public bool HasRemainders { get; private set; }

    public void Add(int index, EncodedChunk chunk)
    {
        Volatile.Write(ref _waiting[index], new Waiting(chunk, Crc32C.Of(chunk.Pages.Span).Add(chunk.Remainders)));
        if (!_writing.TryEnter())
            return;
        try
        {
            WriteWaiting();
        }
        finally
        {
            _writing.Exit();
        }
    }

    /// <summary>Writes the rest, once all have been added.</summary>
    public List<ColumnChunk> Finish()
    {
        lock (_writing)
            WriteWaiting();
        return _written;
    }

    // A chunk is taken out first, so that no thread writes on after a failure.
    private void WriteWaiting()
    {
        while (_written.Count < count && Interlocked.Exchange(ref _waiting[_written.Count], null) is { } next)
        {
            HasRemainders |= next.Chunk.Remainders is not null;
            seal.Add(next.Chunk.Pages.Length + (next.Chunk.Remainders?.Length ?? 0), next.Checksum);
            _written.Add(next.Chunk.MoveTo(output));
        }
    }

    private sealed record Waiting(EncodedChunk Chunk, Crc32C Checksum);
}
