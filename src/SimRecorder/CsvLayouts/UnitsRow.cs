using System.Text.RegularExpressions;

namespace SimRecorder;

/// <summary>Recognises a row of units: in brackets, or else the usual symbols.</summary>
internal static partial class UnitsRow
{
    private const string Symbol =
        "([pnuµμmcdhkMGT]?(m|g|s|l|L|mol|M|N|J|W|Wh|Pa|bar|V|A|Hz|eV|K|t|rad)"
        + "|°?[CF]|deg[CF]?|°|%|ppm|ppb|ha|min|h|hr|d|yr|y|a|sec|(second|minute|hour|day|week|month|year)s?|Å|1|-)"
        + @"(\^?-?[1-4]|[²³])?";

    [GeneratedRegex(@"^(\((?<unit>.*)\)|\[(?<unit>.*)\])\z", RegexOptions.ExplicitCapture)]
    private static partial Regex Bracketed { get; }

    [GeneratedRegex($@"^/?{Symbol}([/*.· ]{Symbol}){{0,4}}\z", RegexOptions.ExplicitCapture)]
    private static partial Regex Symbols { get; }

    public static bool Is(SampleRecord record, LayoutSample sample) =>
        record.Fields.Length <= sample.FieldCount
        && sample.StandsOut(record)
        && (IsBracketed(record) || HasOnlySymbols(record, sample));

    /// <summary>Numbers in brackets are no units, though a lone 1 among others is.</summary>
    public static bool IsBracketed(SampleRecord record) =>
        record.Fields.All(text => text is "" or "-" || Bracketed.IsMatch(text))
        && record.Fields.Zip(record.Kinds).Any(cell => cell.Second == CellKind.Name && cell.First != "-");

    /// <summary>Without its brackets, and empty if it says that there is none.</summary>
    public static string UnitOf(string cell)
    {
        var unit = Bracketed.Replace(cell, "${unit}").Trim();
        return unit is "-" or "1" ? "" : unit;
    }

    // One letter beside text, or dashes alone, may as well be the first row.
    private static bool HasOnlySymbols(SampleRecord record, LayoutSample sample)
    {
        var hasTextBeside = record
            .Fields.Zip(sample.ValueColumns)
            .Any(cell => !cell.Second && cell.First is not ("" or "-"));
        var isOneLetter = record.Fields is [[_]];
        return !hasTextBeside
            && !isOneLetter
            && record.Fields.All(text => text.Length == 0 || Symbols.IsMatch(text))
            && record.Fields.Any(text => UnitOf(text).Length > 0);
    }
}
