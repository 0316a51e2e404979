namespace SimRecorder;

/// <summary>What a table's rows have come to.</summary>
/// <param name="Store">The values.</param>
/// <param name="Width">That of the stretches that were pooled, in ticks for dates and durations, or 0.</param>
internal sealed record CurveValues(CurveStore Store, double Width)
{
    /// <summary>Whether each is the number of rows in a whole stretch, and not at one time.</summary>
    public bool AreTotals { get; init; }

    /// <summary>For steps, the greatest end of a run, as far as it is in the window.</summary>
    public long? End { get; init; }
}
