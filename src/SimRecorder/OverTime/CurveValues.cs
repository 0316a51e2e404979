namespace SimRecorder;

/// <summary>What a table's rows have come to.</summary>
/// <param name="Store">The values.</param>
/// <param name="Width">That of the stretches that were pooled, in ticks for dates and durations, or 0.</param>
internal sealed record CurveValues(CurveStore Store, double Width)
{
    /// <summary>Whether each is the number of rows in a whole stretch, and not at one time.</summary>
    public bool AreTotals { get; init; }

    /// <summary>For values that hold, when the runs of each family end.</summary>
    public RunEnds? Ends { get; init; }

    /// <summary>The last time of a run that may have gone on, which is left out.</summary>
    public long? Unfinished { get; init; }

    /// <summary>
    /// Whether each is the mean of some rows, of which the table does not say that they are all there.
    /// </summary>
    public bool ArePlainMeans { get; init; }
}
