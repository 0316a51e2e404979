using System.Globalization;

namespace SimRecorder.Tables;

/// <summary>What a builder was told about the levels of one column. They are in the column's own type.</summary>
internal sealed record LevelSpec
{
    public static LevelSpec Default { get; } = new();

    /// <summary>The levels that come first.</summary>
    public object?[] Order { get; init; } = [];

    /// <summary>A level that comes before all, and must occur.</summary>
    public object? Leader { get; init; }

    public (object? Level, Content Label)[] Labels { get; init; } = [];

    public bool ShowsUnused { get; init; }

    /// <summary>A user's value as the column would hold it: an enum may be named, and 3 may stand for 3.0.</summary>
    /// <exception cref="ArgumentException">The column cannot hold it.</exception>
    public static object? Typed(object? level, SchemaColumn column)
    {
        if (level is null || level.GetType() == column.Type)
            return level;
        if (Converted(level, column) is { } converted)
            return converted;

        var choices = column.Levels is { } declared ? $"one of {NameHints.List(declared)}" : "a value of that type";
        var message = $"'{level}' cannot be a level of {column.Name}: {column.Holds}. Pass {choices}.";
        throw new ArgumentException(TerminalText.Escape(message), nameof(level));
    }

    /// <summary>Those that the column could have, by its type, its schema or the order given.</summary>
    public IEnumerable<object?> Declared(SchemaColumn column)
    {
        IEnumerable<object?> own = column.Type == typeof(bool) ? [false, true] : column.Levels ?? [];
        return Order.Concat(own.Select(level => Typed(level, column))).Where(level => level is not null).Distinct();
    }

    private static object? Converted(object level, SchemaColumn column)
    {
        var text = Convert.ToString(level, CultureInfo.InvariantCulture);
        if (column.Type == typeof(string))
            return text;
        if (column.Type.IsEnum)
            return Enum.TryParse(column.Type, text, out var named) ? named : null;

        try
        {
            var converted = Convert.ChangeType(level, column.Type, CultureInfo.InvariantCulture);
            var isSame = string.Equals(
                Convert.ToString(converted, CultureInfo.InvariantCulture),
                text,
                StringComparison.OrdinalIgnoreCase
            );
            return isSame ? converted : null;
        }
        catch (Exception error) when (error is InvalidCastException or FormatException or OverflowException)
        {
            return null;
        }
    }
}
