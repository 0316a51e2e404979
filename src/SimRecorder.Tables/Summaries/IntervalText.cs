namespace SimRecorder.Tables;

/// <summary>Writes an outcome's estimates as "mean (low, high)", to the digits that their intervals justify.</summary>
internal sealed class IntervalText
{
    private readonly int? _asked;
    private readonly int? _shared;

    /// <param name="rows">All of one outcome.</param>
    /// <param name="decimals">What the user has asked for, if anything.</param>
    public IntervalText(IEnumerable<EstimateRow> rows, int? decimals)
    {
        _asked = decimals;

        // Two digits of the widest margin.
        _shared = rows.Min(DecimalsOfMargin) + 1;
    }

    public Content Of(EstimateRow row)
    {
        if (row.Value is not { } value)
            return Shown.NotComputable;

        // A narrower interval must not round to a point, nor a bound to zero, which it would then seem to touch.
        var own = DecimalsOfMargin(row);
        int?[] ofBounds = own is null ? [] : [IntervalDigits.OfBound(row.Low), IntervalDigits.OfBound(row.High)];
        var decimals = _asked ?? ofBounds.Append(_shared).Append(own).Max();
        Content Number(double number) => IntervalDigits.Number(number, decimals);

        if (row is not { Low: { } low, High: { } high })
            return Content.Concat(Number(value), " (", Shown.NotComputable, ")");
        return IntervalParts.Of(value, low, high, Number).Whole;
    }

    private static int? DecimalsOfMargin(EstimateRow row) => IntervalDigits.OfMargin(row.Value, row.Low, row.High);
}
