using CsCheck;
using SimRecorder.Tables;

namespace SimRecorder.Tests;

internal sealed class OverviewTests
{
    private static readonly Recording Data = Recording.From(
        Enumerable
            .Range(0, 101)
            .Select(i => new
            {
                N = i == 0 ? null : (int?)Math.Min(i, 99),
                L = i < 40 ? "C"
                : i < 70 ? "A"
                : i < 99 ? $"x{i}"
                : "z",
                E = (double?)null,
            })
    );

    [Test]
    public void Each_column_has_a_row()
    {
        var table = Data.OverviewTable().MaxLevels(2).Build();
        var rows = table
            .Lines()
            .Select(line => line.Split('|').Where((_, column) => column != 4))
            .Select(cells => string.Join('|', cells));
        Assert.That(
            rows,
            Is.EqualTo(
                new[]
                {
                    "No|Variable|Stats / Values|Freqs (% of Valid)|Valid|Missing",
                    "1|N/[int?]|Mean (sd): 50.5 (29)/min ≤ med ≤ max:/1 ≤ 50.5 ≤ 99/IQR (CV): "
                        + "49.5 (0.574)|99 distinct values|100/(99%)|1/(1%)",
                    "2|L/[string]|1. C/2. A/[30 others]|40 (39.6%)/30 (29.7%)/31 (30.7%)|101/(100%)|0/(0%)",
                    "3|E/[double?]|||0/(0%)|101/(100%)",
                }
            )
        );
        Assert.That(table.Notes(), Is.EqualTo(new[] { "Dimensions: 101 x 3", "Duplicate rows: 1" }));
        Assert.That(
            table.Resolve()[1, 4].Chart!.Shares,
            Is.EqualTo(new[] { 9, 10, 10, 10, 10, 10, 10, 10, 10, 11 }.Select(count => count / 11.0))
        );
        Assert.That(table.Resolve()[2, 4].Chart!.Shares, Is.EqualTo(new[] { 40 / 101.0, 30 / 101.0, 31 / 101.0 }));
    }

    [Test]
    public void Labels_get_a_column_only_if_there_are_any() =>
        Assert.That(
            Data.OverviewTable().Label("L", "Letter").Build().Lines()[2],
            Does.StartWith("2|L/[string]|Letter|")
        );

    [Test]
    public void Every_type_at_its_edges_gives_a_table() => ForAll(Scalars.Any.Array[0, 30], 25, items =>
        {
            var data = Recording.From(items);
            Assert.That(data.OverviewTable().Build().Lines(), Has.Length.EqualTo(46));
            Assert.That(
                data.TableOne()
                    .GroupBy("MaybeEnum")
                    .NonNormal("Float")
                    .WithPValues()
                    .WithSmd()
                    .WithConfidenceIntervals()
                    .ToString(),
                Does.Match("MaybeSpan")
            );
        });
}
