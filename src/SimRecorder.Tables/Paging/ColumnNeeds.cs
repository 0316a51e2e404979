namespace SimRecorder.Tables;

/// <summary>How much of its text a column keeps on one line.</summary>
internal enum Tightness
{
    Words,
    Phrases,
    Lines,
}

/// <summary>The width that each column's text needs, in ems, at each <see cref="Tightness"/>.</summary>
internal sealed class ColumnNeeds
{
    /// <summary>Indents and gaps are given for a font of this size, and shrink with it.</summary>
    public const double PointsPerEm = 10;

    /// <summary>A longer line wraps on any page.</summary>
    public const double LongestLine = 22;

    // Allows for another font.
    private const double Slack = 1.03;
    private const double LeastWidth = 0.5;

    private readonly TableLayout _layout;
    private readonly Typeface _typeface;
    private readonly double[][] _widths;

    public ColumnNeeds(TableLayout layout, Typeface typeface)
    {
        _layout = layout;
        _typeface = typeface;
        _widths =
        [
            .. Enum.GetValues<Tightness>().Select(_ => Enumerable.Repeat(LeastWidth, layout.ColumnCount).ToArray()),
        ];
        foreach (var cell in layout.CellsNarrowestFirst().Where(cell => !cell.IsBlank))
        {
            var (words, phrases, lines) = Of(cell);
            HasLongLine |= lines > LongestLine;
            Widen(this[Tightness.Words], cell, Math.Min(LongestLine, words));
            Widen(this[Tightness.Phrases], cell, Math.Min(LongestLine, phrases));
            Widen(this[Tightness.Lines], cell, Math.Min(LongestLine, lines));
        }

        // A spanner may have widened a column more for its words than for its lines.
        for (var level = 1; level < _widths.Length; level++)
            _widths[level] = [.. _widths[level].Zip(_widths[level - 1], Math.Max)];
    }

    public bool HasLongLine { get; }

    public double[] this[Tightness tightness] => _widths[(int)tightness];

    /// <summary>What one cell needs at each tightness, with its indent.</summary>
    private (double Words, double Phrases, double Lines) Of(LayoutCell cell)
    {
        var (words, phrases, lines) = OfText(cell);
        var indent = cell.Style.Indent / PointsPerEm;
        return ((words * Slack) + indent, (phrases * Slack) + indent, (lines * Slack) + indent);
    }

    // A cell's columns share what it lacks.
    private static void Widen(double[] widths, LayoutCell cell, double needed)
    {
        var lacking = needed - widths.Skip(cell.Column).Take(cell.ColumnSpan).Sum();
        for (var column = cell.Column; column < cell.ColumnEnd && lacking > 0; column++)
            widths[column] += lacking / cell.ColumnSpan;
    }

    private (double Words, double Phrases, double Lines) OfText(LayoutCell cell)
    {
        if (cell.Chart is not null && _typeface.ChartWidth is { } chart)
            return (chart, chart, chart);

        var lines = cell.Lines;
        var longest = lines.Max(_typeface.WidthOf);
        if (_layout.PaddingOf(cell) is { } padding)
        {
            var padded = longest + _typeface.WidthOf(padding.Before.Concat(padding.After));
            return (padded, padded, padded);
        }

        var parts = lines.Select(line => LineBreaks.Longest(line, _typeface)).ToList();
        var words = Math.Min(LineBreaks.LongestWord, parts.Max(part => part.Word));

        // Prose is not squeezed to a word a line before it has to be.
        var phrases = Math.Max(parts.Max(part => part.Phrase), Math.Min(longest, LongestLine) / 2);

        return StandsBesideList(cell) ? (longest, longest, longest) : (words, phrases, longest);
    }

    // If one of two lists wrapped, its lines would stand beside the wrong ones of the other.
    private bool StandsBesideList(LayoutCell cell)
    {
        var lines = cell.Lines.Count;
        return lines > 1
            && cell.Row >= _layout.HeaderRows
            && _layout.CellsAcross(cell.Row).Count(other => other.Lines.Count == lines) > 1;
    }
}
