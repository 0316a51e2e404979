using Parquet.Meta;

namespace SimRecorder;

/// <summary>
/// One Parquet file, as its footer described it when it was opened. It holds no handle between readings.
/// </summary>
internal sealed record SourceFile(
    string Path,
    FileStamp Stamp,
    Schema Schema,
    long[] GroupRows,
    bool IsComplete,
    Timeline Timeline
)
{
    public long RowCount { get; } = GroupRows.Sum();

    /// <summary>Cells that its folders give to all its rows, as a table of one row. Null outside partitions.</summary>
    public RowBuffer? Partition { get; init; }

    /// <summary>How many of its rows are marks, if that is known.</summary>
    public long? Marks { get; private init; }

    /// <summary>Whether it lacks our metadata.</summary>
    public bool IsForeign { get; private init; }

    /// <summary>The most digits after the point that a column of decimals has, or null without one.</summary>
    public int? DecimalScale { get; private init; }

    public bool HasRemainders { get; private init; }

    public static SourceFile Open(string path, ColumnChoice choice)
    {
        using var file = new OpenFile(path);
        var stored = file.Stored;
        var metadata = file.Guarded(() => TableMetadata.Read(stored.Metadata));
        CheckNames(path, stored.Columns);

        // Without these, marks would be taken for rows.
        var isForeign = !stored.Metadata.ContainsKey(TableMetadata.Key);
        var readable = stored.Columns.Where(ColumnChoice.IsReadable);
        var lookalikes = isForeign ? StoredMarks.LookalikesIn(readable.Select(column => column.Name)) : null;
        var ofMarks = stored.Columns.Where(column =>
            lookalikes is var (present, mark)
                ? column.Name == present || column.Name == mark
                : metadata.Columns.GetValueOrDefault(column.Name) is { } own && StoredMarks.AreIn(own.Metadata)
        );
        var chosen = choice.Among(stored.Columns, path).Union(ofMarks).ToList();
        var schema = new Schema(chosen.Select(element => Describe(element, metadata, file.IsSealed)));
        var timeline = TimelineOf(path, stored.Metadata.GetValueOrDefault(TableMetadata.TimelineKey), schema);

        // Whoever has filtered the file may have kept our metadata, and cut its times.
        var hasAllRows = metadata.Counts is var (rows, _)
            ? rows == stored.RowCount
            : stored.CreatedBy.StartsWith("Parquet.Net", StringComparison.Ordinal);
        var hasExactTimes = file.IsSealed || !metadata.HasRemainders;
        timeline = hasAllRows && hasExactTimes ? timeline : timeline.WithoutTimes();
        var keys = metadata.Columns.Where(column => column.Value.Role == ColumnRole.Key).Select(column => column.Key);
        timeline = timeline with { LostKey = timeline.LostKey ?? keys.FirstOrDefault(key => !schema.Has(key)) };
        return new SourceFile(
            path,
            file.Stamp,
            schema,
            file.Guarded(() => CountRows(file, schema.Columns[0])),
            metadata.IsComplete,
            metadata.IsComplete ? timeline : timeline.Opened()
        )
        {
            IsForeign = isForeign,
            HasRemainders = metadata.HasRemainders,
            Marks = hasAllRows ? metadata.Counts?.Marks : null,
            DecimalScale = chosen.Max(ColumnDecoder.DecimalScale),
        };
    }

    /// <param name="path">Where it is stored.</param>
    /// <param name="json">The timeline, if there is one.</param>
    /// <param name="schema">The columns that are read, which may not be all.</param>
    public static Timeline TimelineOf(string path, string? json, Schema schema) =>
        ReadErrors.Guarded(path, () => TimelineJson.Read(json, schema));

    /// <summary>The one cell that a key has in all its rows.</summary>
    public ColumnBuffer PartitionKey(string name) => Partition!.Columns[Partition.Schema.IndexOf(name)];

    /// <summary>Shares the other's schema if it is the same, as a folder may have thousands of wide parts.</summary>
    public SourceFile SharingSchemaWith(SourceFile other)
    {
        var isSame =
            Schema.Columns.Count == other.Schema.Columns.Count
            && Schema.Columns.Zip(other.Schema.Columns).All(pair => AreAlike(pair.First, pair.Second));
        return isSame ? this with { Schema = other.Schema } : this;
    }

    private static long[] CountRows(OpenFile file, SchemaColumn any)
    {
        long[] rows = [.. file.Stored.Groups.Select(group => group.Rows)];
        if (rows.Any(count => count < 0))
            throw new InvalidDataException("A row group has fewer than no rows.");

        // Some writers get the total wrong. Opening a chunk holds its row group to the chunk's own count.
        if (rows.Sum() != file.Stored.RowCount)
        {
            foreach (var group in Enumerable.Range(0, rows.Length))
                file.OpenChunk(group, file.Find(any).Position).Dispose();
        }

        return rows;
    }

    // A table takes its roles, labels and levels from its first file.
    private static bool AreAlike(SchemaColumn left, SchemaColumn right) =>
        (left.Name, left.Type, left.IsNullable) == (right.Name, right.Type, right.IsNullable);

    private static void CheckNames(string path, IReadOnlyList<SchemaElement> elements)
    {
        var hasBlankName = elements.Any(element => string.IsNullOrWhiteSpace(element.Name));
        var hasRepeatedName = elements.DistinctBy(element => element.Name).Count() < elements.Count;
        if (elements.Count == 0 || hasBlankName || hasRepeatedName)
        {
            throw FileErrors.CannotRead(
                path,
                "it has no columns, or one without a name of its own. Write it again with distinct names."
            );
        }
    }

    private static SchemaColumn Describe(SchemaElement element, TableMetadata metadata, bool isSealed)
    {
        var recorded = metadata.Columns.GetValueOrDefault(element.Name);
        var type = ColumnDecoder.For(element, recorded?.TypeName)!.Type;
        var role = recorded?.Role ?? ColumnRole.Value;
        var isNullable =
            element.RepetitionType != FieldRepetitionType.REQUIRED && !(isSealed && recorded is { IsRequired: true });
        var levels = type == typeof(string) ? recorded?.Levels : null;
        return new SchemaColumn(element.Name, type, role, recorded?.Label, isNullable, levels)
        {
            Metadata = recorded?.Metadata ?? [],
        };
    }
}
