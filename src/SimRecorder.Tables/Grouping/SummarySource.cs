using System.Collections.Immutable;

namespace SimRecorder.Tables;

/// <summary>What every summary is made from.</summary>
internal sealed record SummarySource(Recording Data)
{
    public const string ChangesWarning =
        "These rows were recorded only on change, and each counts once however long it lasted. "
        + "For statistics over time, use Aggregate with TimeMean, TimeSd or TimeQuantile.";

    public Recording Data { get; } = Data ?? throw new ArgumentNullException(nameof(Data));

    public TableOptions Options
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Options));
    } = new();

    public bool IsSorted { get; init; } = true;

    /// <summary>Whether every column shows its unused levels.</summary>
    private bool ShowsAllUnused { get; init; }

    private ImmutableDictionary<string, Content> Labels { get; init; } = [];

    private ImmutableDictionary<string, LevelSpec> Levels { get; init; } = [];

    public SummarySource WithLabel(string column, Content label) =>
        this with
        {
            Labels = Labels.SetItem(Data.Schema[column].Name, Content.Of(label)),
        };

    public SummarySource WithLevelOrder<T>(string column, T[] levels)
    {
        ArgumentNullException.ThrowIfNull(levels);
        var typed = Array.ConvertAll(levels, level => LevelSpec.Typed(level, Data.Schema[column]));
        return WithLevels(column, spec => spec with { Order = typed });
    }

    public SummarySource WithLevelLabel(string column, object? level, Content label)
    {
        var typed = LevelSpec.Typed(level, Data.Schema[column]);
        return WithLevels(column, spec => spec with { Labels = [.. spec.Labels, (typed, Content.Of(label))] });
    }

    /// <param name="columns">None stands for all.</param>
    public SummarySource WithUnusedLevels(IReadOnlyList<string> columns) =>
        columns.Aggregate(this with { ShowsAllUnused = ShowsAllUnused || columns.Count == 0 }, (source, column) =>
            source.WithLevels(column, spec => spec with { ShowsUnused = true })
        );

    public SummarySource WithLevels(string column, Func<LevelSpec, LevelSpec> change)
    {
        var name = Data.Schema[column].Name;
        return this with { Levels = Levels.SetItem(name, change(LevelsOf(name))) };
    }

    public LevelSpec LevelsOf(string column)
    {
        var own = Levels.GetValueOrDefault(column, LevelSpec.Default);
        return ShowsAllUnused ? own with { ShowsUnused = true } : own;
    }

    /// <summary>A column's label for this table or in the schema, or null.</summary>
    public Content? Label(string column)
    {
        if (Labels.TryGetValue(column, out var own))
            return own;
        return Options.LabelOf(Data.Schema[column]) is { } inSchema ? Content.Of(inSchema) : null;
    }

    public Content Heading(string column) => Label(column) ?? column;

    /// <summary>
    /// The footnote for means, SDs or quantiles of these columns, if rows that are changes mislead them.
    /// </summary>
    public Content[] ChangesNote(IEnumerable<string> columns) =>
        Data.View.Timeline.Kind == RowKind.Changes && columns.Any(Data.View.IsState) ? [ChangesWarning] : [];

    /// <summary>The footnote for rows with a null in one of these columns, without its full stop.</summary>
    public string LeftOut(long rows, IEnumerable<string> columns)
    {
        var names = string.Join(" or ", columns.Select(Heading));
        return $"{Shown.Rows(rows)} with a missing {names} {(rows == 1 ? "is" : "are")} left out";
    }

    /// <summary>The columns as the schema spells them.</summary>
    public string[] Names(IEnumerable<string> columns) => [.. columns.Select(name => Data.Schema[name].Name)];

    /// <summary>The grouping variables, unless one is named twice.</summary>
    public static string[] CheckDistinct(string[] groups)
    {
        foreach (var (name, count) in groups.CountBy(name => name))
        {
            if (count > 1)
            {
                var message = TerminalText.Escape($"The table is grouped by '{name}' twice. Name it once.");
                throw new ArgumentException(message, nameof(groups));
            }
        }

        return groups;
    }
}
