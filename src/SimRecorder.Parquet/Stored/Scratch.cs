using System.Buffers;

namespace SimRecorder;

/// <summary>Pooled room for the length of a call. Unlike <see cref="MemoryPool{T}"/>, it leaves no garbage.</summary>
internal readonly ref struct Scratch<T>(int length)
    where T : unmanaged
{
    private readonly T[] _array = ArrayPool<T>.Shared.Rent(length);

    public Span<T> Span => _array.AsSpan(0, length);

    public void Dispose() => ArrayPool<T>.Shared.Return(_array);
}
