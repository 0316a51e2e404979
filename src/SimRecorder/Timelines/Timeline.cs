namespace SimRecorder;

/// <summary>What a table knows of its time besides its rows: how long they hold, and when each run ends.</summary>
/// <param name="Kind">That of its runs, or of the first if they differ.</param>
/// <param name="RunOf">Given a value of the <see cref="RunColumn"/>, or <see cref="OnlyRun"/>.</param>
internal sealed record Timeline(RowKind Kind, Func<string, RunTimeline> RunOf)
{
    public const string OnlyRun = "";

    public Timeline(RunTimeline only)
        : this(only.Kind, _ => only) { }

    public static Timeline Unsaid { get; } = new(RunTimeline.Unsaid);

    /// <summary>The column on whose axis the times of the runs are.</summary>
    public string? Time { get; init; }

    /// <summary>How that clock stands to UTC, if it has dates and the rows may not show it.</summary>
    public ClockZone? Zone { get; init; }

    /// <summary>The columns that a mark or an <see cref="Absence"/> names.</summary>
    public string[] Keys { get; init; } = [];

    /// <summary>Null for a table of one run.</summary>
    public string? RunColumn { get; init; }

    public IEnumerable<string> RunIds { get; init; } = [OnlyRun];

    /// <summary>The columns that the replicates of an experiment share.</summary>
    public string[] Parameters { get; init; } = [];

    /// <summary>
    /// For an aggregate, those of its groups in which two rows must differ to be of other runs, or other keys. Null if
    /// it was made of neither.
    /// </summary>
    public string[]? Units { get; init; }

    /// <summary>Columns besides the keys that are the same in all rows of a series.</summary>
    public string[] Fixed { get; init; } = [];

    /// <summary>Those of them that are the same in all rows of a run.</summary>
    public string[] OfRun { get; init; } = [];

    /// <summary>
    /// Gives those cells of some runs, and among them all that have no rows. Null if it knows of none.
    /// </summary>
    public Func<RowBuffer>? RowlessRuns { get; init; }

    /// <summary>The columns that <c>OnChange</c> did not watch, whose rows say nothing of the time between.</summary>
    public string[] Unwatched { get; init; } = [];

    /// <summary>For a recorder that is still open, the marks that it would write if it were closed now.</summary>
    public RowBuffer? PendingMarks { get; init; }

    /// <summary>
    /// The columns that filters have tested. Those of a test of whole rows are known once it has run.
    /// </summary>
    public IEnumerable<string> FilteredBy { get; init; } = [];

    /// <summary>A key that has been left out, so that series can no longer be told apart.</summary>
    public string? LostKey { get; init; }

    /// <summary>Gives the runs from a list. Any other does not say.</summary>
    public Timeline WithRuns(IReadOnlyDictionary<string, RunTimeline> runs) =>
        this with
        {
            RunIds = runs.Keys,
            RunOf = id => runs.GetValueOrDefault(id, RunTimeline.Unsaid),
        };

    public Timeline WithRun(string id, RunTimeline run) =>
        this with
        {
            RunIds = [id],
            RunOf = asked => asked == id ? run : RunTimeline.Unsaid,
        };

    public Timeline WithEachRun(Func<RunTimeline, RunTimeline> change)
    {
        // Not through this, which would keep all that it refers to alive.
        var runOf = RunOf;
        return this with { RunOf = id => change(runOf(id)) };
    }

    public Timeline WithoutTimes() => WithEachRun(run => run.WithoutTimes()) with { Time = null, Zone = null };

    /// <summary>That of a file which the recorder is ahead of, and which so ends at its last row.</summary>
    public Timeline WithoutEnd() => WithEachRun(run => run with { End = null });

    /// <summary>That of a table whose file was not closed.</summary>
    public Timeline Opened() => RunColumn is null ? WithEachRun(run => run with { IsOpen = true }) : this;

    /// <summary>Whether a column is the same in all rows of a run.</summary>
    public bool IsOfRun(string column) => column == RunColumn || OfRun.Contains(column);

    /// <summary>That of a table with only some of the columns, or with other roles.</summary>
    public Timeline For(Schema schema)
    {
        var keepsTime = Time is null || (schema.Has(Time) && (schema.Time?.Name ?? Time) == Time);
        return keepsTime ? this : WithoutTimes();
    }

    /// <summary>That of several tables, one after another.</summary>
    public static Timeline Concat(IReadOnlyList<Timeline> parts)
    {
        var model = parts.FirstOrDefault(part => part.Time is not null) ?? parts[^1];
        var hasRuns = parts.All(part => part.RunColumn == model.RunColumn || part.Time is null);
        var zone = parts.Select(part => part.Zone).FirstOrDefault(zone => zone is not null);
        var runs = new Dictionary<string, RunTimeline>();
        foreach (var part in parts)
        {
            var isAlike = part.Time is null || (part.Time == model.Time && part.Keys.SequenceEqual(model.Keys));
            var hasOtherZone = part.Zone?.Local?.Id != zone?.Local?.Id;
            foreach (var id in part.RunIds)
            {
                var run = part.RunOf(id);
                run = isAlike && !hasOtherZone ? run : run.WithoutTimes(Flaw.Mixed);
                run = run.With(hasRuns ? Flaw.None : Flaw.Mixed);
                runs[id] = runs.TryGetValue(id, out var before) ? before.FollowedBy(run) : run;
            }
        }

        return model.WithRuns(runs) with
        {
            Kind = model.RunColumn is null ? runs.GetValueOrDefault(OnlyRun, RunTimeline.Unsaid).Kind : model.Kind,
            Zone = zone,
            Unwatched = [.. parts.SelectMany(part => part.Unwatched).Distinct()],
            FilteredBy = [.. parts.SelectMany(part => part.FilteredBy).Distinct()],
            LostKey = parts.Select(part => part.LostKey).FirstOrDefault(key => key is not null),
        };
    }
}
