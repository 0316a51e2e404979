using System.Globalization;

namespace SimRecorder.Cli;

/// <summary>Between cells, what users type, and where a chart puts them.</summary>
internal static class Cells
{
    public static bool IsDate(Type type) =>
        type == typeof(DateTime) || type == typeof(DateTimeOffset) || type == typeof(DateOnly);

    public static object?[] Boxed(this Recording table, int column) =>
        table.Column<object?>(table.Schema.Columns[column].Name);

    /// <summary>Durations in seconds, and times of day in hours.</summary>
    public static double? ToNumber(this object? cell) =>
        cell switch
        {
            null => null,
            TimeSpan duration => duration.TotalSeconds,
            TimeOnly time => time.ToTimeSpan().TotalHours,
            IConvertible number and not float => number.ToDouble(CultureInfo.InvariantCulture),
            _ => GivenValue.Of(cell, nameof(cell)).Real,
        };

    /// <summary>As CSV spells it.</summary>
    public static string Spelled(object cell) => GivenValue.Of(cell, nameof(cell)).Text;

    /// <summary>A time for the libraries, from its place on a chart's axis.</summary>
    /// <exception cref="ArgumentException">It is none.</exception>
    public static object ParsePlace(SchemaColumn column, string text)
    {
        if (IsDate(column.Type))
            return ParseDate(column, text);
        if (column.IsNumeric && long.TryParse(text, CultureInfo.InvariantCulture, out var whole))
            return whole;
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        if (isNumber && double.IsFinite(number))
            return AtPlace(column, number);
        return (column.IsNumeric ? null : column.Scalar.Parse(text)) ?? throw Misfit(column, text, "number");
    }

    /// <summary>A time that is before all of a clock's, or after them all.</summary>
    public static object Extreme(SchemaColumn column, bool isGreatest)
    {
        if (IsDate(column.Type))
            return OfType(column.Type, isGreatest ? DateTime.MaxValue : DateTime.MinValue);
        return AtPlace(column, isGreatest ? double.PositiveInfinity : double.NegativeInfinity);
    }

    /// <summary>How many distinct values some columns have together, or null if that is more than a limit.</summary>
    public static int? CountDistinct(this Recording table, IReadOnlyList<string> columns, int most)
    {
        var needed = table.Select(columns);
        var index = new GroupIndex(needed.Schema, columns);
        foreach (var batch in needed.ReadBatches())
        {
            index.GroupsOf(batch);
            if (index.Count > most)
                return null;
        }

        return index.Count;
    }

    // Only with its year first, which leaves no doubt of the day and the month.
    private static object ParseDate(SchemaColumn column, string text)
    {
        const DateTimeStyles InUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        if (text is [_, _, _, _, '-', ..] && DateTime.TryParse(text, CultureInfo.InvariantCulture, InUtc, out var time))
            return OfType(column.Type, time);
        throw Misfit(column, text, "date such as 2024-02-29 18:30");
    }

    private static object AtPlace(SchemaColumn column, double place)
    {
        if (column.Type == typeof(TimeSpan))
            return new TimeSpan(long.CreateSaturating(Math.Round(place * TimeSpan.TicksPerSecond)));
        if (column.Type != typeof(TimeOnly))
            return place;
        return new TimeOnly((long)Math.Clamp(Math.Round(place * TimeSpan.TicksPerHour), 0, TimeOnly.MaxValue.Ticks));
    }

    private static object OfType(Type type, DateTime time)
    {
        if (type == typeof(DateOnly))
            return DateOnly.FromDateTime(time);
        if (type == typeof(DateTimeOffset))
            return new DateTimeOffset(time.Ticks, TimeSpan.Zero);
        return time;
    }

    private static ArgumentException Misfit(SchemaColumn column, string text, string wanted) =>
        new(TerminalText.Escape($"'{text}' is no value of '{column.Name}'. Type a {wanted}."));
}
