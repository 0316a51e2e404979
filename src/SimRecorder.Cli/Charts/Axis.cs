using System.Globalization;

namespace SimRecorder.Cli;

/// <summary>What lies along one side of a chart.</summary>
internal sealed record Axis(string Title)
{
    public const int MostNames = 200;
    private const int LongestTitle = 80;

    public bool IsDate { get; init; }

    /// <summary>Whether its thousands are not to be grouped, as they may be years.</summary>
    public bool IsTime { get; init; }

    /// <summary>Whether a tick between two whole numbers would mean nothing.</summary>
    public bool IsWhole { get; init; }

    /// <summary>For values that have no scale, those at 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>
    /// The least and the greatest value that it must have room for, if not just those that are shown.
    /// </summary>
    public double[]? Range { get; init; }

    public static Axis Of(SchemaColumn column) =>
        new(TitleOf(column))
        {
            IsTime = column.Role == ColumnRole.Time,
            IsDate = Cells.IsDate(column.Type),
            IsWhole = column.IsNumeric && column.Arithmetic.IsWhole,
        };

    /// <summary>The axis for a column of any type, and each row's place on it.</summary>
    /// <param name="table">In memory.</param>
    /// <param name="column">The position of that column.</param>
    /// <param name="source">The column that it was made of, which has its name and its levels.</param>
    /// <exception cref="InvalidOperationException">It has no scale, and too many values.</exception>
    public static (Axis Axis, object?[] Places) Along(Recording table, int column, SchemaColumn source)
    {
        if (Form.Suits(table.Schema.Columns[column], Accepts.Scales))
            return (Of(source), Places(table, column));
        var (names, codes) = States(table, column, source.Name, known: source.Levels ?? [], MostNames);
        return (new(TitleOf(source)) { Names = names }, [.. codes.Cast<object?>()]);
    }

    /// <summary>The names of a column's values in their order, and each row's place among them.</summary>
    /// <param name="table">In memory.</param>
    /// <param name="column">The position of that column.</param>
    /// <param name="name">What to call it in a message.</param>
    /// <param name="known">Names to list if there is room, also those that no row has.</param>
    /// <param name="most">How many there is room for.</param>
    /// <exception cref="InvalidOperationException">The rows have more.</exception>
    public static (List<string> Names, int[] Codes) States(
        Recording table,
        int column,
        string name,
        IEnumerable<string> known,
        int most
    )
    {
        var rows = table.Select(table.Schema.Columns[column].Name).View.Load();
        var found = new Categories(rows, rows.Schema.Columns[0]);
        if (found.Names.Count > most)
            throw TooMany(name, most);

        // Two long names may be shortened to the same.
        List<string> all = [.. known.Select(TerminalText.Escape).Union(found.Names)];
        var isListed = all.Count <= most && found.Names.Distinct().Count() == found.Names.Count;
        var codes = found.Names.Select((state, place) => isListed ? all.IndexOf(state) : place).ToList();
        return (
            isListed ? all : found.Names,
            [.. Enumerable.Range(0, rows.Capacity).Select(row => codes[found.PlaceOf(row)])]
        );
    }

    public static InvalidOperationException TooMany(string column, int most) =>
        new(
            TerminalText.Escape(
                $"'{column}' has more than {most} values here. Choose another column, or filter the rows."
            )
        );

    /// <summary>Numbers, or dates as text. Null for what cannot be drawn.</summary>
    public static object?[] Places(Recording table, int column) => Array.ConvertAll(table.Boxed(column), PlaceOf);

    public static object? PlaceOf(object? cell) =>
        cell switch
        {
            DateOnly date => date.ToString("O"),
            DateTimeOffset time => PlaceOf(time.UtcDateTime),
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
            _ => cell.ToNumber() is { } number && double.IsFinite(number) ? number : null,
        };

    public static string TitleOf(SchemaColumn column)
    {
        var unit =
            column.Type == typeof(TimeSpan) ? " (s)"
            : column.Type == typeof(TimeOnly) ? " (h)"
            : column.Type == typeof(DateTimeOffset) ? " (UTC)"
            : "";
        return GroupLabels.Shortened(column.Title, LongestTitle) + unit;
    }
}
