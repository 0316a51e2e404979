using System.Reflection;
using Parquet;
using Parquet.Meta;

namespace SimRecorder;

internal static class Footers
{
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;

    /// <summary>
    /// The footer that a writer will write. Parquet.Net has no public way to it, and we need one to assemble
    /// columns that were encoded apart, and to mark timestamps, whose statistics it would get wrong.
    /// </summary>
    public static FileMetaData Of(ParquetWriter writer)
    {
        var footer = typeof(ParquetWriter).GetField("_footer", Hidden)?.GetValue(writer);
        return (footer is null ? null : System.Type.GetType("Parquet.File.ThriftFooter, Parquet")?.GetField("_fileMeta", Hidden)?.GetValue(footer)) as FileMetaData
            ?? throw new NotSupportedException($"SimRecorder cannot write with Parquet.Net {typeof(ParquetWriter).Assembly.GetName().Version}. Use Parquet.Net 6.1, or update SimRecorder.");
    }
}
