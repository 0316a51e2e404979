namespace SimRecorder.Tables;

/// <summary>
/// Fits a table to the width of a page: by a smaller font, and then by wrapping. Lengths are in points.
/// </summary>
internal sealed class PageFit(TableLayout layout, Typeface typeface)
{
    public const double UsualSize = 10;
    public const double LineSpacing = 1.2;

    // In ems.
    private const double UsualMargin = 0.6;
    private const double TightMargin = 0.35;
    private const double LeastMargin = 0.25;
    private const double WidestForText = 17;

    // Lines wrap before they are full.
    private const double WrappingLoss = 1.25;

    // From the best to the last resort.
    private static readonly Attempt[] Attempts =
    [
        new(Tightness.Lines, UsualSize, UsualMargin),
        new(Tightness.Lines, 9, TightMargin),
        new(Tightness.Lines, 8, TightMargin),
        new(Tightness.Phrases, UsualSize, TightMargin),
        new(Tightness.Phrases, 9, TightMargin),
        new(Tightness.Phrases, 8, TightMargin),
        new(Tightness.Phrases, 7, TightMargin),
        new(Tightness.Words, 7, LeastMargin),
    ];

    private static readonly Attempt ForPanels = new(Tightness.Phrases, 8, TightMargin);

    public TableLayout Layout => layout;

    public ColumnNeeds Needs { get; } = new(layout, typeface);

    /// <summary>With nothing shrunk or wrapped.</summary>
    public double NaturalWidth => WidthOf(Attempts[0], AllColumns);

    /// <summary>Whether some column has a width that its text does not give it.</summary>
    public bool SetsWidths =>
        IsPanel || Needs.HasLongLine || AllColumns.Any(column => layout.ColumnWidth(column) is not null);

    /// <summary>The width to which its title or its notes widen a narrow table.</summary>
    public double WidthForText
    {
        get
        {
            var longest = layout.Title.Concat(layout.Notes).Select(typeface.WidthOf).DefaultIfEmpty().Max();
            return Math.Min(WidestForText, longest) * Em(Attempts[0]);
        }
    }

    // The panels of one table all have the same size.
    private bool IsPanel => LargestSize < UsualSize;

    private double LargestSize { get; init; } = UsualSize;

    private IEnumerable<int> AllColumns => Enumerable.Range(0, layout.ColumnCount);

    /// <summary>The table itself if it can be made to fit, and otherwise its columns in several panels.</summary>
    public List<PageFit> Panels(double pageWidth)
    {
        if (layout.ColumnCount == 1 || WidthOf(Attempts[^1], AllColumns) <= pageWidth)
            return [this];
        var panels = ColumnPanels.Of(layout, columns => WidthOf(ForPanels, columns) / pageWidth);
        return [.. panels.Select(panel => new PageFit(panel, typeface) { LargestSize = ForPanels.Size })];
    }

    /// <summary>The best that fits, or else the narrowest.</summary>
    public PagePlan Plan(double pageWidth)
    {
        bool Fits(Attempt attempt) => WidthOf(attempt, AllColumns) <= pageWidth;
        var attempt = Array.Find(Attempts, attempt => attempt.Size <= LargestSize && Fits(attempt)) ?? Attempts[^1];
        double[] WidthsAt(Tightness tightness) =>
            [.. AllColumns.Select(column => WidthOf(column, attempt with { Tightness = tightness }))];
        var widths = WidthsAt(attempt.Tightness);
        var room = widths.Sum() + pageWidth - WidthOf(attempt, AllColumns);

        // As a last resort, the widest columns give up what is lacking.
        if (!Fits(attempt))
            widths = Levelled([.. widths.Select(_ => 1.0)], widths, room);

        // What is left goes to the columns that wrap.
        for (var tightness = attempt.Tightness; tightness < Tightness.Lines; tightness++)
        {
            if (Fits(attempt with { Tightness = tightness }))
                widths = Levelled(widths, WidthsAt(tightness + 1), room);
        }

        return new PagePlan(
            SizeOf(attempt),
            Math.Round(attempt.Margin * Em(attempt), 1),
            Array.ConvertAll(widths, width => Math.Round(width, 1))
        );
    }

    /// <summary>
    /// For a page of unknown width, from the narrowest: each plan with the least width that it is for.
    /// </summary>
    public List<(double PageWidth, PagePlan Plan)> Plans(IEnumerable<double> pageWidths)
    {
        List<(double, PagePlan Plan)> plans = [];
        foreach (var width in pageWidths)
        {
            var plan = Plan(width);
            if (plans.Count == 0 || !plan.IsLike(plans[^1].Plan))
                plans.Add((width, plan));
        }

        return plans;
    }

    /// <summary>About how many lines of text a row takes.</summary>
    public double LinesIn(int row, PagePlan plan)
    {
        double LinesOf(LayoutCell cell) =>
            cell.Chart is null ? LinesOfText(cell.Lines, RoomFor(cell, plan)) : cell.Lines.Count;
        var gap = layout.RowGap(row) / (LineSpacing * plan.FontSize);
        return gap + layout.CellsStartingIn(row).Select(LinesOf).DefaultIfEmpty(1).Max();
    }

    /// <summary>About how many lines one takes in a cell.</summary>
    public double LinesOf(IReadOnlyList<TextRun> line, LayoutCell cell, PagePlan plan) =>
        LinesOfText([line], RoomFor(cell, plan));

    /// <summary>Whether the table has more lines than so many, with its title and notes.</summary>
    public bool HasMoreLines(double most, PagePlan plan)
    {
        var room = Math.Max(plan.TotalWidth, SetsWidths ? 0 : WidthForText) / typeface.Em(plan.FontSize);
        var lines = LinesOfText(layout.Title.Concat(layout.Notes), room);
        for (var row = 0; row < layout.RowCount && lines <= most; row++)
            lines += LinesIn(row, plan);
        return lines > most;
    }

    /// <summary>A cell's lines, in which what is in brackets stays together if there is room for that.</summary>
    public IEnumerable<IReadOnlyList<TextRun>> BoundLines(LayoutCell cell, IEnumerable<PagePlan> plans)
    {
        var room = plans.Min(plan => RoomFor(cell, plan));
        bool Binds(IReadOnlyList<TextRun> line) =>
            typeface.WidthOf(line) > room && LineBreaks.Longest(line, typeface).Phrase <= room;
        return cell.Lines.Select(line => Binds(line) ? LineBreaks.Bound(line, '\u00A0') : line);
    }

    /// <summary>
    /// The widths between two bounds that add up to a total. Those that are not at a bound are equal, so that like
    /// columns look alike.
    /// </summary>
    private static double[] Levelled(double[] least, double[] most, double total)
    {
        const int halvings = 30;
        double[] At(double level) => [.. least.Zip(most, (low, high) => Math.Max(low, Math.Min(high, level)))];
        var (below, above) = (0.0, most.Max());
        for (var i = 0; i < halvings; i++)
        {
            var middle = (below + above) / 2;
            (below, above) = At(middle).Sum() <= total ? (middle, above) : (below, middle);
        }

        return At(below);
    }

    // In ems.
    private double RoomFor(LayoutCell cell, PagePlan plan) =>
        (plan.WidthOf(cell) / typeface.Em(plan.FontSize)) - (cell.Style.Indent / ColumnNeeds.PointsPerEm);

    private double LinesOfText(IEnumerable<IReadOnlyList<TextRun>> lines, double room) =>
        lines
            .Select(typeface.WidthOf)
            .Sum(width => width <= room ? 1 : Math.Ceiling(WrappingLoss * width / Math.Max(1, room)));

    private double SizeOf(Attempt attempt) => layout.Options.FontSize ?? attempt.Size;

    private double Em(Attempt attempt) => typeface.Em(SizeOf(attempt));

    private double WidthOf(int column, Attempt attempt) =>
        layout.ColumnWidth(column) ?? (Needs[attempt.Tightness][column] * Em(attempt));

    private double WidthOf(Attempt attempt, IEnumerable<int> columns)
    {
        double SpaceAround(int column) => (2 * attempt.Margin) + (layout.ColumnGap(column) / ColumnNeeds.PointsPerEm);
        return columns.Sum(column => WidthOf(column, attempt) + (SpaceAround(column) * Em(attempt)));
    }

    private sealed record Attempt(Tightness Tightness, double Size, double Margin);
}
