namespace SimRecorder.Tests;

/// <summary>In how many of some independent trials something happened.</summary>
internal readonly record struct Rate(int Hits, int Trials)
{
    public double Percent => 100.0 * Hits / Trials;

    public static Rate Of(IEnumerable<bool> trials)
    {
        var all = trials.ToList();
        return new(all.Count(hit => hit), all.Count);
    }

    /// <summary>Each trial has its own seed, so threads change nothing.</summary>
    public static Rate Of(int trials, Func<Random, bool> trial) =>
        Of(Enumerable.Range(0, trials).AsParallel().Select(seed => trial(new SeededRandom(seed))));

    /// <summary>Of a table's intervals, those that hold the truth. A missing one does not.</summary>
    public static Rate Covering(Recording table, double truth, string of = "") =>
        Of(
            table
                .Column<double?>(of + "Low")
                .Zip(table.Column<double?>(of + "High"), (low, high) => low <= truth && truth <= high)
        );

    /// <summary>Two standard errors of a rate that is truly so many percent.</summary>
    public double MarginAt(double percent) => 2 * Math.Sqrt(percent * (100 - percent) / Trials);
}
