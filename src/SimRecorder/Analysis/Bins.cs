namespace SimRecorder;

/// <summary>
/// Equal ranges of a column's values. Each has its start, and the last of a given number its end too.
/// </summary>
internal sealed record Bins(double Start, double Width, int Count)
{
    private const int UsualCount = 40;

    // 0.3 is meant as the start of the bin from 0.3, although three widths of 0.1 are more.
    private const double Tolerance = 1e-9;

    /// <param name="least">The least value.</param>
    /// <param name="greatest">The greatest.</param>
    /// <param name="areWhole">Whether the values are whole numbers, of which each bin must then have as many.</param>
    /// <param name="count">How many to have, or null for some of a round width.</param>
    public static Bins For(double least, double greatest, bool areWhole, int? count)
    {
        if (least == greatest)
            return new(least - 0.5, 1, 1);
        if (!areWhole && count is { } asked)
            return new(least, (greatest - least) / asked, asked);

        var span = greatest - least + (areWhole ? 1 : 0);
        var width = count is null ? TimeGrid.RoundUp(span / UsualCount) : span / count.Value;
        if (areWhole)
            width = Math.Ceiling(width);
        var start = count is null ? Math.Floor((least / width) + Tolerance) * width : least;
        start -= areWhole ? 0.5 : 0;

        // The greatest value would double a last bin whose round end it happens to be.
        return new(start, width, (int)Math.Floor(((greatest - start) / width) + Tolerance) + 1);
    }

    public int Of(double value) => (int)Math.Clamp(Math.Floor(((value - Start) / Width) + Tolerance), 0, Count - 1);

    /// <summary>The least value that is in a bin, but for rounding.</summary>
    public double StartOf(int bin) => Sure(Start + (bin * Width));

    /// <summary>Without the digits that arithmetic has spoiled, unless they are needed.</summary>
    public double MiddleOf(int bin) => Sure(Start + ((bin + 0.5) * Width));

    private double Sure(double value)
    {
        var sure = KeyNumbers.Sure(value);
        return Math.Abs(sure - value) < Tolerance * Width ? sure : value;
    }
}
