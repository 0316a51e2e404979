namespace SimRecorder;

/// <summary>Makes one table of the partitions of a folder, in the order of their keys, which become columns.</summary>
internal static class PartitionedTable
{
    private static readonly Type[] KeyTypes = [typeof(long), typeof(double), typeof(bool), typeof(DateOnly)];

    public static TableView Open(PartitionFolders folders, IReadOnlyList<string> columns)
    {
        var choice = new ColumnChoice(columns, folders.Keys);
        var sets = folders.Leaves.ConvertAll(leaf => FileSet.Open(leaf.Path, choice));

        // Rows that a time and keys tell apart may come again in each partition.
        var first = sets[0].Files[0];
        var role = first.Schema.RowIdentity.Length > 0 ? ColumnRole.Key : ColumnRole.Value;
        var keys = ReadKeys(folders, role);
        var files = InOrder(keys).SelectMany(leaf => FilesOf(sets[leaf], keys.Gather([leaf]), first));

        var source = ParquetSource.Table([.. files], sets.TrueForAll(set => set.IsComplete), folders.Root);
        var table = columns.Count == 0 ? source : source.Select(columns);
        var timeline = TimelineOf(sets, first.Schema);
        var lostKey = source.Schema.KeyNames.FirstOrDefault(key => !table.Schema.Has(key));
        return table.With(timeline with { LostKey = timeline.LostKey ?? lostKey });
    }

    private static IEnumerable<SourceFile> FilesOf(FileSet set, RowBuffer keys, SourceFile first) =>
        set.Files.Select(file => file.SharingSchemaWith(first) with { Partition = keys });

    private static IEnumerable<int> InOrder(RowBuffer keys)
    {
        int[] all = [.. Enumerable.Range(0, keys.Columns.Length)];
        return Enumerable
            .Range(0, keys.Capacity)
            .Order(Comparer<int>.Create((left, right) => keys.Compare(all, left, right)));
    }

    // One timeline serves all the partitions only if each has the same.
    private static Timeline TimelineOf(List<FileSet> sets, Schema schema)
    {
        var timelines = sets.ConvertAll(set => set.Timeline);
        var areAlike = timelines.DistinctBy(timeline => TimelineJson.Write(timeline, schema)).Count() == 1;
        if (areAlike)
            return timelines[0];
        var whole = Timeline.Concat(timelines);
        var areOwnRuns =
            whole.RunColumn is not null && whole.RunIds.Count() == timelines.Sum(each => each.RunIds.Count());
        return areOwnRuns ? whole : whole.WithEachRun(run => run.With(Flaw.Mixed));
    }

    private static RowBuffer ReadKeys(PartitionFolders folders, ColumnRole role)
    {
        var cells = folders
            .Keys.Select((key, i) => ReadKey(key, role, folders.Leaves.ConvertAll(leaf => leaf.Texts[i])))
            .ToArray();
        return new RowBuffer(new Schema(cells.Select(key => key.Column)), cells, folders.Leaves.Count);
    }

    private static ColumnBuffer ReadKey(string name, ColumnRole role, List<string?> texts)
    {
        var hasNulls = texts.Contains(null);
        foreach (var type in KeyTypes)
        {
            var cells = new SchemaColumn(name, type, role, isNullable: hasNulls).CreateBuffer(texts.Count);
            if (TryFill(cells, texts))
                return cells;
        }

        return new TextBuffer(new SchemaColumn(name, typeof(string), role), [.. texts]);
    }

    // A type must keep the partitions apart: 1.1 and 1.10 may be versions, and 007 a code.
    private static bool TryFill(ColumnBuffer cells, List<string?> texts)
    {
        foreach (var (row, text) in texts.Index())
        {
            if (text is null)
                cells.Fill(ScalarValue.Null, row, 1);
            else if ((cells.Column.IsNumeric && !IsNumber(text)) || !cells.Column.Scalar.TryParse(text, cells, row))
                return false;
        }

        return Enumerable.Range(0, texts.Count).DistinctBy(cells.Box).Count() == texts.Distinct().Count();
    }

    private static bool IsNumber(string text) =>
        NumberSpelling.Classify(text, '.') is NumberKind.Integer or NumberKind.Real;
}
