using SimRecorder.Tables;

namespace SimRecorder.Tests;

internal sealed class RareLevelTests
{
    // A single rare value is as surprising as the groups that are no larger than its own are small.
    [TestCase(0, 0.1)]
    [TestCase(10, 0.3)]
    [TestCase(30, 1)]
    public void A_rare_level_has_its_exact_p_value(int rareRow, double exact)
    {
        var rows = Enumerable
            .Range(0, 100)
            .Select(row => new
            {
                Arm = row < 10 ? 0
                : row < 30 ? 1
                : 2,
                IsRare = row == rareRow,
            });
        var table = Recording.From(rows).TableOne("IsRare").GroupBy("Arm").WithPValues();
        var (first, again) = (table.Number("P"), table.Number("P"));
        Assert.That(first, Is.EqualTo(exact).Within(0.01).And.EqualTo(again));
        Assert.That(table.Build().Notes().Single(), Does.Contain("random tables"));
    }

    [Test]
    public void Random_tables_keep_their_totals_and_have_the_exact_mean_of_the_statistic([Values(1, 100_000)] int scale)
    {
        long[] levels = [1, 9 * scale, 20 * scale],
            groups = [2, 4 * scale, 10 * scale, (15 * scale) - 1];
        var margins = new TableMargins(levels, groups);
        var (total, statistics) = (levels.Sum(), new List<double>());
        foreach (var table in margins.RandomTables().Take(5000))
        {
            Assert.That(table.Select(level => level.Sum()), Is.EqualTo(levels));
            Assert.That(groups.Select((_, group) => table.Sum(level => level[group])), Is.EqualTo(groups));
            statistics.Add(margins.Pearson(table));
        }

        // Among millions, the one rare value never meets the group of two, which has one of the six degrees of freedom.
        Assert.That(statistics.Average(), Is.EqualTo((scale == 1 ? 6 : 5) * total / (total - 1.0)).Within(0.2));
    }

    [Test]
    public void Too_many_rare_levels_give_the_reason()
    {
        var rows = Enumerable.Range(0, 900).Select(row => new { Arm = row % 3, Name = $"{row}" });
        var table = Recording.From(rows).TableOne("Name").GroupBy("Arm").WithPValues();
        Assert.That(table.Number("P"), Is.Null);
        Assert.That(table.Build().Notes().Single(), Does.Contain("Merge some"));
    }
}
