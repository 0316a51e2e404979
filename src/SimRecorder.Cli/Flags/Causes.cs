using System.Text.RegularExpressions;

namespace SimRecorder.Cli;

/// <summary>Puts an error in one line, with flags where the libraries name their options.</summary>
internal static partial class Causes
{
    private static readonly Dictionary<string, string> InFlags = new(
        CsvFlag.All.Select(flag => KeyValuePair.Create(flag.Property, flag.Name))
    )
    {
        [" in CsvReadOptions"] = "",
        [" in CsvReadOptions:"] = "",
        ["In CsvReadOptions, set"] = "Set",
        ["SkipLines ="] = "--skip-lines",
        ["DayFirst = True"] = "--day-first true",
        ["DayFirst = False"] = "--day-first false",
        ["[\"#\"]"] = "'#'",
        ["[\"@\"]"] = "'@'",
        ["to []"] = "to ''",
        [" To have each row hold until its key's next all the same, call AsChanges()."] = "",
        ["Pass Open the names"] = "Pass --columns the names",
    };

    // Paths, names and cells are in quotes, and stay as they are.
    private static readonly Regex QuotedOrPhrase = new(
        @"(?<!\w)'.*?'(?!\w)|"
            + string.Join('|', InFlags.Keys.OrderByDescending(key => key.Length).Select(Regex.Escape))
    );

    [GeneratedRegex(@" \(Parameter '\w+'\)(\r?\nActual value was .*)?", RegexOptions.Singleline)]
    private static partial Regex ParameterNote { get; }

    /// <summary>Whether it is the input's doing or the user's, and not a fault of ours.</summary>
    public static bool IsExpected(Exception error) =>
        FileErrors.IsRefusal(error)
        || error is UsageException or InvalidDataException or ArgumentException or InvalidOperationException
        || error is OverflowException;

    public static string Of(Exception error)
    {
        if (error is OutOfMemoryException)
            return "There is not enough memory for that. Ask for fewer rows or columns.";
        var message = IsExpected(error) ? error.Message : $"{error.GetType().Name}: {error.Message}";
        message = ParameterNote.Replace(message, "");
        return TerminalText.Escape(
            QuotedOrPhrase.Replace(message, found => InFlags.GetValueOrDefault(found.Value, found.Value))
        );
    }
}
