using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;

namespace SimRecorder.Cli;

/// <summary>The flag for one property of <see cref="CsvReadOptions"/>.</summary>
/// <param name="Property">Its name.</param>
/// <param name="Value">What the help calls the flag's value. Null for true or false.</param>
/// <param name="Help">What it means.</param>
internal sealed record CsvFlag(string Property, string? Value, string Help)
{
    public static IReadOnlyList<CsvFlag> All { get; } =
    [
        new(nameof(CsvReadOptions.Separator), "char", "The character between fields, or tab or space"),
        new(nameof(CsvReadOptions.Encoding), "name", "Such as utf-8, windows-1251 or shift_jis"),
        new(nameof(CsvReadOptions.HeaderLine), "line", "The line of the names, from 1, or 0 for none"),
        new(nameof(CsvReadOptions.HeaderRows), "rows", "How many rows the names take"),
        new(nameof(CsvReadOptions.HasUnitsRow), null, "Whether a row of units follows the names"),
        new(nameof(CsvReadOptions.HasRowNames), null, "Whether each row starts with its name, as R writes it"),
        new(nameof(CsvReadOptions.SkipLines), "lines", "How many lines at the top to ignore"),
        new(nameof(CsvReadOptions.CommentPrefixes), "text", "What comments start with, or '' for none; repeatable"),
        new(nameof(CsvReadOptions.FooterRows), "rows", "How many rows at the end are totals or notes"),
        new(nameof(CsvReadOptions.DecimalSeparator), "char", "A point or a comma"),
        new(nameof(CsvReadOptions.DayFirst), null, "Whether 01/02/2024 is in February"),
        new(nameof(CsvReadOptions.TwoDigitYearMax), "year", "The latest year that two digits stand for"),
        new(nameof(CsvReadOptions.AccountingNegatives), null, "Whether (12) and 12- are negative numbers"),
        new(nameof(CsvReadOptions.MissingValues), "text", "What stands for a missing value; repeatable"),
        new(nameof(CsvReadOptions.BlankLinesAreMissing), null, "Whether, in one column, a blank line is a value"),
        new(nameof(CsvReadOptions.TextColumns), "name", "A column to keep as text; repeatable"),
        new(nameof(CsvReadOptions.UndoFormulaGuard), null, "Whether '=1+1 loses its apostrophe; by default it does"),
        new(nameof(CsvReadOptions.UseTemporaryFile), null, "Whether a long file's cells may be kept on disk"),
    ];

    /// <summary>Such as <c>--header-line</c>.</summary>
    public string Name =>
        "-" + string.Concat(Property.Select(c => char.IsUpper(c) ? $"-{char.ToLowerInvariant(c)}" : $"{c}"));

    private Type Type => typeof(CsvReadOptions).GetProperty(Property)!.PropertyType;

    public Option CreateOption()
    {
        var type = Nullable.GetUnderlyingType(Type) ?? Type;
        if (type == typeof(bool))
            return new Option<bool>(Name) { Description = $"{Help} (true or false)" };
        if (type == typeof(IReadOnlyList<string>))
            return new Option<string[]>(Name) { Description = Help, HelpName = Value };
        return new Option<string>(Name) { Description = Help, HelpName = Value };
    }

    /// <summary>The value for the property, or null if the flag is not given.</summary>
    /// <exception cref="UsageException">It is not one.</exception>
    public object? ValueIn(ParseResult line)
    {
        if (line.GetResult(Name) is not OptionResult { Implicit: false })
            return null;
        var type = Nullable.GetUnderlyingType(Type) ?? Type;
        if (type == typeof(bool))
            return line.GetValue<bool>(Name);
        if (type == typeof(IReadOnlyList<string>))
            return Array.FindAll(line.GetRequiredValue<string[]>(Name), text => text != "");

        var text = line.GetRequiredValue<string>(Name);
        if (type == typeof(int))
            return int.TryParse(text, out var number) ? number : throw Wrong(text, "Pass a whole number.");
        return type == typeof(char) ? LetterOf(text) : EncodingOf(text);
    }

    public UsageException Wrong(object value, string fix) => new($"{Name} cannot be '{value}'. {fix}");

    private char LetterOf(string text) =>
        text switch
        {
            "tab" or @"\t" => '\t',
            "space" => ' ',
            [var letter] => letter,
            _ => throw Wrong(text, "Pass one character."),
        };

    private Encoding EncodingOf(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw Wrong(name, "Pass a name such as utf-8, windows-1251 or shift_jis.");
        }
    }
}
