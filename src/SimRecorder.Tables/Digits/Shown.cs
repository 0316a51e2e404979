namespace SimRecorder.Tables;

/// <summary>How every summary shows a percentage, a p-value, and what it could not compute.</summary>
internal static class Shown
{
    public static readonly Content NotComputable = Content.Annotated("NC", "NC - Not computable", label: "");

    private const int PDecimals = 3;
    private const double LeastP = 0.001;

    public static Content Percent(double percent, int decimals, bool trailingZeros) =>
        Content.Concat(new ExactNumber(percent, decimals, trailingZeros) { Whole = 100 }, "%");

    public static Content PValue(double p)
    {
        if (double.IsNaN(p))
            return "NC";
        if (p < LeastP)
            return Content.Concat("<", new ExactNumber(LeastP, PDecimals));
        return new ExactNumber(p, PDecimals);
    }

    /// <summary>Such as "1 row" or "1,200 rows".</summary>
    public static string Rows(long count) => FormattableString.Invariant($"{count:N0} {(count == 1 ? "row" : "rows")}");
}
