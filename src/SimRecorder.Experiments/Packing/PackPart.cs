namespace SimRecorder;

/// <summary>Finished runs that go into a pack together: one from memory or its own files, or those of a pack.</summary>
/// <param name="Runs">In the order of their rows.</param>
/// <param name="Tables">All that any of them wrote.</param>
internal sealed record PackPart(PackedRun[] Runs, TablePart[] Tables)
{
    /// <summary>The pack that they are in now, if any.</summary>
    public Pack? Source { get; init; }

    /// <summary>Whether they have files, which the new pack will replace.</summary>
    public bool IsStored { get; init; }

    public long Bytes { get; } = Tables.Sum(table => table.Bytes);
}

/// <summary>The rows that the runs of a <see cref="PackPart"/> have in one table.</summary>
/// <param name="Name">That of the table.</param>
/// <param name="Schema">Begins with the columns of the plan.</param>
/// <param name="Timeline">Has each run that wrote the table.</param>
/// <param name="Rows">For each run, how many it wrote, or null if it has no such table.</param>
/// <param name="Read">Gives them, with the help of a builder for the schema.</param>
internal sealed record TablePart(
    string Name,
    Schema Schema,
    Timeline Timeline,
    long?[] Rows,
    Func<BatchBuilder, IEnumerable<RowBatch>> Read
)
{
    // About what each takes in a footer.
    private const int CharactersPerRun = 200;
    private const int CharactersPerTime = 70;

    /// <summary>What they take now, in memory or in a file.</summary>
    public required long Bytes { get; init; }

    /// <summary>For each run, how many of its rows are marks.</summary>
    public required long[] Marks { get; init; }

    /// <summary>Null without a column of decimals.</summary>
    public required int? DecimalScale { get; init; }

    public long TimelineCharacters => Timeline.RunIds.Sum(id => CharactersOf(Timeline.RunOf(id)));

    /// <summary>
    /// Whether one file can hold both. A manifest takes two enums with the same members for one type.
    /// </summary>
    public bool IsStoredLike(TablePart other) =>
        DecimalScale == other.DecimalScale
        && (
            Schema == other.Schema
            || Schema.Columns.Select(StorageOf).SequenceEqual(other.Schema.Columns.Select(StorageOf))
        );

    private static (Type, bool) StorageOf(SchemaColumn column) => (column.Type, column.IsNullable);

    // Times that are real numbers are stored one by one.
    private long CharactersOf(RunTimeline run)
    {
        var areWhole = Timeline.Time is null || TimeAxis.Of(Schema[Timeline.Time]) is not { Line.IsWhole: false };
        long Entries(TimeStretch stretch) => areWhole ? 1 : Math.Min(stretch.Count, RecordedTimes.MostStretches);
        var times = (run.Times?.Stretches.Sum(Entries) ?? 0) + (run.Censuses?.Stretches.Sum(Entries) ?? 0);
        var keys = run.Absences.Sum(away => away.Key.Sum(text => (long)(text?.Length ?? 0)));
        return CharactersPerRun + (CharactersPerTime * (times + run.Absences.Count)) + keys;
    }
}
