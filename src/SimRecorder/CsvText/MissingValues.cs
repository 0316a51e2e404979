using System.Globalization;

namespace SimRecorder;

/// <summary>The words that stand for a missing value.</summary>
internal sealed class MissingValues(IReadOnlyList<string> words)
{
    public static readonly IReadOnlyList<string> UsualWords = ["NA", "N/A", "n/a", "#N/A", "NULL", "null"];
    public static readonly MissingValues None = new([]);

    // From Julia, Python, R and C. Among text they may mean themselves.
    private static readonly string[] WordsAmongValues =
    [
        "missing",
        "nothing",
        "None",
        "<NA>",
        "NaT",
        "NA_real_",
        "NA_integer_",
        "(null)",
    ];

    private readonly string[] _words = [.. words];

    /// <summary>Whether some word, such as -999, could be taken for a value.</summary>
    public bool HasNumbers { get; } = words.Any(word => double.TryParse(word, CultureInfo.InvariantCulture, out _));

    /// <summary>Those of a column of text.</summary>
    public static MissingValues InText(CsvReadOptions options) => new(options.MissingValues);

    /// <summary>Those of a column of any other type.</summary>
    public static MissingValues AmongValues(CsvReadOptions options) =>
        new(
            ReferenceEquals(options.MissingValues, UsualWords)
                ? [.. UsualWords, .. WordsAmongValues]
                : options.MissingValues
        );

    public bool Contains(ReadOnlySpan<char> text)
    {
        foreach (var word in _words)
        {
            if (text.SequenceEqual(word))
                return true;
        }

        return false;
    }
}
