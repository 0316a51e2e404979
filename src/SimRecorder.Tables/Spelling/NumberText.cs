using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;

namespace SimRecorder.Tables;

/// <summary>Rounds and spells numbers. Integers and decimals are never taken through a double.</summary>
internal static class NumberText
{
    // Numbers from 0.0001 to below a million are written without an exponent.
    private const int LowestPlainExponent = -4;
    private const int HighestPlainExponent = 5;

    private const int MaxDecimalScale = 28;
    private const int SpreadsheetDigits = 15;
    private const int SpreadsheetDecimals = 30;

    public static bool IsFloat([NotNullWhen(true)] object? value) => value is double or float or Half;

    public static bool IsNumber(object? value) =>
        IsFloat(value)
        || value
            is sbyte
                or byte
                or short
                or ushort
                or int
                or uint
                or long
                or ulong
                or decimal
                or BigInteger
                or Int128
                or UInt128;

    // A float goes by its shortest spelling: 0.1f is meant as 0.1.
    public static double ToDouble(object number) =>
        number is double real ? real : double.Parse(Invariant(number), CultureInfo.InvariantCulture);

    /// <summary>By the table's own rules, which round floating-point values only.</summary>
    public static SpelledNumber Rounded(object number, TableOptions options)
    {
        if (!IsFloat(number))
            return Spell(Invariant(number), number, options, grouped: false);
        var value = ToDouble(number);
        if (!double.IsFinite(value))
            return NotFinite(value);
        if (options.Rounding == RoundingMode.Decimals)
            return Fixed(value, options.Digits, options, options.TrailingZeros);
        if (options.Digits < 1 && options.Rounding != RoundingMode.None)
        {
            throw new InvalidOperationException(
                $"{options.Rounding} rounding needs at least one digit. Raise Digits, or round to Decimals."
            );
        }

        var decimals = DecimalsOf(value, options);
        var plain =
            options.Rounding == RoundingMode.None
                ? Invariant(value + 0.0)
                : DecimalText.Fixed(value, decimals, options.TiesToEven);
        var text = Shortest(plain, options.TrailingZeros);

        // No format shows 12345 as 12300.
        var isRoundedToTens = decimals < 0 && !text.Contains('e', StringComparison.Ordinal);
        var held = isRoundedToTens ? double.Parse(plain, CultureInfo.InvariantCulture) : value;
        return Spell(text, held, options, grouped: false);
    }

    /// <summary>Those that the table's significant digits come to for a finite number. Negative for tens.</summary>
    public static int DecimalsOf(double value, TableOptions options)
    {
        var exponent = DecimalText.Exponent(value);
        var decimals = options.Digits - 1 - exponent;
        var keepsWholePart = options.Rounding == RoundingMode.Auto && exponent <= HighestPlainExponent;
        return keepsWholePart ? Math.Max(0, decimals) : decimals;
    }

    /// <summary>With so many decimals, after multiplying by ten to the power of the shift.</summary>
    public static SpelledNumber Fixed(
        object number,
        int decimals,
        TableOptions options,
        bool trailingZeros = true,
        bool grouped = false,
        int shift = 0
    )
    {
        var value = ToDouble(number);
        if (!double.IsFinite(value))
            return NotFinite(value);
        var text =
            IsFloat(number) || shift != 0
                ? DecimalText.Fixed(value, decimals, options.TiesToEven, shift)
                : FixedExactly(number, decimals, options.TiesToEven);
        return Spell(trailingZeros ? text : WithoutZeros(text), number, options, grouped);
    }

    /// <summary>With so many decimals before a given power of ten, which zero does without.</summary>
    public static SpelledNumber Scaled(object number, int decimals, int exponent, TableOptions options)
    {
        var value = ToDouble(number);
        if (value == 0 || !double.IsFinite(value))
            return Fixed(value, decimals: 0, options);
        var mantissa = DecimalText.Fixed(value, decimals, options.TiesToEven, -exponent);
        return Spell($"{mantissa}e{Invariant(exponent)}", value, options, grouped: false);
    }

    public static SpelledNumber Scientific(object number, int decimals, TableOptions options)
    {
        var value = ToDouble(number);
        if (!double.IsFinite(value))
            return NotFinite(value);
        var exponent = DecimalText.Exponent(value);
        var mantissa = DecimalText.Fixed(value, decimals, options.TiesToEven, -exponent);
        var hasRoundedUpToTen = mantissa.TrimStart('-').StartsWith("10", StringComparison.Ordinal);
        if (hasRoundedUpToTen)
        {
            exponent++;
            mantissa = DecimalText.Fixed(value, decimals, options.TiesToEven, -exponent);
        }

        return Spell($"{mantissa}e{Invariant(exponent)}", value, options, grouped: false);
    }

    private static string Invariant(object number) => Convert.ToString(number, CultureInfo.InvariantCulture)!;

    private static SpelledNumber NotFinite(double value)
    {
        var text = value switch
        {
            double.PositiveInfinity => "Inf",
            double.NegativeInfinity => "-Inf",
            _ => "NaN",
        };
        return new SpelledNumber(text, Value: null, Format: "");
    }

    private static string FixedExactly(object number, int decimals, bool tiesToEven)
    {
        if (number is decimal exact)
        {
            var ties = tiesToEven ? MidpointRounding.ToEven : MidpointRounding.AwayFromZero;
            number = decimal.Round(exact, Math.Min(decimals, MaxDecimalScale), ties);
        }

        return ((IFormattable)number).ToString($"F{decimals}", CultureInfo.InvariantCulture);
    }

    private static string WithoutZeros(string text) =>
        text.Contains('.', StringComparison.Ordinal) ? text.TrimEnd('0').TrimEnd('.') : text;

    private static int IndexOrEnd(string text, char letter, int end)
    {
        var index = text.IndexOf(letter, StringComparison.Ordinal);
        return index >= 0 ? index : end;
    }

    // The same digits without padding, and with an exponent if the number is very large or small.
    private static string Shortest(string plain, bool keepsPoint)
    {
        var (digits, exponent) = SignificantDigits(plain);
        var isScientific = exponent is < LowestPlainExponent or > HighestPlainExponent;
        var text = WithoutZeros(WithPoint(digits, isScientific ? 0 : exponent));
        if (keepsPoint && !text.Contains('.', StringComparison.Ordinal))
            text += ".0";
        var sign = plain[0] == '-' && digits.Length > 0 ? "-" : "";
        var power = isScientific ? "e" + Invariant(exponent) : "";
        return sign + text + power;
    }

    // The digits between the zeros at either end, and the power of ten of the first. Zero has none.
    private static (string Digits, int Exponent) SignificantDigits(string plain)
    {
        var parts = plain.TrimStart('-').Split('E');
        var mantissa = parts[0];
        var padded = mantissa.Replace(".", "", StringComparison.Ordinal);
        var digits = padded.Trim('0');
        if (digits.Length == 0)
            return ("", 0);

        var wholeDigits = IndexOrEnd(mantissa, '.', mantissa.Length);
        var leadingZeros = padded.Length - padded.TrimStart('0').Length;
        var writtenExponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return (digits, wholeDigits - 1 - leadingZeros + writtenExponent);
    }

    private static string WithPoint(string digits, int exponent)
    {
        if (exponent < 0)
            return "0." + new string('0', -exponent - 1) + digits;
        var wholeDigits = exponent + 1;
        return digits.PadRight(wholeDigits, '0').Insert(wholeDigits, ".");
    }

    // Gives invariant text the separators of the table's culture, and finds the format that shows the same.
    private static SpelledNumber Spell(string text, object number, TableOptions options, bool grouped)
    {
        var mantissaEnd = IndexOrEnd(text, 'e', text.Length);
        var point = IndexOrEnd(text, '.', mantissaEnd);
        var hasFraction = point < mantissaEnd;

        var format = grouped ? "#,##0" : "0";
        if (hasFraction)
            format += "." + new string('0', Math.Min(SpreadsheetDecimals, mantissaEnd - point - 1));
        if (mantissaEnd < text.Length)
            format += "E+0";

        var marks = options.Culture.NumberFormat;
        var whole = grouped ? InThousands(text[..point], marks) : text[..point];
        var rest = hasFraction ? marks.NumberDecimalSeparator + text[(point + 1)..] : text[point..];
        double? value = IsFloat(number) || FitsSpreadsheet(text) ? ToDouble(number) : null;
        return new SpelledNumber(whole + rest, value, format);
    }

    // The sign is kept apart, or -0.5 would lose it with its whole part.
    private static string InThousands(string whole, NumberFormatInfo marks)
    {
        var sign = whole[0] == '-' ? "-" : "";
        var size = BigInteger.Abs(BigInteger.Parse(whole, CultureInfo.InvariantCulture));
        return sign + size.ToString("N0", marks);
    }

    // A spreadsheet would change the last digits of a longer id.
    private static bool FitsSpreadsheet(string text) =>
        text.Replace(".", "", StringComparison.Ordinal).Trim('-', '0').Length <= SpreadsheetDigits;
}
