namespace SimRecorder;

/// <summary>What one group has at one time.</summary>
internal readonly record struct CurvePoint(double Time, double Mean, double Low, double High, bool HasBand)
{
    public CurvePoint(double time, double value)
        : this(time, value, value, value, HasBand: false) { }
}

/// <param name="Label">Names the group; null if there are no groups.</param>
/// <param name="Points">In order of time.</param>
internal sealed record Curve(string? Label, CurvePoint[] Points)
{
    /// <summary>Where its warm-up ends, if that is to be shown.</summary>
    public double? Cut { get; init; }

    /// <summary>If some of its runs end early and are held, how many still run from each time on.</summary>
    public (double Time, double Runs)[] Running { get; init; } = [];
}

/// <summary>All that a plot over time shows.</summary>
internal sealed record CurveSet(List<Curve> Curves, PlotAxis X, PlotAxis Y)
{
    /// <summary>Whether each value holds until the next.</summary>
    public bool AreSteps { get; init; }

    public string? BandLegend { get; init; }

    /// <summary>Why to doubt the picture, if there is a reason.</summary>
    public string? Warning { get; init; }

    public static CurveSet Of(CurveTable table, PlotAxis y, Band band)
    {
        var (axis, labels) = (table.Reader.Axis, new GroupLabels(table.Reader.Groups.Index));
        var x = new PlotAxis(axis.Column);

        // Local dates are drawn as the clock showed them.
        double At(long place) => x.At(axis.IsLocal ? place + axis.Zone!.OffsetAt(place).Ticks : place);
        Curve CurveOf(CurveLine line) =>
            new(
                labels.Of(line.Curve),
                [.. table.AreSteps ? StepsOf(line.Marks, At) : line.Marks.Select(mark => PointOf(mark, At(mark.From)))]
            )
            {
                Running = line.HasEndedRuns
                    ? [.. line.Marks.Select(mark => (At(mark.From), (double)mark.Running!))]
                    : [],
            };

        return new([.. table.Lines.Where(line => line.Marks is not []).Select(CurveOf)], x, y)
        {
            AreSteps = table.AreSteps,
            BandLegend = band.Legend(isOfRuns: table.Reader.RunColumn is not null),
            Warning = table.Caution,
        };
    }

    /// <exception cref="InvalidOperationException">There are too many groups to draw.</exception>
    public static void CheckLines(GroupIndex groups)
    {
        if (groups.Count <= CurveRequest.MostLines)
            return;

        var columns = string.Join(" and ", groups.Levels.Select(levels => levels.Column.Name));
        var problem =
            $"Grouping by {columns} gives more than 1,000 lines. Group by fewer values, or filter with Where first.";
        throw new InvalidOperationException(TerminalText.Escape(problem));
    }

    private static CurvePoint PointOf(CurveMark mark, double time) =>
        mark.Band is var (low, high) ? new(time, mark.Mean, low, high, HasBand: true) : new(time, mark.Mean);

    // A step that no other goes on from is drawn to its end, and NaN breaks the line there.
    private static IEnumerable<CurvePoint> StepsOf(List<CurveMark> steps, Func<long, double> at)
    {
        foreach (var (index, step) in steps.Index())
        {
            yield return PointOf(step, at(step.From));
            if (
                index + 1 < steps.Count
                && steps[index + 1].From == step.Until
                && double.IsFinite(steps[index + 1].Mean)
            )
            {
                continue;
            }

            if (step.Until > step.From)
                yield return PointOf(step, at(step.Until));
            yield return new(at(step.Until), double.NaN);
        }
    }
}
