namespace SimRecorder;

/// <summary>The means from which a warm-up was suggested, with its cut.</summary>
internal static class WarmUpCurves
{
    public static CurveSet Read(Recording data, string column)
    {
        var y = PlotAxis.ForValues(data.Schema[column]);
        var warmUps = WarmUps.Of(data.View, column);
        var means = warmUps[0].Means;
        var (times, values) = (means.Columns[^2], means.Columns[^1]);
        var x = new PlotAxis(times.Column);

        // Only the parameters that differ name a curve.
        bool Differs(int parameter) =>
            warmUps.Exists(set => !means.Columns[parameter].CellEquals(set.Cut, means.Columns[parameter], 0));
        var sets = new GroupIndex(means.Schema, [.. Enumerable.Range(0, means.Columns.Length - 2).Where(Differs)]);
        var groups = sets.GroupsOf(means, 0, means.Capacity).ToArray();
        CurveSet.CheckLines(sets);
        var labels = new GroupLabels(sets);
        return new(warmUps.ConvertAll(CurveOf), x, y)
        {
            Warning = warmUps.Exists(set => set.IsTooShort)
                ? "A curve still drifts in its second half: run for longer"
                : null,
        };

        Curve CurveOf(WarmUp set)
        {
            var points = set.Rows.Select(row => new CurvePoint(x.At(times, row), values.As<double>()[row]));
            return new(labels.Of(groups[set.Cut]), [.. points]) { Cut = x.At(times, set.Cut) };
        }
    }
}
