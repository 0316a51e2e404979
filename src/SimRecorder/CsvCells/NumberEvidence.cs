using System.Globalization;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// What the cells of a column say about reading it as numbers. Each found cell is the first of its kind.
/// </summary>
internal sealed class NumberEvidence
{
    private const int DigitsAlwaysExact = 15;

    /// <summary>What the cells are if the decimal mark is a point.</summary>
    public NumberKind WithPoint { get; private set; }

    public NumberKind WithComma { get; private set; }

    /// <summary>No number if the decimal mark is a point.</summary>
    public FoundCell? NotWithPoint { get; private set; }

    public FoundCell? NotWithComma { get; private set; }

    public bool IsWithPoint => NotWithPoint is null;

    public bool IsWithComma => NotWithComma is null;

    public bool IsPossible => IsWithPoint || IsWithComma;

    /// <summary>A whole number that a double would round.</summary>
    public FoundCell? Rounded { get; private set; }

    /// <summary>A whole number that a long does not hold.</summary>
    public FoundCell? Huge { get; private set; }

    public bool IsUnsigned { get; private set; } = true;

    public FoundCell? Point { get; private set; }

    public FoundCell? Comma { get; private set; }

    /// <summary>Such as (12) or 12-.</summary>
    public FoundCell? Accounting { get; private set; }

    /// <summary>Such as 1.5-100.</summary>
    public FoundCell? BareExponent { get; private set; }

    /// <summary>Such as € or %, with the first cell that has it.</summary>
    public (string Text, FoundCell Cell)? Symbol { get; private set; }

    private FoundCell? OtherSymbol { get; set; }

    private Traits Seen { get; set; }

    [Flags]
    private enum Traits
    {
        None = 0,
        PlainNumber = 1,
        LeadingMinus = 2,
        Exponent = 4,

        /// <summary>Brackets in rows without a label hold the standard errors of the rows above.</summary>
        AccountingWithLabel = 8,
    }

    /// <summary>The cell that could be a number, and that the others do not show to be one.</summary>
    /// <param name="accounting">What the user has said of negatives such as (12).</param>
    public FoundCell? InDoubt(bool? accounting)
    {
        // Beside 12%, 0.5 may be either share.
        if (Symbol is var (_, withSymbol))
            return OtherSymbol ?? Accounting ?? BareExponent ?? (Seen.HasFlag(Traits.PlainNumber) ? withSymbol : null);
        const Traits needed = Traits.PlainNumber | Traits.AccountingWithLabel;
        var areNegatives = accounting ?? (Seen & (needed | Traits.LeadingMinus)) == needed;
        return (areNegatives ? null : Accounting) ?? (Seen.HasFlag(Traits.Exponent) ? null : BareExponent);
    }

    /// <summary>Takes the commonest numbers from their bytes, once they can add next to nothing.</summary>
    /// <returns>False if the cell needs a closer look.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAddQuickly(ReadOnlySpan<byte> text)
    {
        var isNegative = text is [(byte)'-', ..];
        var needed = isNegative ? Traits.PlainNumber | Traits.LeadingMinus : Traits.PlainNumber;
        var size = isNegative ? text[1..] : text;
        var digits = CountDigits(size);
        if ((Seen & needed) != needed || digits is 0 or > DigitsAlwaysExact || (digits > 1 && size[0] == '0'))
            return false;
        return digits == size.Length || (WithPoint == NumberKind.Real && !IsWithComma && IsFraction(size[digits..]));
    }

    public void Add(ReadOnlySpan<char> cell, RowPlace place)
    {
        var text = cell;
        var withPoint = NumberSpelling.Classify(text, '.');
        var withComma = text.ContainsAnyExceptInRange('0', '9') ? NumberSpelling.Classify(text, ',') : withPoint;
        if (withPoint != NumberKind.None || withComma != NumberKind.None)
        {
            AddTraits(text);
        }
        else if (DoubtfulNumber.Of(text) is { } doubtful)
        {
            AddDoubtful(doubtful, FoundCell.Of(cell, place.Line), place);
            text = doubtful.Plain;
            (withPoint, withComma) = (NumberSpelling.Classify(text, '.'), NumberSpelling.Classify(text, ','));
        }

        WithPoint = Widest(WithPoint, withPoint);
        WithComma = Widest(WithComma, withComma);
        IsUnsigned = IsUnsigned && ulong.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out _);
        if (withPoint == NumberKind.None)
            NotWithPoint ??= FoundCell.Of(cell, place.Line);
        if (withComma == NumberKind.None)
            NotWithComma ??= FoundCell.Of(cell, place.Line);
        if (withPoint == NumberKind.LongInteger || withComma == NumberKind.LongInteger)
            Huge ??= FoundCell.Of(cell, place.Line);
        if (text.Length > DigitsAlwaysExact && (IsRounded(text, '.', withPoint) || IsRounded(text, ',', withComma)))
            Rounded ??= FoundCell.Of(cell, place.Line);
        if (text.ContainsAny('.', '．'))
            Point ??= FoundCell.Of(cell, place.Line);
        if (text.ContainsAny(',', '，'))
            Comma ??= FoundCell.Of(cell, place.Line);
    }

    /// <summary>Takes in what later cells have shown.</summary>
    public void Add(NumberEvidence later)
    {
        WithPoint = Widest(WithPoint, later.WithPoint);
        WithComma = Widest(WithComma, later.WithComma);
        IsUnsigned &= later.IsUnsigned;
        Seen |= later.Seen;
        NotWithPoint ??= later.NotWithPoint;
        NotWithComma ??= later.NotWithComma;
        Rounded ??= later.Rounded;
        Huge ??= later.Huge;
        Point ??= later.Point;
        Comma ??= later.Comma;
        Accounting ??= later.Accounting;
        BareExponent ??= later.BareExponent;
        if (later.Symbol is var (symbol, cell))
            AddSymbol(symbol, cell);
        OtherSymbol ??= later.OtherSymbol;
    }

    private static NumberKind Widest(NumberKind left, NumberKind right) => left > right ? left : right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountDigits(ReadOnlySpan<byte> text)
    {
        var count = 0;
        while (count < text.Length && char.IsAsciiDigit((char)text[count]))
            count++;
        return count;
    }

    // A program that holds ids as doubles ends them in ".0".
    private static bool IsRounded(ReadOnlySpan<char> text, char mark, NumberKind kind)
    {
        var endsInZeros = kind == NumberKind.Real && text.TrimEnd('0').EndsWith(mark);
        return (kind == NumberKind.Integer || endsInZeros)
            && NumberSpelling.Parser<Int128>(mark)(endsInZeros ? text[..text.LastIndexOf(mark)] : text, out var whole)
            && (Int128)(double)whole != whole;
    }

    private bool IsFraction(ReadOnlySpan<byte> text)
    {
        const int mostDigits = 40;
        if (text is not [(byte)'.', _, ..] || text.Length > mostDigits)
            return false;
        var end = text[1..].IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        return end < 0 || (Seen.HasFlag(Traits.Exponent) && IsShortExponent(text[(end + 1)..]));
    }

    private static bool IsShortExponent(ReadOnlySpan<byte> text) =>
        text
            is [
                (byte)'e'
                or (byte)'E'
                or (byte)'D',
                (byte)'+'
                or (byte)'-',
                >= (byte)'0'
                and <= (byte)'9',
                >= (byte)'0'
                and <= (byte)'9',
            ];

    private void AddTraits(ReadOnlySpan<char> number)
    {
        Seen |= Traits.PlainNumber;
        if (number[0] is '-' or '\u2212' or '－')
            Seen |= Traits.LeadingMinus;
        if (char.IsAsciiDigit(number[^1]) && number.ContainsAny("eEdD"))
            Seen |= Traits.Exponent;
    }

    private void AddSymbol(string symbol, FoundCell cell)
    {
        Symbol ??= (symbol, cell);
        OtherSymbol ??= Symbol.Value.Text == symbol ? null : cell;
    }

    private void AddDoubtful(DoubtfulNumber number, FoundCell cell, RowPlace place)
    {
        if (number.Symbol is { } symbol)
        {
            AddSymbol(symbol, cell);
            return;
        }

        if (!number.IsAccounting)
        {
            BareExponent ??= cell;
            return;
        }

        // Brackets alone may hold labels or standard errors, and 65- may be an age. Nothing else ends as 7.25- does.
        Accounting ??= cell;
        if (cell.Text.EndsWith('-') && cell.Text.AsSpan().ContainsAny('.', ','))
            Seen |= Traits.PlainNumber;
        if (!place.IsUnlabelled)
            Seen |= Traits.AccountingWithLabel;
    }
}
