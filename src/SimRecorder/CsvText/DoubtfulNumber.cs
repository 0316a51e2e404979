using System.Text.RegularExpressions;

namespace SimRecorder;

/// <summary>A cell that is a number only if the rest of its column agrees.</summary>
/// <param name="Plain">The number as it is usually written, with whichever decimal mark it had.</param>
/// <param name="IsAccounting">
/// True for a negative such as (12) or 12-. False for 12%, and for 1.5-100, as Fortran writes an exponent of three
/// digits.
/// </param>
internal readonly partial record struct DoubtfulNumber(string Plain, bool IsAccounting)
{
    [GeneratedRegex(
        @"^([(（]\s*(?<size>[\d.,][^()]*?)\s*[)）]|(?<size>[\d.,].*?)[-\u2212－])\z",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Negative { get; }

    [GeneratedRegex(@"^(?<digits>[-+]?[0-9]?\.[0-9]+)(?<exponent>[-+][1-3][0-9]{2})\z")]
    private static partial Regex BareExponent { get; }

    [GeneratedRegex(
        @"^((?<sign>[-+]?)(?<symbol>\p{Sc})\s?(?<size>.+)|(?<size>.+?)\s?(?<symbol>[\p{Sc}%‰]))\z",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex WithSymbol { get; }

    /// <summary>
    /// A currency or a percent sign, which every cell of the column must have. Null for the other kinds.
    /// </summary>
    public string? Symbol { get; private init; }

    public static DoubtfulNumber? Of(ReadOnlySpan<char> text)
    {
        const int longest = 64;
        if (text.Length > longest)
            return null;
        DoubtfulNumber? found = null;
        if (Negative.IsMatch(text))
            found = new(Negative.Replace(text.ToString(), "-${size}"), IsAccounting: true);
        else if (BareExponent.IsMatch(text))
            found = new(BareExponent.Replace(text.ToString(), "${digits}E${exponent}"), IsAccounting: false);
        else if (WithSymbol.IsMatch(text) && WithSymbol.Match(text.ToString()).Groups is var parts)
            found = new($"{parts["sign"]}{parts["size"]}", IsAccounting: false) { Symbol = parts["symbol"].Value };
        return found is { } number && NumberSpelling.IsNumber(number.Plain) ? found : null;
    }
}
