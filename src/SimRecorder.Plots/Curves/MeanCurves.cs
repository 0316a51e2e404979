namespace SimRecorder;

/// <summary>
/// Reads a column into a curve per group, in one pass: the mean of the rows at each time, in its band.
/// </summary>
internal static class MeanCurves
{
    public static CurveSet Read(TableView table, PlotAxis y, string[] by, Band band)
    {
        var x = new PlotAxis(table.Schema.Time!);
        var run = band.IsInterval ? table.RunColumn : null;
        var needed = table.Select(by.Union([x.Column.Name, y.Column.Name]).Union(run is null ? [] : [run]));
        var groups = new GroupIndex(needed.Schema, by);
        var points = new CurvePoints(band);
        if (run is null)
            ReadRows(needed, x, y, points, batch => CurveSet.GroupsOf(groups, batch));
        else
            ReadRuns(needed, x, y, points, groups, new GroupIndex(needed.Schema, by.Union([run])));
        return new(CurveSet.Of(groups, points.ByCurve()), x, y) { BandLegend = band.Legend(isOfRuns: run is not null) };
    }

    private static void ReadRows(
        TableView table,
        PlotAxis x,
        PlotAxis y,
        CurvePoints points,
        Func<RowBatch, ReadOnlySpan<int>> curvesOf
    )
    {
        foreach (var batch in table.ReadBatches())
        {
            var curves = curvesOf(batch);
            var times = x.Read(batch);
            var values = y.Read(batch);
            for (var row = 0; row < batch.RowCount; row++)
            {
                if (times[row] is { } time && double.IsFinite(time) && values[row] is { } value)
                    points.Add(curves[row], time, value);
            }
        }
    }

    // The agents of a run are not independent, so each run gives one value: their mean.
    private static void ReadRuns(
        TableView table,
        PlotAxis x,
        PlotAxis y,
        CurvePoints points,
        GroupIndex groups,
        GroupIndex runs
    )
    {
        var ofRuns = new CurvePoints(Band.None);
        var groupOfRun = new List<int>();
        ReadRows(table, x, y, ofRuns, RunsOf);
        foreach (var run in ofRuns.ByCurve())
        {
            foreach (var point in run)
                points.Add(groupOfRun[run.Key], point.Time, point.Mean);
        }

        ReadOnlySpan<int> RunsOf(RowBatch batch)
        {
            var groupNumbers = CurveSet.GroupsOf(groups, batch);
            var runNumbers = runs.GroupsOf(batch);
            for (var row = 0; row < runNumbers.Length; row++)
            {
                if (runNumbers[row] == groupOfRun.Count)
                    groupOfRun.Add(groupNumbers[row]);
            }

            return runNumbers;
        }
    }
}
