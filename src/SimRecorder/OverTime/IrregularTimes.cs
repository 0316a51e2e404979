namespace SimRecorder;

/// <summary>Gathers points that say little, because each run or each row is alone at its time.</summary>
/// <param name="points">They may be changed.</param>
/// <param name="axis">The clock.</param>
/// <param name="groups">The curves.</param>
/// <param name="runs">How many each family of curves has, by its presence.</param>
internal sealed class IrregularTimes(PointStore points, TimeAxis axis, CurveGroups groups, Dictionary<int, int> runs)
{
    private const double Alone = 1.5;
    private const int FewestTimes = 100;
    private const int TimesPerTotal = 5;
    private const int MostTotals = 200;

    private IEnumerable<int> Curves => Enumerable.Range(0, groups.Count);

    private double RunsPerFamily => runs.Values.DefaultIfEmpty().Average();

    /// <summary>Pools stretches that have about a value for each run.</summary>
    public CurveValues OfValues()
    {
        if (RunsPerFamily >= 2 && (points.Width > 0 || ValuesPerCell(Curves) < Alone))
        {
            while (points.SlotCount > 2 && ValuesPerCell(Curves) < RunsPerFamily)
                points.Coarsen();
        }

        return new(points, points.Width);
    }

    /// <summary>The rows of each stretch, since a count of 1 at every time would hide a rush.</summary>
    public CurveValues OfCounts()
    {
        var presences = runs.Keys.SelectMany(points.Read).Sum(cell => cell.Tally.Weight);
        var rows = Curves.SelectMany(points.Read).Sum(cell => cell.Tally.Sum);
        var runsMeet = RunsPerFamily >= 2 && points.Width == 0 && ValuesPerCell(runs.Keys) >= Alone;
        if (runsMeet || rows >= 2 * presences || points.SlotCount <= FewestTimes)
            return new(points, points.Width);

        var (first, last) = (points.Times.Min(), points.Times.Max());
        var step = TimeGrid.RoundStep(axis, first, last, Math.Min(MostTotals, points.SlotCount / TimesPerTotal));
        var grid = new TimeGrid(axis, step);
        var totals = new PointStore(axis, int.MaxValue);
        foreach (var curve in Curves.Where(curve => runs.ContainsKey(groups.PresenceOf(groups.FamilyOf(curve)))))
        {
            var sums = points.Read(curve).ToLookup(cell => grid.LastUntil(cell.From), cell => cell.Tally.Sum);
            for (var stretch = grid.LastUntil(first); stretch <= grid.LastUntil(last); stretch++)
            {
                var start = axis.PlaceOf(grid.ValueOf(stretch));
                totals.Add(curve, start, start, sums[stretch].Sum() / runs[groups.PresenceOf(groups.FamilyOf(curve))]);
            }
        }

        return new(totals, step.Real) { AreTotals = true };
    }

    private double ValuesPerCell(IEnumerable<int> curves) =>
        curves.SelectMany(points.Read).Select(cell => cell.Count).DefaultIfEmpty().Average();
}
