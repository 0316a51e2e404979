namespace SimRecorder.Tables;

/// <summary>Pearson's test of whether the levels have the same shares in every group.</summary>
internal static class ChiSquareTest
{
    private const string Name = "Pearson's chi-square test";
    private const string SmallCountNote = "An expected count is below 5, so the chi-square p-value may be inaccurate.";
    private const double RoomForRounding = 1 - 1e-9;
    private const int MostDraws = 20_000;
    private const int EnoughUneven = 1_000;
    private const int MostCells = 2_000;
    private const int MostCellsDrawn = 4_000_000;

    /// <param name="groups">The groups.</param>
    /// <param name="allowsForRare">Whether an expected count below 1 has the p-value simulated.</param>
    public static TestResult Run(IReadOnlyList<GroupValues> groups, bool allowsForRare)
    {
        var counts = ComparedGroups.CountsOf(groups);
        if (groups[0].Levels is null)
            return TestResult.NotRun(Name, "the variable is numeric");
        if (counts.Length < 2)
            return TestResult.NotRun(Name, "the variable has only one value");

        var margins = new TableMargins(
            [.. counts.Select(level => level.Sum())],
            [.. groups.Select(group => group.Present)]
        );
        var statistic = margins.Pearson(counts);
        if (allowsForRare && margins.LeastExpected < RoomForRounding)
            return Simulated(margins, statistic, cells: (long)counts.Length * groups.Count);
        var freedom = (counts.Length - 1.0) * (groups.Count - 1);
        var note = margins.LeastExpected < 5 * RoomForRounding ? SmallCountNote : null;
        return new TestResult(Name, Tails.ChiSquare(statistic, freedom)) { Note = note };
    }

    // Besag and Clifford's (1991) rule, which stops early for a large p-value and keeps the level.
    private static TestResult Simulated(TableMargins margins, double statistic, long cells)
    {
        if (cells > MostCells)
            return TestResult.NotRun(Name, "it has too many rare levels to simulate. Merge some");
        var (draws, asUneven) = (0, 0);
        foreach (var table in margins.RandomTables().Take((int)Math.Min(MostDraws, MostCellsDrawn / cells)))
        {
            draws++;
            if (margins.Pearson(table) >= statistic * RoomForRounding && ++asUneven == EnoughUneven)
                break;
        }

        var unstopped = asUneven < EnoughUneven ? 1.0 : 0;
        return new TestResult(Name, (asUneven + unstopped) / (draws + unstopped))
        {
            Note =
                "An expected count is below 1, so the chi-square p-value is from random tables with the same totals.",
        };
    }
}
