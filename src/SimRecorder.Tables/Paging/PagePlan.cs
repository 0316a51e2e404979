namespace SimRecorder.Tables;

/// <summary>How a table is set on a page of some width. Lengths are in points.</summary>
/// <param name="FontSize">The size of its text.</param>
/// <param name="Margin">The space on either side of a column's text.</param>
/// <param name="Widths">That of each column's text.</param>
internal sealed record PagePlan(double FontSize, double Margin, double[] Widths)
{
    /// <summary>What an indent or a gap is multiplied by.</summary>
    public double Scale => FontSize / ColumnNeeds.PointsPerEm;

    public double TotalWidth => Widths.Sum(width => width + (2 * Margin));

    /// <summary>The room for a cell's text.</summary>
    public double WidthOf(LayoutCell cell) =>
        Widths.Skip(cell.Column).Take(cell.ColumnSpan).Sum() + (2 * Margin * (cell.ColumnSpan - 1));

    public bool IsLike(PagePlan other) =>
        (FontSize, Margin) == (other.FontSize, other.Margin) && Widths.SequenceEqual(other.Widths);
}
