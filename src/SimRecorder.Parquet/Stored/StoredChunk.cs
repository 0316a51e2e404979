namespace SimRecorder;

/// <summary>Takes a value that is stored as bytes, and gives it a code.</summary>
internal delegate int AddEntry(ReadOnlySpan<byte> bytes);

/// <summary>One flat column of a row group, to be read from its start in any number of steps.</summary>
internal abstract class StoredChunk : IDisposable
{
    /// <summary>Reads the next rows of numbers, bools or 96-bit times.</summary>
    /// <param name="values">Gets those that are present, without gaps. It is as long as the levels.</param>
    /// <param name="levels">Unless all are present, gets 0 for each null and 1 for each other row.</param>
    /// <returns>How many are present.</returns>
    public abstract int Read<T>(Span<T> values, Span<short> levels)
        where T : unmanaged;

    /// <summary>The same for text and bytes, as codes. A value that repeats may be added only once.</summary>
    public abstract int ReadCodes(Span<int> codes, Span<short> levels, AddEntry add);

    public abstract void Dispose();
}
