using ScottPlot;

namespace SimRecorder;

/// <summary>Draws curves.</summary>
internal sealed class CurvePlot
{
    private readonly Plot _plot = Canvas.Create();
    private readonly CurveSet _set;
    private readonly TimeScale _scale;

    private CurvePlot(CurveSet set)
    {
        _set = set;
        _scale = TimeScale.Apply(_plot, set.X, set.Curves.SelectMany(curve => curve.Points, (_, point) => point.Time));
    }

    public static Plot Draw(CurveSet set) => new CurvePlot(set).Draw();

    private static bool HasBand(Curve curve) => Array.Exists(curve.Points, point => point.HasBand);

    // A band has no steps of its own, so each point is drawn again where the next begins.
    private static List<CurvePoint> Held(List<CurvePoint> points) =>
        [
            .. points
                .Zip(points.Skip(1))
                .SelectMany(pair => new[] { pair.First, pair.First with { Time = pair.Second.Time } }),
            points[^1],
        ];

    // The runs of points between the gaps that NaN and the infinities leave.
    private static IEnumerable<List<CurvePoint>> Stretches(Curve curve)
    {
        List<CurvePoint> stretch = [];
        foreach (var point in curve.Points)
        {
            if (double.IsFinite(point.Mean))
            {
                stretch.Add(point);
            }
            else if (stretch.Count > 0)
            {
                yield return stretch;
                stretch = [];
            }
        }

        if (stretch.Count > 0)
            yield return stretch;
    }

    private Plot Draw()
    {
        var curves = _set.Curves;

        // All bands first, so that none covers a line.
        foreach (var (index, curve) in curves.Index().Where(curve => HasBand(curve.Item)))
            AddBand(curve, Canvas.ColorOf(index));
        foreach (var (index, curve) in curves.Index())
            AddLine(curve, index);
        foreach (var (index, curve) in curves.Index())
            AddCut(curve, Canvas.ColorOf(index));

        foreach (var (index, curve) in curves.Index().Where(curve => curve.Item.Running is not []))
            AddRunning(curve, Canvas.ColorOf(index));

        if (curves.Exists(curve => curve.Running is not []))
            ShowRunning(curves.SelectMany(curve => curve.Running).Max(point => point.Runs));
        if (curves.Exists(HasBand))
            AddLegend(_set.BandLegend!, Colors.Gray.WithAlpha(0.3), LinePattern.Solid);
        if (curves.Exists(curve => curve.Cut is not null))
            AddLegend("End of warm-up", Colors.Transparent, LinePattern.DenselyDashed);
        Canvas.ShowLegend(_plot, curves.Count);
        var warning = curves.SelectMany(Stretches).Any() ? _set.Warning : "There are no finite values to plot";
        return Canvas.Finish(_plot, _scale.Title, _set.Y.Title, warning, curves.Select(curve => curve.Label));
    }

    private void AddLegend(string text, Color fill, LinePattern pattern) =>
        _plot.Legend.ManualItems.Add(
            new LegendItem
            {
                LabelText = text,
                FillColor = fill,
                LineColor = Colors.Gray,
                LineWidth = 2,
                LinePattern = pattern,
            }
        );

    private double[] TimesOf(List<CurvePoint> points) => [.. points.Select(point => _scale.Of(point.Time))];

    private void AddBand(Curve curve, Color color)
    {
        foreach (var stretch in Stretches(curve))
        {
            var points = _set.AreSteps ? Held(stretch) : stretch;
            var fill = _plot.Add.FillY(
                TimesOf(points),
                [.. points.Select(point => point.Low)],
                [.. points.Select(point => point.High)]
            );
            var faint = color.WithAlpha(0.2);
            fill.FillColor = faint;
            fill.LineColor = faint;
            fill.MarkerSize = 0;

            // A band at one point has no area, so its outline stands in.
            fill.LineWidth = points.Count == 1 ? 12 : 0;
        }
    }

    private void AddLine(Curve curve, int index)
    {
        foreach (var (part, points) in Stretches(curve).Index())
        {
            var line = _plot.Add.Scatter(
                TimesOf(points),
                points.Select(point => point.Mean).ToArray(),
                Canvas.ColorOf(index)
            );
            line.LineWidth = 2;
            line.LinePattern = Canvas.PatternOf(index);
            line.ConnectStyle = _set.AreSteps ? ConnectStyle.StepHorizontal : ConnectStyle.Straight;
            line.LegendText = part == 0 ? curve.Label ?? _set.Y.Title : "";

            // A line through one point could not be seen.
            line.MarkerSize = points.Count == 1 ? 7 : 0;
        }
    }

    private void AddRunning(Curve curve, Color color)
    {
        double[] times = [.. curve.Running.Select(point => _scale.Of(point.Time))];
        var line = _plot.Add.SignalXY(times, curve.Running.Select(point => point.Runs).ToArray(), color.WithAlpha(0.7));
        (line.LineWidth, line.LinePattern, line.ConnectStyle) = (1.5f, LinePattern.Dotted, ConnectStyle.StepHorizontal);
        line.Axes.YAxis = _plot.Axes.Right;
    }

    private void ShowRunning(double most)
    {
        var axis = _plot.Axes.Right;
        (axis.Label.Text, axis.TickGenerator) = ("Runs still going", Canvas.PlainTicks(areWhole: true));
        _plot.Axes.SetLimitsY(-0.05 * most, 1.05 * most, axis);
        AddLegend("Runs still going; the others\nkeep their last state", Colors.Transparent, LinePattern.Dotted);
    }

    private void AddCut(Curve curve, Color color)
    {
        if (curve.Cut is { } time)
            _plot.Add.VerticalLine(_scale.Of(time), width: 2, color, LinePattern.DenselyDashed);
    }
}
