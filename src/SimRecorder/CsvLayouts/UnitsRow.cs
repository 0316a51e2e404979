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

    public static bool Is(SampleRecord record, LayoutSample sample)
    {
        // Among aligned columns, a few words may be anything but a few brackets.
        var mayBeShort = !sample.Layout.SplitsWords || IsBracketed(record);
        var fits =
            record.Fields.Length == sample.FieldCount || (mayBeShort && record.Fields.Length < sample.FieldCount);
        var hasKnownUnit = record.Fields.Any(text => Bracketed.IsMatch(text) && IsSurelyUnit(UnitOf(text)));
        return fits
            && sample.StandsOut(record)
            && ((IsBracketed(record) && hasKnownUnit) || HasOnlySymbols(record, sample));
    }

    /// <summary>For a comment without its mark, which cannot be a row.</summary>
    public static bool IsInComment(SampleRecord record, LayoutSample sample) =>
        record.Fields.Length == sample.FieldCount && (IsBracketed(record) || Is(record, sample));

    /// <summary>Whether it has brackets or dashes wherever the rows have values.</summary>
    public static bool MayBe(SampleRecord record, LayoutSample sample) =>
        sample.StandsOut(record)
        && IsBracketedOrBlank(record.Fields.Where((_, field) => sample.ValueColumns.ElementAtOrDefault(field)));

    /// <summary>Numbers in brackets are no units, though a lone 1 among others is.</summary>
    public static bool IsBracketed(SampleRecord record) =>
        IsBracketedOrBlank(record.Fields)
        && record.Fields.Zip(record.Kinds).Any(cell => cell.Second == CellKind.Name && cell.First != "-");

    /// <summary>Without its brackets, and empty if it says that there is none.</summary>
    public static string UnitOf(string cell)
    {
        var unit = Bracketed.Replace(cell, "${unit}").Trim();
        return unit is "-" or "1" ? "" : unit;
    }

    private static bool IsBracketedOrBlank(IEnumerable<string> cells) =>
        cells.All(text => text is "" or "-" || Bracketed.IsMatch(text));

    // Not so a word such as (none).
    private static bool IsSurelyUnit(string unit) =>
        unit.Length == 0 || Symbols.IsMatch(unit) || unit.AsSpan().ContainsAny("/^%°");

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
