using Parquet.Meta;

namespace SimRecorder;

/// <summary>The pages of one column of a row group, not yet in a file.</summary>
/// <param name="Description">What the footer will say of them, with offsets counted from the first.</param>
/// <param name="Pages">The bytes.</param>
internal readonly record struct EncodedChunk(ColumnChunk Description, ReadOnlyMemory<byte> Pages)
{
    /// <summary>The packed <see cref="SimRecorder.Remainders"/>, if it has any.</summary>
    public byte[]? Remainders { get; init; }

    public double BytesPerRow => Pages.Length / (double)Description.MetaData!.NumValues;

    /// <summary>Writes the pages, and describes them at their new place.</summary>
    public ColumnChunk MoveTo(Stream file)
    {
        var shift = file.Position;
        file.Write(Pages.Span);
        file.Write(Remainders.AsSpan());
        Description.FileOffset += shift;
        Description.MetaData!.DataPageOffset += shift;
        Description.MetaData.DictionaryPageOffset += shift;
        return Description;
    }
}
