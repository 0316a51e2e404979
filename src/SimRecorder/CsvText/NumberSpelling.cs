using System.Globalization;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// From the most exact to not a number at all, so that a column's kind is the greatest of its cells'.
/// </summary>
internal enum NumberKind
{
    Integer,

    /// <summary>An integer past the range of a long.</summary>
    LongInteger,
    Real,
    None,
}

/// <summary>Numbers as people write them: with either decimal mark, and perhaps with thousands grouped.</summary>
internal static class NumberSpelling
{
    private const int MaxLength = 400;
    private const int LengthThatFitsLong = 18;
    private const int LargestExponent = 324;

    // The forms of ASCII's characters that are as wide as Chinese and Japanese ones.
    private const char FirstFullWidth = '\uFF01';
    private const char LastFullWidth = '\uFF5E';

    // Enough for the one character ∞ to become Infinity.
    private const int RoomToGrow = 8;

    public static NumberKind Classify(ReadOnlySpan<char> text, char decimalMark)
    {
        Span<char> plain = stackalloc char[Math.Min(text.Length, MaxLength) + RoomToGrow];
        var kind = Normalize(text, decimalMark, plain, out var length);
        if (kind != NumberKind.Integer || length <= LengthThatFitsLong)
            return kind;
        var fitsLong = long.TryParse(plain[..length], CultureInfo.InvariantCulture, out _);
        return fitsLong ? NumberKind.Integer : NumberKind.LongInteger;
    }

    /// <summary>With either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) =>
        Classify(text, '.') != NumberKind.None || Classify(text, ',') != NumberKind.None;

    public static TextParser<T> Parser<T>(char decimalMark)
        where T : struct, ISpanParsable<T> =>
        (text, out value) =>
        {
            Span<char> plain = stackalloc char[Math.Min(text.Length, MaxLength) + RoomToGrow];
            value = default;
            return Normalize(text, decimalMark, plain, out var length) != NumberKind.None
                && T.TryParse(plain[..length], CultureInfo.InvariantCulture, out value);
        };

    // Rewrites the number as the invariant culture spells it.
    private static NumberKind Normalize(ReadOnlySpan<char> text, char decimalMark, Span<char> plain, out int length)
    {
        length = 0;
        if (text.IsEmpty || text.Length > MaxLength)
            return NumberKind.None;
        if (text.ContainsAnyInRange(FirstFullWidth, LastFullWidth))
            text = ToAscii(text);
        if (text[0] is '-' or '\u2212')
            plain[length++] = '-';
        if (text[0] is '-' or '\u2212' or '+')
            text = text[1..];
        if (NameOfSpecial(text) is { } special)
        {
            special.CopyTo(plain[length..]);
            length += special.Length;
            return NumberKind.Real;
        }

        var digits = CopyDigits(ref text, plain, ref length);

        // A leading zero marks a code, such as 007.
        var startsWithZero = digits > 0 && plain[length - digits] == '0';
        if (startsWithZero && digits > 1)
            return NumberKind.None;
        var mayHaveGroups = digits is >= 1 and <= 3 && !startsWithZero;
        if (mayHaveGroups && !TryCopyGroups(ref text, decimalMark, plain, ref length))
            return NumberKind.None;
        if (text.IsEmpty)
            return digits > 0 ? NumberKind.Integer : NumberKind.None;
        var hasMark = text[0] == decimalMark;
        if (hasMark)
        {
            plain[length++] = '.';
            text = text[1..];
            digits += CopyDigits(ref text, plain, ref length);
        }

        if (digits == 0 || !TryCopyExponent(ref text, hasMark, plain, ref length))
            return NumberKind.None;
        return text.IsEmpty ? NumberKind.Real : NumberKind.None;
    }

    // Copies the groups of thousands that follow, if any. False if one has not three digits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryCopyGroups(ref ReadOnlySpan<char> text, char decimalMark, Span<char> plain, ref int length)
    {
        if (text is not ['.' or ',' or '\'' or '\u2019' or '\u00A0' or '\u202F', ..] || text[0] == decimalMark)
            return true;
        var grouping = text[0];
        while (text.StartsWith(grouping))
        {
            text = text[1..];
            if (CopyDigits(ref text, plain, ref length) != 3)
                return false;
        }

        return true;
    }

    // Copies the exponent that follows, if any. False for one that no double has, which belongs to a code.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryCopyExponent(ref ReadOnlySpan<char> text, bool hasMark, Span<char> plain, ref int length)
    {
        // Fortran writes 1.0D+00, while 3d6 is no number.
        var hasSign = text is [_, '+' or '-', ..];
        var isFortran = text is ['d' or 'D', ..] && (hasMark || hasSign);
        if (text is not ['e' or 'E', ..] && !isFortran)
            return true;
        var marks = hasSign ? 2 : 1;
        text[..marks].CopyTo(plain[length..]);
        plain[length] = 'E';
        length += marks;
        text = text[marks..];
        var digits = CopyDigits(ref text, plain, ref length);
        if (digits is 0 or > 3)
            return false;
        return int.Parse(plain.Slice(length - digits, digits), CultureInfo.InvariantCulture) <= LargestExponent;
    }

    // With the spellings of C's libraries, old and new.
    private static string? NameOfSpecial(ReadOnlySpan<char> text) =>
        (text.StartsWith("1.#") ? text.TrimEnd('0') : text) switch
        {
            "NaN" or "nan" or "NAN" or "1.#IND" or "1.#QNAN" or "1.#SNAN" => "NaN",
            ['n', 'a', 'n', '(', .., ')'] or ['N', 'A', 'N', '(', .., ')'] => "NaN",
            "Inf" or "inf" or "INF" or "Infinity" or "infinity" or "INFINITY" or "∞" or "1.#INF" => "Infinity",
            _ => null,
        };

    private static string ToAscii(ReadOnlySpan<char> text) =>
        string.Concat(
            text.ToArray()
                .Select(each =>
                    each is >= FirstFullWidth and <= LastFullWidth ? (char)(each - FirstFullWidth + '!') : each
                )
        );

    private static int CopyDigits(ref ReadOnlySpan<char> text, Span<char> plain, ref int length)
    {
        var count = 0;
        for (; count < text.Length && char.IsAsciiDigit(text[count]); count++)
            plain[length++] = text[count];
        text = text[count..];
        return count;
    }
}
