namespace SimRecorder.Tables;

using Lines = IReadOnlyList<IReadOnlyList<TextRun>>;

/// <summary>Cuts a row into several, for a format that would lose what does not fit on one page.</summary>
internal sealed class TallRows(PageFit fit, PagePlan plan)
{
    // Even a page that is turned has room for so many, in points.
    private const double TallestRow = 220;

    private double MostLines => TallestRow / (PageFit.LineSpacing * plan.FontSize);

    /// <summary>For each part of a row, the lines of each of its cells. A cell that has ended has none.</summary>
    public IEnumerable<List<Lines>> Parts(int row)
    {
        var cells = fit.Layout.CellsAcross(row).ToList();
        if (fit.LinesIn(row, plan) <= MostLines)
            return [cells.ConvertAll(cell => cell.Lines)];

        var parts = cells.ConvertAll(cell => cell.Chart is null && cell.RowSpan == 1 ? Cut(cell) : [cell.Lines]);
        return Enumerable
            .Range(0, parts.Max(own => own.Count))
            .Select(part => parts.ConvertAll(own => own.ElementAtOrDefault(part) ?? []));
    }

    private List<Lines> Cut(LayoutCell cell)
    {
        List<List<IReadOnlyList<TextRun>>> parts =
        [
            [],
        ];
        var used = 0.0;
        foreach (var piece in cell.Lines.SelectMany(line => Pieces(line, cell)))
        {
            var lines = fit.LinesOf(piece, cell, plan);
            if (used > 0 && used + lines > MostLines)
            {
                parts.Add([]);
                used = 0;
            }

            parts[^1].Add(piece);
            used += lines;
        }

        return [.. parts];
    }

    // Halves a line at a space until each piece fits.
    private IEnumerable<IReadOnlyList<TextRun>> Pieces(IReadOnlyList<TextRun> line, LayoutCell cell)
    {
        if (fit.LinesOf(line, cell, plan) <= MostLines || LineBreaks.Halves(line) is not var (first, second))
            return [line];
        return Pieces(first, cell).Concat(Pieces(second, cell));
    }
}
