namespace SimRecorder;

/// <summary>Hands out in steps a column chunk that Parquet.Net reads all at once.</summary>
internal sealed class ManagedChunk(ManagedFile file, int group, string column, int rows) : StoredChunk
{
    private readonly int[] _levels = new int[rows];
    private Array? _values;
    private int _nextRow;
    private int _nextValue;

    /// <summary>
    /// Whether to read 32-bit integers as 64-bit. DuckDB packs the steps between them in up to 33 bits, which the
    /// library would otherwise read as wrong values.
    /// </summary>
    public bool IsWidened { get; init; }

    public override int Read<T>(Span<T> values, Span<short> levels)
    {
        _values ??= IsWidened ? Array.ConvertAll(ReadAll<long>(), value => (int)value) : ReadAll<T>();
        var present = Next<T>(levels);
        present.CopyTo(values);
        return present.Length;
    }

    public override int ReadCodes(Span<int> codes, Span<short> levels, AddEntry add)
    {
        _values ??= ReadAll<ReadOnlyMemory<byte>>();
        var present = Next<ReadOnlyMemory<byte>>(levels);
        for (var i = 0; i < present.Length; i++)
            codes[i] = add(present[i].Span);
        return present.Length;
    }

    public override void Dispose() => _values = null;

    private T[] ReadAll<T>()
        where T : struct
    {
        var values = new T[rows];
        try
        {
            file.Read(group, column, values, _levels, IsWidened);
            return values;
        }
        catch (InvalidDataException error)
        {
            // The library tries to unpack such a page, and the footer does not show that there is one.
            const string otherCause = "it may instead have an empty version 2 page, which needs the native library";
            throw new InvalidDataException($"{error.Message.TrimEnd('.')}; {otherCause}", error);
        }
    }

    private ReadOnlySpan<T> Next<T>(Span<short> levels)
    {
        for (var i = 0; i < levels.Length; i++)
            levels[i] = _levels[_nextRow + i] == 0 ? (short)0 : (short)1;
        var present = ((T[])_values!).AsSpan(_nextValue, levels.Count((short)1));
        _nextRow += levels.Length;
        _nextValue += present.Length;
        return present;
    }
}
