namespace SimRecorder.Tables;

/// <summary>Finds the decimals that an interval justifies.</summary>
internal static class IntervalDigits
{
    private const int MostDecimals = 15;
    private const int MostPlainDecimals = 6;
    private const int LeastRatioDecimals = 2;
    private const double LargestPlainRatio = 1e6;

    // A margin that is this small a share of its estimate is only rounding.
    private const double Noise = 1e-12;

    public static int? Checked(int? decimals) =>
        decimals is < 0 or > MostDecimals
            ? throw new ArgumentOutOfRangeException(nameof(decimals), decimals, "Pass from 0 to 15 decimals.")
            : decimals;

    /// <summary>Those that show the first digit of half the interval. Null if it has no width.</summary>
    public static int? OfMargin(double? value, double? low, double? high)
    {
        var margin = (high - low) / 2;
        var isReal = margin > Noise * Math.Abs(value ?? 0) && double.IsFinite(margin.Value);
        return isReal ? -DecimalText.Exponent(margin!.Value) : null;
    }

    /// <summary>Those that keep a bound from rounding to zero, which it would then seem to touch.</summary>
    public static int? OfBound(double? bound) =>
        bound is { } real and not 0 && double.IsFinite(real) ? -DecimalText.Exponent(2 * real) : null;

    /// <summary>With so many decimals, or without them as the table rounds it.</summary>
    public static Content Number(double number, int? decimals) =>
        decimals is { } count and <= MostDecimals ? new ExactNumber(number, Math.Max(0, count)) : number;

    /// <summary>
    /// An estimate and its bounds, to two digits of half the margin, which is about its standard error.
    /// </summary>
    public static IntervalParts OfDifference(double value, double low, double high, int? asked = null)
    {
        var own = OfMargin(value / 2, low / 2, high / 2) + 1;
        var decimals = own is null ? null : new[] { own, OfBound(low), OfBound(high) }.Max();
        if (asked is null && decimals > MostPlainDecimals && Scale(low, high) is < -4 and var exponent)
            return IntervalParts.Of(value, low, high, number => Scaled(number, decimals.Value + exponent, exponent));
        return IntervalParts.Of(value, low, high, number => Number(number, asked ?? decimals));
    }

    /// <summary>The same for a ratio, whose bounds must seem to touch neither 0 nor 1.</summary>
    public static IntervalParts OfRatio(double value, double low, double high, int? asked = null)
    {
        var ofZero = low is > 0 and < 1 && -DecimalText.Exponent(low) is <= MostPlainDecimals and var first ? first : 0;
        var ofMargin = high - low > Math.Pow(10, -MostPlainDecimals) || value > 0.5 ? OfMargin(value, low, high) : null;
        int?[] needs = [LeastRatioDecimals, ofZero, ofMargin, OfBound(low - 1), OfBound(high - 1)];
        var decimals = asked ?? needs.Max()!.Value;
        return IntervalParts.Of(value, low, high, Ratio);

        Content Ratio(double ratio)
        {
            var isFarFromOne = ratio > LargestPlainRatio || (ratio > 0 && ratio < Math.Pow(10, -decimals));
            return isFarFromOne ? ratio : Number(ratio, decimals);
        }
    }

    private static int Scale(double low, double high) => DecimalText.Exponent(Math.Max(Math.Abs(low), Math.Abs(high)));

    private static ExactNumber Scaled(double number, int decimals, int exponent) =>
        new(number, Math.Min(MostDecimals, decimals)) { Exponent = exponent };
}

/// <summary>An estimate and its bounds, each as it is to be shown.</summary>
internal sealed record IntervalParts(Content Value, Content Low, Content High)
{
    /// <summary>As "(low, high)".</summary>
    public Content Bounds => Content.Concat("(", Low, new NumberDivider(), High, ")");

    /// <summary>As "estimate (low, high)".</summary>
    public Content Whole => Content.Concat(Value, " ", Bounds);

    public static IntervalParts Of(double value, double low, double high, Func<double, Content> show) =>
        new(show(value), show(low), show(high));
}
