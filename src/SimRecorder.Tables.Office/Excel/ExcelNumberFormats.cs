using System.Text.RegularExpressions;
using DocumentFormat.OpenXml.Spreadsheet;

namespace SimRecorder.Tables;

/// <summary>Numbers the format codes of a workbook, within what Excel can load.</summary>
internal sealed partial class ExcelNumberFormats
{
    private const uint FirstOwnId = 164;
    private const int MaxFormats = 206;
    private const int MaxLength = 255;
    private const int WidestInMessage = 30;

    // Footnote marks and units are part of a number's format. As text, the number would drop out of sums.
    private const string Fix = "or put them on a heading or in a column of their own.";

    private readonly Dictionary<string, uint> _ids = [];

    public NumberingFormats List { get; } = new();

    // Not an underscore, which Excel may read as the start of an escape, such as _x0041_.
    [GeneratedRegex("""(?:\\([^"\\_\p{Cs}])){2,}|\\.""")]
    private static partial Regex EscapedLetters { get; }

    /// <param name="code">Null for text.</param>
    /// <param name="padding">Characters to leave room for after the value, while there are formats to spare.</param>
    public uint IdOf(string? code, string padding)
    {
        var padded =
            (code ?? "@") + string.Concat(padding.Select(letter => char.IsSurrogate(letter) ? "_0" : $"_{letter}"));
        var canPad = padded.Length <= MaxLength && (_ids.Count < MaxFormats / 2 || _ids.ContainsKey(padded));
        if (padding.Length > 0 && canPad)
            return IdOf(padded);
        return code is null ? 0 : IdOf(code);
    }

    private uint IdOf(string code)
    {
        if (_ids.TryGetValue(code, out var id))
            return id;
        if (_ids.Count == MaxFormats)
        {
            throw new InvalidOperationException(
                $"Excel allows {MaxFormats} number formats in a workbook, and each different footnote mark or unit "
                    + $"on a number takes one. Use fewer, {Fix}"
            );
        }

        id = FirstOwnId + (uint)_ids.Count;
        List.Append(new NumberingFormat { NumberFormatId = id, FormatCode = Fitted(code) });
        _ids[code] = id;
        return id;
    }

    private static string Fitted(string code)
    {
        var fitted = code.Length <= MaxLength ? code : EscapedLetters.Replace(code, InQuotes);
        if (fitted.Length <= MaxLength)
            return fitted;
        var start = TerminalText.Truncate(TerminalText.Escape(fitted), WidestInMessage);
        throw new InvalidOperationException(
            $"Excel allows {MaxLength} characters in a number format, and '{start}' has {fitted.Length}. "
                + $"Shorten the footnote marks or units on that number, {Fix}"
        );
    }

    // Two quotes are shorter than a backslash for each letter.
    private static string InQuotes(Match escaped)
    {
        var letters = escaped.Groups[1].Captures;
        return letters.Count == 0 ? escaped.Value : $"\"{string.Concat(letters.Select(letter => letter.Value))}\"";
    }
}
