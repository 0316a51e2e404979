using Parquet.Meta;

namespace SimRecorder;

/// <summary>A file's footer and column chunks, as either library gives them. Several threads may open chunks.</summary>
internal abstract class StoredFile : IDisposable
{
    /// <summary>The top-level columns. Elsewhere a column is a position in this list.</summary>
    public abstract IReadOnlyList<SchemaElement> Columns { get; }

    public abstract IReadOnlyDictionary<string, string> Metadata { get; }

    /// <summary>The library that wrote it, and its version.</summary>
    public abstract string CreatedBy { get; }

    public abstract IReadOnlyList<StoredGroup> Groups { get; }

    /// <summary>The number of rows that the footer states for the whole file.</summary>
    public abstract long RowCount { get; }

    /// <summary>The least and greatest value of a flat column in a row group, as stored and boxed.</summary>
    /// <returns>Null unless they are plain numbers, in an order that the file states.</returns>
    public abstract (object Least, object Greatest)? Bounds(int group, int column);

    /// <summary>The size of a chunk's pages in the file.</summary>
    public abstract long PageBytes(int group, int column);

    public abstract StoredChunk OpenChunk(int group, int column);

    public abstract void Dispose();

    protected void CheckLength(int group, long? valuesOfChunk)
    {
        if (valuesOfChunk != Groups[group].Rows)
            throw new InvalidDataException("Its length is not that of its row group.");
    }
}

/// <param name="Rows">How many a row group has.</param>
/// <param name="Bytes">Its size before compression.</param>
internal readonly record struct StoredGroup(long Rows, long Bytes);
