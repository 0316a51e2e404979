namespace SimRecorder;

/// <summary>The values of one curve at a time, or for as long as they hold.</summary>
/// <param name="From">The place of that time.</param>
/// <param name="Until">Where they stop holding. For a point, the same.</param>
/// <param name="Tally">The values.</param>
/// <param name="UnitWeight">The weight of one value that is there throughout.</param>
internal readonly record struct CurveCell(long From, long Until, Tally Tally, double UnitWeight = 1)
{
    public double Count => Tally.Weight / UnitWeight;
}

/// <summary>Gathers the values of numbered curves over time, in a memory that does not grow with them.</summary>
internal abstract class CurveStore
{
    // Sums of the same lengths in another order may differ by this share.
    private const double Rounding = 1e-9;

    /// <summary>That of the stretches that it has had to pool, in ticks for dates and durations, or 0.</summary>
    public abstract double Width { get; }

    /// <summary>If set, it gets every value too.</summary>
    public Samples? Samples { get; init; }

    /// <summary>Takes a value at a time, or one that holds until a later one.</summary>
    public abstract void Add(int curve, long from, long until, double value);

    public abstract CurveStore Copy();

    /// <summary>Those with values, in order of time.</summary>
    public IEnumerable<CurveCell> Read(int curve) => ReadCutBy(curve, curve);

    /// <summary>The same, cut wherever another curve's are too.</summary>
    public IEnumerable<CurveCell> ReadCutBy(int curve, int other) =>
        CellsOf(curve, other).Where(cell => !cell.Tally.IsEmpty);

    /// <summary>The same with zeros added, so that each cell has as many values as another curve has there.</summary>
    public IEnumerable<CurveCell> ReadFilledTo(int curve, int other) =>
        CellsOf(curve, other).Zip(CellsOf(other, curve), FilledTo).Where(cell => !cell.Tally.IsEmpty);

    /// <summary>In order of time, and cut in the same places as the other curve's are when it is asked back.</summary>
    protected abstract IEnumerable<CurveCell> CellsOf(int curve, int alongside);

    protected Samples? CopyOfSamples() => Samples is null ? null : new(Samples);

    private static CurveCell FilledTo(CurveCell cell, CurveCell other)
    {
        var tally = cell.Tally;
        var missing = other.Tally.Weight - tally.Weight;
        if (missing > Rounding * other.Tally.Weight)
            tally.Add(0, missing);
        return cell with { Tally = tally };
    }
}
