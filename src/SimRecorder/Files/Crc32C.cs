using System.Buffers.Binary;
using System.Numerics;

namespace SimRecorder;

/// <summary>The CRC-32C of the bytes that have been added. The default is that of none.</summary>
internal readonly record struct Crc32C(uint Value)
{
    public static Crc32C Of(ReadOnlySpan<byte> bytes) => default(Crc32C).Add(bytes);

    public Crc32C Add(ReadOnlySpan<byte> bytes)
    {
        var state = ~Value;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            state = BitOperations.Crc32C(state, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (var value in bytes)
            state = BitOperations.Crc32C(state, value);
        return new(~state);
    }
}
