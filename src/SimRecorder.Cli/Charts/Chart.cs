namespace SimRecorder.Cli;

/// <summary>What the page draws. It only places these numbers, and computes none.</summary>
/// <param name="Kind">Names the page's function that draws it.</param>
/// <param name="Title">Says what the numbers are.</param>
internal record Chart(string Kind, string Title)
{
    public Axis? X { get; init; }

    public Axis? Y { get; init; }

    public IReadOnlyList<Series>? Series { get; init; }

    /// <summary>Whether a unit across is as long as a unit up.</summary>
    public bool IsSpace { get; private init; }

    public bool StartsAtTop { get; private init; }

    /// <summary>The same, laid out as suits the columns along its sides.</summary>
    public Chart On(SchemaColumn x, SchemaColumn y) =>
        this with
        {
            IsSpace = Guesses.Place([x, y]) is not null,
            StartsAtTop = Guesses.CountsDown(y),
        };
}

/// <summary>One curve, one colour of bars or of points, and so on.</summary>
/// <param name="Name">Null if it is the only one.</param>
/// <param name="Values">For each thing that is known of its points, a list with a value per point.</param>
internal sealed record Series(string? Name, Dictionary<string, object?[]> Values)
{
    private const int LongestName = 100;

    /// <summary>A series for each group of rows, in the order of their keys.</summary>
    /// <param name="table">In memory.</param>
    /// <param name="by">The columns that make the groups.</param>
    /// <param name="values">Lists with a value per row.</param>
    public static List<Series> Of(Recording table, IReadOnlyList<string> by, Dictionary<string, object?[]> values)
    {
        var rows = table.View.Load();
        var groups = new GroupIndex(rows.Schema, by);
        var members = groups
            .GroupsOf(rows, 0, rows.Capacity)
            .ToArray()
            .Index()
            .GroupBy(row => row.Item, row => row.Index);
        var labels = new GroupLabels(groups);
        return [.. members.OrderBy(group => group.Key, labels.Order).Select(SeriesOf)];

        Series SeriesOf(IGrouping<int, int> group) =>
            new(
                labels.Of(group.Key) is { } name ? GroupLabels.Shortened(name, LongestName) : null,
                values.ToDictionary(list => list.Key, list => group.Select(row => list.Value[row]).ToArray())
            );
    }
}
