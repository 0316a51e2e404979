using System.Globalization;
using System.Text.RegularExpressions;

namespace SimRecorder;

/// <summary>
/// A text's place in the order that people expect. Its numbers compare by value, so that -5 comes before 0.25, 0.5 and
/// 10, and all else by code point.
/// </summary>
internal sealed partial class NaturalOrder : IComparable
{
    // A sign or a point that follows a word, as in A-1 or No.5, only divides.
    private const string Bound = @"(?<bound>[<>≤≥]=?\ ?)?";
    private const string Apart = @"(?<![\p{L}\p{N}_.)\]%+−-])";
    private const string Sign = $"(?:{Apart}(?<sign>[-+−]))?";
    private const string Power = @"(?<power>[eE][-+]?[0-9]{1,3}(?![\p{L}0-9]))?";
    private const string Thousands = "(?<![0-9],)(?<whole>[1-9][0-9]{0,2}(?:,[0-9]{3})+)(?!,?[0-9])";
    private const string WithPoint = @"(?:\.(?<fraction>[0-9]+))?";
    private const string WithComma = "(?<![0-9],)(?<whole>[0-9]+),(?<fraction>[0-9]+)(?!,?[0-9])";

    // In a version or a date, as in 1.2.10, the points divide whole numbers.
    private const string Dotted = @"(?<whole>[0-9]+)(?=\.[0-9]+\.[0-9])|(?<=[0-9]\.)(?<whole>[0-9]+)";
    private const string Plain = $@"{Dotted}|(?<whole>[0-9]+){WithPoint}|(?<![\p{{L}}\p{{N}}.])\.(?<fraction>[0-9]+)";

    private readonly string _text;
    private readonly List<Piece> _pieces = [];

    public NaturalOrder(string text)
    {
        _text = text;

        // In an interval, as in (5,100], a comma divides the bounds.
        var numbers = text is ['(' or '[', ..] ? NumberWithoutCommas : Number;
        var end = 0;
        foreach (Match number in numbers.Matches(text))
        {
            _pieces.Add(PieceOf(text[end..number.Index], number));
            end = number.Index + number.Length;
        }

        _pieces.Add(new Piece(text[end..], Value: 0, Whole: "", Lean: 0));
    }

    [GeneratedRegex($"{Bound}{Sign}(?:{Thousands}{WithPoint}|{WithComma}|{Plain}){Power}")]
    private static partial Regex Number { get; }

    [GeneratedRegex($"{Bound}{Sign}(?:{Plain}){Power}")]
    private static partial Regex NumberWithoutCommas { get; }

    public int CompareTo(object? obj)
    {
        var other = (NaturalOrder)obj!;
        for (var i = 0; i < Math.Min(_pieces.Count, other._pieces.Count); i++)
        {
            if (Compare(_pieces[i], other._pieces[i]) is not 0 and var order)
                return order;
        }

        return string.CompareOrdinal(_text, other._text);
    }

    private static Piece PieceOf(string before, Match number)
    {
        string Part(string name) => number.Groups[name].Value;
        var whole = Part("whole").Replace(",", "", StringComparison.Ordinal).TrimStart('0');
        var size = double.Parse($"0{whole}.{Part("fraction")}{Part("power")}", CultureInfo.InvariantCulture);
        var lean = Part("bound") switch
        {
            ['<' or '≤', ..] => -1,
            ['>' or '≥', ..] => 1,
            _ => 0,
        };

        // Against letters, every number sorts as a digit does.
        return new Piece(before + "0", Part("sign") is "-" or "−" ? -size : size, whole, lean);
    }

    private static int Compare(Piece left, Piece right)
    {
        if (CompareLetters(left.Before, right.Before) is not 0 and var byLetters)
            return byLetters;
        if (left.Value != right.Value)
            return left.Value.CompareTo(right.Value);
        if (left.Lean != right.Lean)
            return left.Lean - right.Lean;

        // An id may have more digits than a double.
        if (left.Whole.Length != right.Whole.Length)
            return left.Whole.Length - right.Whole.Length;
        return string.CompareOrdinal(left.Whole, right.Whole);
    }

    private static int CompareLetters(string left, string right)
    {
        var same = left.AsSpan().CommonPrefixLength(right);
        var hasEnded = same == left.Length || same == right.Length;
        return hasEnded ? left.Length - right.Length : Rank(left[same]) - Rank(right[same]);
    }

    // Surrogates stand for code points above all others.
    private static int Rank(char unit) => char.IsSurrogate(unit) ? unit + 0x10000 : unit;

    /// <param name="Before">The text up to the number.</param>
    /// <param name="Value">The number.</param>
    /// <param name="Whole">Its digits before the point.</param>
    /// <param name="Lean">Whether it stands for what is below it, as &lt;5 does, or above.</param>
    private readonly record struct Piece(string Before, double Value, string Whole, int Lean);
}
