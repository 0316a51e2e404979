using static SimRecorder.RowHashes;

namespace SimRecorder;

/// <summary>Hashes of a table's columns and rows, which are the same in every process.</summary>
internal static class RowDigest
{
    public static ulong InOrder(Recording data) => Of(data, (digest, row) => Mix(digest, row));

    /// <summary>A model may go through a hashed set, or record from several threads.</summary>
    public static ulong InAnyOrder(Recording data) => Of(data, (digest, row) => digest + row);

    private static ulong Of(Recording data, Func<ulong, ulong, ulong> addRow)
    {
        var digest = 0UL;
        foreach (var column in data.Schema.Columns)
            digest = Mix(digest, HashOf($"{column.Name} {column.Role}"));
        foreach (var batch in data.ReadBatches())
            digest = RowHashes.Of(batch).Aggregate(digest, addRow);
        return digest;
    }
}
