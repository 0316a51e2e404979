namespace SimRecorder;

/// <summary>
/// How files hold <see cref="Marks"/>: as rows with nulls for their values, and two last columns. <c>Present</c> is for
/// other programs, and <c>Mark</c> names the mark. The columns' metadata tells them from a user's.
/// </summary>
internal static class StoredMarks
{
    private const string MetadataKey = "simrecorder";
    private const string BareKey = "simrecorder.bare";
    private const string PresenceName = "Present";
    private const string MarkName = "Mark";
    private const string IsPresence = "present";
    private const string IsMark = "mark";
    private const string IsRequired = "required";

    private static readonly string?[] Names = [null, "back", "left", "missing", "unlisted", "empty"];

    /// <summary>Null if the file has no marks.</summary>
    public static SchemaColumn? ColumnIn(Schema stored) => stored.Columns.LastOrDefault(column => Is(column, IsMark));

    public static bool AreIn(IReadOnlyDictionary<string, string> metadata) =>
        metadata.GetValueOrDefault(MetadataKey) == IsMark;

    public static bool HasOwnNulls(SchemaColumn stored) => stored.IsNullable && !Is(stored, IsRequired);

    public static bool SaysRequired(KeyValuePair<string, string> metadata) => metadata is (MetadataKey, IsRequired);

    /// <summary>The metadata that still holds of a column after another program has saved its file.</summary>
    public static Dictionary<string, string> AfterSave(SchemaColumn? stored) =>
        stored?.Metadata.Where(entry => entry.Key == MetadataKey && !SaysRequired(entry)).ToDictionary() ?? [];

    public static string? NameOf(Mark mark) => Names[(int)mark];

    /// <summary>Null if it is none of our words.</summary>
    public static Mark? Named(string? name) =>
        Array.IndexOf(Names, name is "" ? null : name?.ToLowerInvariant()) is >= 0 and var mark ? (Mark)mark : null;

    /// <summary>The last of these that are named like ours, in any letter case. Null unless there are both.</summary>
    public static (string Present, string Mark)? LookalikesIn(IEnumerable<string> names)
    {
        string? Last(string ours) =>
            names.LastOrDefault(name => name.Split('_')[0].Equals(ours, StringComparison.OrdinalIgnoreCase));
        return (Last(PresenceName), Last(MarkName)) is ({ } present, { } mark) ? (present, mark) : null;
    }

    /// <exception cref="InvalidDataException">
    /// The file has departures, and has lost the column that names them.
    /// </exception>
    public static Schema Whole(Schema stored) =>
        ColumnIn(stored) is null && stored.Columns.Any(column => Is(column, IsPresence))
            ? throw new InvalidDataException(
                $"The file has lost its column '{MarkName}', which tells departures from rows. Restore it, or delete "
                    + $"the column '{PresenceName}' too, with the rows in which that is false."
            )
            : stored;

    /// <summary>The same columns, of which two are ours although the file did not say so.</summary>
    public static Schema WithBareMarks(Schema stored, SchemaColumn present, SchemaColumn mark) =>
        new(
            stored.Columns.Select(column =>
                column == present ? column.WithMetadata(MetadataKey, IsPresence)
                : column == mark ? column.WithMetadata(MetadataKey, IsMark).WithMetadata(BareKey, "true")
                : column
            )
        );

    /// <summary>The columns of a file for these.</summary>
    /// <param name="recorded">Without that of the marks.</param>
    /// <param name="hasValueInMarks">Says of a column that marks have its value, as they have a parameter's.</param>
    /// <param name="isTaken">Says of a name that a further column has it.</param>
    public static Schema Stored(Schema recorded, Func<string, bool> hasValueInMarks, Func<string, bool> isTaken)
    {
        var own = recorded.Columns.Select(column =>
            column.Role != ColumnRole.Value || column.IsNullable || hasValueInMarks(column.Name)
                ? column
                : column.AsOptional(column.Name, column.Role).WithMetadata(MetadataKey, IsRequired)
        );
        return new([.. own, Added(PresenceName, typeof(bool), IsPresence), Added(MarkName, typeof(string), IsMark)]);

        // DuckDB and Spark take names in any letter case for the same.
        SchemaColumn Added(string name, Type type, string purpose)
        {
            bool IsTaken(string free) =>
                isTaken(free)
                || recorded.Columns.Any(column => column.Name.Equals(free, StringComparison.OrdinalIgnoreCase));
            return new SchemaColumn(Schema.FreeName(name, IsTaken), type).WithMetadata(MetadataKey, purpose);
        }
    }

    /// <summary>The columns that were recorded, of a file's.</summary>
    public static Schema Recorded(Schema stored)
    {
        if (ColumnIn(stored) is null)
            return stored;

        var own = stored.Columns.Where(column => !Is(column, IsMark) && !Is(column, IsPresence));
        return new(own.Select(column => Is(column, IsRequired) ? column.AsRequired(without: MetadataKey) : column));
    }

    /// <summary>How many of a file's rows are marks.</summary>
    public static int CountIn(RowBatch stored) =>
        Is(stored.Schema.Columns[^1], IsMark)
            ? stored.RowCount - stored.Values<string?>(stored.Schema.Columns.Count - 1).Count((string?)null)
            : 0;

    /// <summary>Reads all of a file's rows, marks too, in the recorded columns.</summary>
    /// <param name="stored">The file's columns, which may have none for marks.</param>
    /// <param name="columns">Those that are wanted, perhaps with that of the marks.</param>
    /// <param name="read">Reads some of the file's.</param>
    public static IEnumerable<RowBatch> Read(Schema stored, Schema columns, Func<Schema, IEnumerable<RowBatch>> read)
    {
        var markColumn = columns.HasMarks() ? ColumnIn(stored) : null;
        var sources = columns.Columns.Select(column => column.Name == Marks.Name ? markColumn : stored[column.Name]);
        var needed = new Schema(sources.OfType<SchemaColumn>().DefaultIfEmpty(stored.Columns[0]));
        int[] indexes = [.. sources.Select(source => source is null ? -1 : needed.IndexOf(source.Name))];
        var marks = Marks.Column.CreateBuffer(0);
        foreach (var batch in read(needed))
        {
            var cells = new ColumnBuffer[indexes.Length];
            foreach (var (i, column) in columns.Columns.Index())
            {
                var source = indexes[i] < 0 ? null : batch.Buffer.Columns[indexes[i]];
                if (column.Name == Marks.Name)
                {
                    cells[i] = marks = Parse(
                        source,
                        batch,
                        marks,
                        isBare: markColumn?.Metadata.ContainsKey(BareKey) == true
                    );
                }
                else
                {
                    cells[i] =
                        source!.Nulls is null || column.IsNullable
                            ? source
                            : column.Scalar.Wrap(column, source.Values, null);
                }
            }

            yield return new RowBuffer(columns, cells, batch.Start + batch.RowCount).Slice(batch.Start, batch.RowCount);
        }
    }

    private static bool Is(SchemaColumn column, string purpose) =>
        column.Metadata.GetValueOrDefault(MetadataKey) == purpose;

    private static ColumnBuffer Parse(ColumnBuffer? names, RowBatch batch, ColumnBuffer room, bool isBare)
    {
        var end = batch.Start + batch.RowCount;
        var cells = room.Values.Length < end ? Marks.Column.CreateBuffer(Math.Max(end, batch.Buffer.Capacity)) : room;
        var marks = cells.As<Mark>();
        marks[batch.Start..end].Clear();
        for (var row = batch.Start; names is not null && row < end; row++)
        {
            if (names.Format(row) is { Length: > 0 } name)
                marks[row] = Named(name) ?? throw Unknown(names, name);
        }

        // Such a file can be read only by AsChanges(), which would otherwise overrule what it says.
        if (isBare)
            marks[batch.Start..end].Replace(Mark.Missing, Mark.Left);

        return cells;
    }

    private static InvalidDataException Unknown(ColumnBuffer names, string name) =>
        new(
            TerminalText.Escape(
                $"Column '{names.Column.Name}' says who is there, and '{name}' is none of its words. Restore the file."
            )
        );
}
