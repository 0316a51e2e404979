namespace SimRecorder;

/// <summary>The rows of some files with the same columns, one file after another.</summary>
internal sealed class ParquetSource(Schema schema, SourceFile[] files, bool isComplete) : RecordingSource(schema)
{
    public override bool IsComplete => isComplete;

    public override IEnumerable<string> Paths => Root is null ? files.Select(OwnerOf) : [Root];

    private string? Root { get; init; }

    /// <summary>The table that some files hold, without their marks among its rows.</summary>
    /// <inheritdoc cref="Of" path="/param"/>
    public static TableView Table(SourceFile[] files, bool isComplete, string? root = null)
    {
        // An experiment that was resumed may have older files without columns for marks.
        var alike = new List<List<SourceFile>>();
        foreach (var file in files)
        {
            if (
                alike is []
                || (StoredMarks.ColumnIn(file.Schema) is null) != (StoredMarks.ColumnIn(alike[^1][0].Schema) is null)
            )
            {
                alike.Add([]);
            }

            alike[^1].Add(file);
        }

        if (alike.Count > 1)
            CheckSameColumns(files, StoredMarks.Recorded);
        var parts = alike.ConvertAll(part =>
        {
            var marks = part.TrueForAll(file => file.Marks is not null) ? part.Sum(file => file.Marks) : null;
            var rows = Of([.. part], isComplete, root);
            var isForeign = part.TrueForAll(file => file.IsForeign);
            return new TableView(isForeign ? MarkedSource.OfForeignFile(rows) : MarkedSource.OfFile(rows, marks));
        });
        return parts is [var only] ? only : new TableView(new ChainedSource([.. parts]));
    }

    /// <summary>Their rows as they are stored.</summary>
    /// <param name="files">At least one.</param>
    /// <param name="isComplete">False if more files are to come.</param>
    /// <param name="root">The folder, if they are partitioned into its subfolders.</param>
    public static ParquetSource Of(SourceFile[] files, bool isComplete, string? root = null)
    {
        CheckSameColumns(files, schema => schema);
        var own = files[0].Schema;
        var keys = files[0].Partition?.Schema.Columns.Where(key => !own.Has(key.Name)) ?? [];
        var schema = new Schema([.. own.Columns.Select(NullableIfAnyIs), .. keys]);
        return new ParquetSource(schema, files, isComplete && Array.TrueForAll(files, file => file.IsComplete))
        {
            Root = root,
        };

        SchemaColumn NullableIfAnyIs(SchemaColumn column, int index)
        {
            var isNullable = Array.Exists(files, file => file.Schema.Columns[index].IsNullable);
            return new SchemaColumn(column.Name, column.Type, column.Role, column.Label, isNullable, column.Levels)
            {
                Metadata = column.Metadata,
            };
        }
    }

    public override long CountRows() => files.Sum(file => file.RowCount);

    public override IEnumerable<RowBatch> ReadBatches(Schema columns) =>
        TableScan.Read(WithRows(files).Select(RowGroups.All), columns);

    public override IEnumerable<RowBatch> ReadEnd(Schema columns, int rows)
    {
        var last = files.Skip(TableEnd.FirstPart(files, file => file.RowCount, rows));
        return TableScan.Read(WithRows(last).Select(file => RowGroups.Last(file, rows)), columns);
    }

    internal override IEnumerable<RowBatch> ReadNear(Schema columns, ValueRange range) =>
        TableScan.Read(RowGroups.Near(WithRows(files), range), columns);

    internal override IEnumerable<RowBatch> ReadFrom(Schema columns, long first)
    {
        var (part, inFile) = LaterRows.Find(files, file => file.RowCount, first);
        if (part == files.Length)
            return [];
        var (group, inGroup) = LaterRows.Find(files[part].GroupRows, rows => rows, inFile);
        var begun = new RowGroups(files[part], RowGroups.All(files[part]).Numbers[group..]);
        var later = WithRows(files.Skip(part + 1)).Select(RowGroups.All);
        return LaterRows.Skip(TableScan.Read(later.Prepend(begun), columns), inGroup);
    }

    private static string OwnerOf(SourceFile file) =>
        PartFolder.IsPart(file.Path) ? Path.GetDirectoryName(file.Path)! : file.Path;

    // An empty part may since have been replaced by the recorder that is still running.
    private static IEnumerable<SourceFile> WithRows(IEnumerable<SourceFile> files) =>
        files.Where(file => file.RowCount > 0);

    private static void CheckSameColumns(SourceFile[] files, Func<Schema, Schema> compared)
    {
        var first = files[0];
        var odd = Array.Find(files, file => !Shape(compared(file.Schema)).SequenceEqual(Shape(compared(first.Schema))));
        if (odd is not null)
        {
            throw FileErrors.CannotRead(
                odd.Path,
                $"its columns ({odd.Schema}) are not those of '{Path.GetFileName(first.Path)}' ({first.Schema}). "
                    + "Open the files one by one."
            );
        }
    }

    private static IEnumerable<(string, Type)> Shape(Schema schema) =>
        schema.Columns.Select(column => (column.Name, column.Type));
}
