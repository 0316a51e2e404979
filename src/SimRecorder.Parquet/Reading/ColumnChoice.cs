using Parquet.Meta;

namespace SimRecorder;

/// <summary>The columns that a user has asked for.</summary>
/// <param name="Names">As they were given. None means all.</param>
/// <param name="PartitionKeys">The columns that the folders around a file give it, unless it has them itself.</param>
internal sealed record ColumnChoice(IReadOnlyList<string> Names, IReadOnlyList<string> PartitionKeys)
{
    /// <summary>Those to read from a file, which are at least one.</summary>
    /// <exception cref="InvalidDataException">One does not hold scalars.</exception>
    public IReadOnlyList<SchemaElement> Among(IReadOnlyList<SchemaElement> columns, string path)
    {
        var chosen = Names.Count == 0 ? columns : Named(columns);
        var unreadable = chosen.Where(column => !IsReadable(column)).Select(column => column.Name).ToList();
        if (unreadable.Count == 0)
            return chosen;

        var readable = columns.Where(IsReadable).Select(column => column.Name).ToList();
        var fix =
            readable.Count == 0
                ? "Write the file again with flat columns."
                : $"Pass Open the names of the columns that you need, of {NameHints.List(readable)}.";
        throw FileErrors.CannotRead(
            path,
            $"{NameHints.List(unreadable)} cannot be read, as lists, structs, binary data, "
                + $"shapes and unknown types are not cells. {fix}"
        );
    }

    public static bool IsReadable(SchemaElement column) => ColumnDecoder.For(column, recordedType: null) is not null;

    private List<SchemaElement> Named(IReadOnlyList<SchemaElement> columns)
    {
        // A schema looks the names up, so that an unknown one gets the usual hint.
        var names = columns.Select(column => column.Name).Union(PartitionKeys);
        var all = new Schema(names.Select(name => new SchemaColumn(name, typeof(string))));
        var inFile = Names.Select(all.IndexOf).Where(index => index < columns.Count).ToList();
        return inFile.Count > 0
            ? inFile.ConvertAll(index => columns[index])
            : [columns.FirstOrDefault(IsReadable) ?? columns[0]];
    }
}
