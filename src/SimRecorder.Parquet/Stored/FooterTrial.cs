using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Parquet.Meta;

namespace SimRecorder;

/// <summary>
/// Parquet.Net loops for ever on a damaged footer that leads it past the end of its copy in memory. This has its
/// private parser read the footer from the file first, whose end is an error.
/// </summary>
internal static class FooterTrial
{
    private const string Parser = "Parquet.Meta.Proto.ThriftCompactProtocolReader, Parquet";
    private const int TailBytes = 8;

    public static void Run(Synchronously.File file)
    {
        Span<byte> tail = stackalloc byte[TailBytes];
        var end = file.Seek(-TailBytes, SeekOrigin.End);
        file.ReadExactly(tail);
        if (!tail.EndsWith("PAR1"u8))
            throw new InvalidDataException("It does not end as Parquet does.");

        file.Position = end - BinaryPrimitives.ReadUInt32LittleEndian(tail);
        Read(null, CreateParser(file));
        if (file.Position > end)
            throw new InvalidDataException("Its footer is longer than it says.");
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(Parser)]
    private static extern object CreateParser(Stream input);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod)]
    private static extern FileMetaData Read(FileMetaData? owner, [UnsafeAccessorType(Parser)] object parser);
}
