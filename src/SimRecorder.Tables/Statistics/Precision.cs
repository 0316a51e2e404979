namespace SimRecorder.Tables;

/// <summary>How finely the numbers of one variable are shown, which follows from how far its values spread.</summary>
internal sealed class Precision
{
    // A spread that is this small a share of the values is only rounding.
    private const double Noise = 1e-12;

    // Most values lie within so many SDs of each other. The table's digits are those of that range.
    private const double SpreadsInRange = 3;
    private const int MostExtraDecimals = 6;

    // Outside these, a variable's numbers share a power of ten.
    private const double SmallestPlainValue = 1e-4;
    private const double LargestPlainSpread = 1e9;
    private const double LargestPlainValue = 1e15;

    private readonly Func<Content, Content> _show;

    private Precision(Func<Content, Content> show) => _show = show;

    public static Precision Fixed(int decimals) => new(number => new ExactNumber(number.Value!, decimals));

    /// <summary>The same decimals for every number, which leave no group's SD as zero.</summary>
    public static Precision Uniform(Variable variable, GroupValues all, TableOptions options)
    {
        if (options.Rounding != RoundingMode.Auto || variable.Levels is not null)
            return OfTable(options);
        var ofGroups = Spreads(variable.Groups);
        if ((SpreadOf(all) ?? ofGroups.Cast<double?>().Max()) is not { } spread)
            return variable.Column.Arithmetic.IsWhole ? Fixed(0) : new(AsKey);

        var decimals = options.Digits - 1 - DecimalText.Exponent(SpreadsInRange * spread);
        if (ofGroups.Count > 0)
            decimals = Math.Clamp(-DecimalText.Exponent(ofGroups[0]), decimals, decimals + MostExtraDecimals);

        var largest = variable.Groups.Select(Size).Where(double.IsFinite).DefaultIfEmpty(spread).Max();
        var isPlain = largest >= SmallestPlainValue && spread < LargestPlainSpread;
        var exponent = isPlain ? 0 : DecimalText.Exponent(largest);
        return new(number => new ExactNumber(number.Value!, Math.Max(0, decimals + exponent)) { Exponent = exponent });
    }

    /// <summary>
    /// The table's own rounding, unless that shows less than two digits of the spread. It suits cells that differ by
    /// orders of magnitude, which one number of decimals would not.
    /// </summary>
    public static Precision AtLeast(Variable variable, TableOptions options)
    {
        if (options.Rounding != RoundingMode.Auto || variable.Levels is not null)
            return OfTable(options);

        var spreads = Spreads(variable.Groups);
        var spread = spreads.Count > 0 ? spreads[spreads.Count / 2] : SpreadBetween(variable.Groups);
        var least = spread is { } known ? 1 - DecimalText.Exponent(known) : int.MinValue;

        // The extremes of integers are shown in full, so what lies between them must be too.
        if (variable.Column.Arithmetic.IsWhole)
            least = Math.Max(0, least);
        return new(number => NoCoarserThan(least, number, options));
    }

    /// <summary>Anything but a number stays as it is.</summary>
    public Content Show(Content value) => NumberText.IsNumber(value.Value) ? _show(value) : value;

    // An integer extreme is rounded as the rest are, or they could seem to lie outside it.
    private static Precision OfTable(TableOptions options) =>
        new(number => options.Rounding == RoundingMode.SignificantDigits ? NumberText.ToDouble(number.Value!) : number);

    // A constant has no spread to go by.
    private static ExactNumber AsKey(Content number) => new(KeyNumbers.Shortened([number.Value])[0]!);

    private static Content NoCoarserThan(int decimals, Content number, TableOptions options)
    {
        if (!NumberText.IsFloat(number.Value))
            return number;
        var value = NumberText.ToDouble(number.Value);
        if (value == 0 || !(Math.Abs(value) < LargestPlainValue) || NumberText.DecimalsOf(value, options) >= decimals)
            return number;
        return new ExactNumber(number.Value, Math.Max(0, decimals), options.TrailingZeros);
    }

    // With a long tail, the SD is far wider than the range in which most values lie.
    private static double? SpreadOf(GroupValues all)
    {
        if (Real(Math.Sqrt(all.Variance), all.Mean) is not { } deviation)
            return null;
        var betweenQuartiles = Real(all.Quantile(0.75) - all.Quantile(0.25), all.Quantile(0.5));
        return Math.Min(deviation, betweenQuartiles ?? deviation);
    }

    // In rising order.
    private static List<double> Spreads(List<GroupValues> groups)
    {
        var ofSeveral = groups.Where(group => group.Present > 1);
        return [.. ofSeveral.Select(group => Real(Math.Sqrt(group.Variance), group.Mean)).OfType<double>().Order()];
    }

    private static double? SpreadBetween(List<GroupValues> groups)
    {
        var means = groups.Where(group => group.Present > 0).Select(group => group.Mean);
        var moments = Moments.Of(means.Where(double.IsFinite));
        return Real(Math.Sqrt(moments.Variance), moments.Mean);
    }

    private static double? Real(double spread, double center) =>
        double.IsFinite(spread) && spread > Noise * Math.Abs(center) ? spread : null;

    private static double Size(GroupValues group) => Math.Max(Math.Abs(group.Min), Math.Abs(group.Max));
}
