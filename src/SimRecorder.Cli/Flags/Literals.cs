using System.Globalization;
using System.Text;

namespace SimRecorder.Cli;

/// <summary>Spells values as C#.</summary>
internal static class Literals
{
    public static string Of(object? value) =>
        value switch
        {
            null => "null",
            string text => Quoted(text, '"'),
            char letter => Quoted(letter.ToString(), '\''),
            bool flag => flag ? "true" : "false",
            double real when !double.IsFinite(real) => $"double.{NameOf(real)}",
            float real when !float.IsFinite(real) => $"float.{NameOf(real)}",
            double real => Math.Abs(real) < int.MaxValue ? Invariant(real) : Invariant(real) + "d",
            float real => Invariant(real) + "f",
            decimal exact => Invariant(exact) + "m",
            Enum level => $"{level.GetType().Name}.{level}",
            Encoding encoding => $"System.Text.Encoding.GetEncoding({Of(encoding.WebName)})",
            IEnumerable<string> texts => $"[{List(texts)}]",
            DateTime time => Parsed(time, "yyyy-MM-ddTHH:mm:ss.FFFFFFF"),
            DateTimeOffset or DateOnly or TimeOnly => Parsed((IFormattable)value, "O"),
            TimeSpan or Guid or Half or Int128 or UInt128 => Parsed((IFormattable)value, format: null),
            _ => Invariant((IFormattable)value),
        };

    public static string List(IEnumerable<object?> values) => string.Join(", ", values.Select(Of));

    private static string Invariant(IFormattable value) => value.ToString(null, CultureInfo.InvariantCulture);

    private static string Parsed(IFormattable value, string? format) =>
        $"{value.GetType().Name}.Parse({Of(value.ToString(format, CultureInfo.InvariantCulture))})";

    private static string NameOf(double real) =>
        real switch
        {
            > 0 => nameof(double.PositiveInfinity),
            < 0 => nameof(double.NegativeInfinity),
            _ => nameof(double.NaN),
        };

    // The escapes for a terminal are those of C#.
    private static string Quoted(string text, char quote) =>
        quote + TerminalText.Escape(text.Replace(@"\", @"\\").Replace($"{quote}", $@"\{quote}")) + quote;
}
