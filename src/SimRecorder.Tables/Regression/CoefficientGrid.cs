namespace SimRecorder.Tables;

/// <summary>A coefficient with the labels that a table shows for it.</summary>
internal sealed record CoefficientRow(Content Term, Content? Level, Coefficient Values);

/// <summary>
/// Lays out coefficients: a row for a term of numbers, and for any other a row for each level below it.
/// </summary>
/// <param name="ratio">What the exponent of an estimate is called, if that is what is shown.</param>
/// <param name="level">The confidence of the intervals.</param>
/// <param name="decimals">What the user has asked for, if anything.</param>
internal sealed class CoefficientGrid(string? ratio, double level, int? decimals)
{
    private static readonly CellStyle RowHeader = new() { Alignment = TextAlignment.Left, IsRowHeader = true };
    private static readonly CellStyle TermStyle = RowHeader with { Bold = true };
    private static readonly CellStyle LevelStyle = RowHeader with { Indent = 12 };
    private static readonly CellStyle OnPoint = new() { AlignDecimals = true };

    /// <param name="rows">The coefficients.</param>
    /// <param name="footer">Figures of the model as a whole.</param>
    public TableParts Build(IEnumerable<CoefficientRow> rows, List<(Content Label, Content Value)> footer)
    {
        var percent = new ExactNumber(100 * level, Decimals: 3, TrailingZeros: false);
        Cell[] header = [Cell.Empty, ratio ?? "Estimate", Content.Concat(percent, "% CI"), "P-Value"];
        var body = rows.GroupBy(row => row.Values.Term).SelectMany(Term);
        var figures = footer.Select(figure => Row(new Cell(figure.Label, RowHeader), figure.Value));
        return new TableParts([header, .. body, .. figures]) { HeaderRows = 1, FooterRows = footer.Count };
    }

    private static Cell[] Row(Cell label, Content estimate) => [label, estimate, Cell.Empty, Cell.Empty];

    private IEnumerable<Cell[]> Term(IEnumerable<CoefficientRow> rows)
    {
        var name = new Cell(rows.First().Term, TermStyle);
        var own = rows.FirstOrDefault(row => row.Level is null);
        yield return own is null ? Row(name, Content.Empty) : Row(name, own.Values);
        foreach (var row in rows.Where(row => row.Level is not null))
            yield return Row(new Cell(row.Level!, LevelStyle), row.Values);
    }

    private Cell[] Row(Cell label, Coefficient coefficient)
    {
        if (coefficient.IsReference)
            return Row(label, "Reference");
        if (double.IsNaN(coefficient.Estimate))
            return Row(label, Shown.NotComputable);

        var (estimate, bounds) = Spell(coefficient);
        var p = coefficient.P is { } known ? Shown.PValue(known) : Content.Empty;
        return [label, new Cell(estimate, OnPoint), bounds, new Cell(p, OnPoint)];
    }

    private (Content Estimate, Content Bounds) Spell(Coefficient coefficient)
    {
        var estimate = coefficient.Estimate;
        if (coefficient.Interval is not var (low, high))
            return (IntervalDigits.Number(ratio is null ? estimate : Math.Exp(estimate), decimals), Content.Empty);
        var parts = ratio is null
            ? IntervalDigits.OfDifference(estimate, low, high, decimals)
            : IntervalDigits.OfRatio(Math.Exp(estimate), Math.Exp(low), Math.Exp(high), decimals);
        return (parts.Value, parts.Bounds);
    }
}
