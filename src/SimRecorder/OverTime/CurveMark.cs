namespace SimRecorder;

/// <summary>One point or step of a curve, as it is given out.</summary>
internal readonly record struct CurveMark(
    long From,
    long Until,
    double Mean,
    double? Sd,
    double Min,
    double Max,
    double Count
)
{
    /// <summary>How many of the curve's runs have not ended, if those that have are held.</summary>
    public int? Running { get; init; }

    /// <summary>Null unless one was asked for, and there are values enough.</summary>
    public (double Low, double High)? Band { get; init; }

    /// <summary>One mark for steps in a row that are alike.</summary>
    public static List<CurveMark> Joined(IEnumerable<CurveMark> steps)
    {
        var marks = new List<CurveMark>();
        foreach (var mark in steps)
        {
            if (marks is [.., var last] && last.IsGoneOnBy(mark))
                marks[^1] = last with { Until = mark.Until };
            else
                marks.Add(mark);
        }

        return marks;
    }

    /// <summary>
    /// At most so many marks. Of each stretch of time it keeps those with the least and the greatest mean, and one
    /// that leaves a gap. Each takes in the extremes, and for a step the time, of those that are dropped after it.
    /// </summary>
    public static List<CurveMark> Thinned(List<CurveMark> marks, int most, TimeAxis axis)
    {
        if (marks.Count <= most)
            return marks;
        var keptOfStretch = marks.TrueForAll(mark => double.IsFinite(mark.Mean)) ? 2 : 3;
        var stretches = (most - 2) / keptOfStretch;
        var span = axis.Between(marks[0].From, marks[^1].From);
        int StretchOf(int mark) =>
            Math.Min(stretches - 1, (int)(axis.Between(marks[0].From, marks[mark].From) / span * stretches));
        HashSet<int> kept = [0, marks.Count - 1];
        foreach (var stretch in Enumerable.Range(0, marks.Count).GroupBy(StretchOf))
            kept.UnionWith(Outstanding(stretch, marks));

        var thinned = new List<CurveMark>();
        foreach (var (index, mark) in marks.Index())
        {
            if (kept.Contains(index))
                thinned.Add(mark);
            else
                thinned[^1] = thinned[^1].Covering(mark);
        }

        return thinned;
    }

    private static IEnumerable<int> Outstanding(IEnumerable<int> stretch, List<CurveMark> marks)
    {
        var byFinite = stretch.ToLookup(mark => double.IsFinite(marks[mark].Mean));
        var (finite, gaps) = (byFinite[true], byFinite[false].Take(1));
        return finite.Any()
            ? [finite.MinBy(mark => marks[mark].Mean), finite.MaxBy(mark => marks[mark].Mean), .. gaps]
            : gaps;
    }

    public static CurveMark Of(CurveCell cell)
    {
        const int SureDecimals = 9;
        var (tally, count) = (cell.Tally, Math.Round(cell.Count, SureDecimals));
        var variance = tally.Min == tally.Max && double.IsFinite(tally.Mean) ? 0 : Math.Max(0, tally.Variance);
        double? sd = count >= 2 ? Math.Sqrt(variance * count / (count - 1)) : null;
        return new(cell.From, cell.Until, tally.Mean, sd, tally.Min, tally.Max, count);
    }

    private bool IsGoneOnBy(CurveMark next) => next.From == Until && next with { From = From, Until = Until } == this;

    private CurveMark Covering(CurveMark dropped) =>
        this with
        {
            Until = dropped.Until,
            Min = double.MinNumber(Min, dropped.Min),
            Max = double.MaxNumber(Max, dropped.Max),
        };
}
