using Parquet;
using Parquet.Schema;

namespace SimRecorder;

/// <summary>Has Parquet.Net encode one column of a row group, as a file of its own in memory.</summary>
internal static class LibraryChunks
{
    private const int MagicBytes = 4;

    // A wide table has many more columns than threads.
    [ThreadStatic]
    private static MemoryStream? _file;

    /// <summary>The result is valid until this thread's next call.</summary>
    public static EncodedChunk Encode(DataField field, ChunkAim aim, Func<ParquetRowGroupWriter, Task> write) =>
        Synchronously.Run(async () =>
        {
            var file = _file ??= new MemoryStream();
            file.SetLength(0);

            // The library's own Zstandard leaves a large array behind for every page, so that is done afterwards.
            var method = aim == ChunkAim.Quick ? CompressionMethod.Snappy : CompressionMethod.None;
            var options = new ParquetOptions { CompressionMethod = method };
            var writer = await ParquetWriter.CreateAsync(new ParquetSchema(field), file, options).ConfigureAwait(false);
            using (var group = writer.CreateRowGroup())
                await write(group).ConfigureAwait(false);

            var description = Footers.Of(writer).RowGroups[0].Columns[0];
            var pages = file.GetBuffer().AsMemory(MagicBytes..(int)file.Length);
            return new EncodedChunk(description, pages);
        });
}
