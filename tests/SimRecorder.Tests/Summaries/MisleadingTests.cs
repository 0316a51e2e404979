using CsCheck;
using SimRecorder.Tables;

namespace SimRecorder.Tests;

/// <summary>Ways in which right numbers could be shown so that a reader takes them wrongly.</summary>
internal sealed class MisleadingTests
{
    private static readonly Recording WithUnassigned = Recording.From(
        new (string? Arm, double X, bool Sick)[]
        {
            ("Drug", 1, true),
            ("Drug", 2, true),
            ("Drug", 4, false),
            ("Placebo", 3, false),
            ("Placebo", 6, false),
            ("Placebo", 8, true),
            (null, 90, true),
            (null, 91, true),
        }.Select(row => new
        {
            row.Arm,
            row.X,
            row.Sick,
        })
    );

    [Test]
    public void Rows_without_a_group_are_shown_but_not_compared()
    {
        static TableOneBuilder Of(Recording data) =>
            data.TableOne("X")
                .GroupBy("Arm")
                .WithPValues()
                .WithSmd()
                .Compare((_, groups) => [("Groups", groups.Count)]);
        var table = Of(WithUnassigned);
        var assigned = Of(WithUnassigned.Where<string?>("Arm", arm => arm is not null));
        foreach (var statistic in new[] { "P", "SMD", "Groups" })
            Assert.That(table.Number(statistic), Is.Not.Null.And.EqualTo(assigned.Number(statistic)), statistic);
        Assert.That(table.Build().Lines()[1], Does.StartWith("|Total|Drug|Placebo|missing|"));
        Assert.That(
            table.Build().Notes(),
            Is.EqualTo(new[] { "2 rows with a missing Arm are left out of the comparisons between groups." })
        );

        var hidden = table.HideMissingGroups().Build();
        Assert.That(hidden.Lines(), Is.EqualTo(assigned.Build().Lines()));
        Assert.That(hidden.Notes(), Is.EqualTo(new[] { "2 rows with a missing Arm are left out." }));
    }

    [Test]
    public void A_null_in_an_inner_group_is_not_compared_either()
    {
        var table = WithUnassigned
            .TableOne("X")
            .GroupBy("Sick", "Arm")
            .Compare((_, groups) => [("Groups", groups.Count)]);
        Assert.That(table.Number("Groups"), Is.EqualTo(4));
    }

    [Test]
    public void Each_kind_of_estimate_has_a_column_that_says_its_direction()
    {
        var builder = WithUnassigned
            .TableOne("X", "Sick")
            .GroupBy("Arm")
            .HideMissingGroups()
            .HideTotal()
            .WithConfidenceIntervals();
        var table = builder.Build();
        Assert.That(table.Lines()[1], Is.EqualTo("|Drug|Placebo|Difference (95% CI)¹|Odds ratio (95% CI)²"));
        Assert.That(table.Lines()[2], Is.EqualTo("X|||-3.3 (-8.5, 1.8)|"));
        Assert.That(table.Lines()[5], Does.StartWith("Sick||||false: 0.322 ("));
        Assert.That(table.Notes()[0], Is.EqualTo("¹ The mean in Drug less that in Placebo."));
        Assert.That(table.Notes()[1], Does.StartWith("² The odds in Drug divided by those in Placebo"));

        // One row counts the sick, so its ratio is theirs.
        Assert.That(builder.YesNo("Sick").Build().Lines()[5], Does.StartWith("Sick|2 (66.7%)|1 (33.3%)||3.1"));
        Assert.That(builder.LevelOrder("Arm", "Placebo").Build().Lines()[2], Is.EqualTo("X|||3.3 (-1.8, 8.5)|"));
    }

    [Test]
    public void A_variable_that_lacks_a_group_names_the_pair_that_it_compares()
    {
        var data = Recording.From(
            Enumerable
                .Range(0, 12)
                .Select(i => new
                {
                    G = i % 3,
                    A = i % 3 == 0 ? null : (double?)i,
                    B = i % 3 == 2 ? null : (double?)i,
                })
        );
        Assert.That(
            data.TableOne().GroupBy("G").WithConfidenceIntervals().Build().Notes()[..2],
            Is.EqualTo(new[] { "ᵃ The mean in G = 1 less that in G = 2.", "ᵇ The mean in G = 0 less that in G = 1." })
        );
    }

    [Test]
    public void Keys_have_the_fewest_digits_that_tell_them_apart()
    {
        var data = Recording.From(new[] { 0.1001, 0.1002, 0.1 * 7 }.Select(key => new { K = key, V = 1 }));
        string[] keys = ["0.1001", "0.1002", "0.7"];
        Assert.That(
            data.Style().RowGroups("K").Build().Lines()[1..],
            Is.EqualTo(keys.SelectMany(key => new[] { key, "1" }))
        );
        Assert.That(data.Style().RowGroups("K").FormatNumber("K", 1).Build().Lines(), Has.Length.EqualTo(7));
        Assert.That(data.Style().Stub("K").Hide("V").Build().Lines()[1..], Is.EqualTo(keys));
        Assert.That(data.WithRoles("K").SimpleTable("K").Build().Lines()[1..], Is.EqualTo(keys));
        Assert.That(data.TableOne("V").GroupBy("K").HideTotal().Build().Lines()[1], Is.EqualTo("|0.1001|0.1002|0.7"));
        Assert.That(data.ListingTable("V").Rows("K").Build().Lines()[1..], Is.EqualTo(keys.Select(key => key + "|1")));
        Assert.That(
            data.Style().RowGroups("K").Format<double>("K", key => key < 0.5 ? "low" : "high").Build().Lines(),
            Has.Length.EqualTo(6)
        );
    }

    [Test]
    public void Only_keys_that_would_look_alike_keep_all_their_digits()
    {
        Assert.That(KeyNumbers.Shortened([0.7, 0.1 * 7, 0.1 * 3]), Is.EqualTo(new[] { 0.7, 0.1 * 7, 0.3 }));
        Assert.That(KeyNumbers.Shortened([0.70000005f, 0.25f, null]), Is.EqualTo(new double?[] { 0.7, 0.25, null }));
    }

    [Test]
    public void A_variable_has_one_precision_from_its_spread()
    {
        static string[] Rows<T>(params T[] values) => Recording.From(values).TableOne().Build().Lines()[2..];
        Assert.That(
            Rows(1_234_560, 1_234_567, 1_234_580),
            Is.EqualTo(new[] { "Mean (SD)|1234569.0 (10.1)", "Median [Min, Max]|1234567.0 [1234560.0, 1234580.0]" })
        );
        Assert.That(Rows(1e-9, 2e-9, 4e-9)[1], Is.EqualTo("Median [Min, Max]|2.00e-9 [1.00e-9, 4.00e-9]"));
        Assert.That(Rows(1, 1.2, 1.4, 1.6, 90_000)[1], Is.EqualTo("Median [Min, Max]|1.40 [1.00, 90000.00]"));
        Assert.That(
            Rows(1_234_567, 1_234_567),
            Is.EqualTo(new[] { "Mean (SD)|1234567 (0)", "Median [Min, Max]|1234567 [1234567, 1234567]" })
        );
        Assert.That(
            Trial.Of([0.001, 0.002], [900.0, 1200]).TableOne("X").GroupBy("G").HideTotal().Build().Lines()[3],
            Does.StartWith("Mean (SD)|0.0015 (0.0007)|")
        );
    }

    [Test]
    public void A_printed_median_lies_between_the_printed_extremes() =>
        ForAll(Gen.Select(Gen.Int[-9, 12], Gen.Int[0, 8], Gen.Double[0, 1].Array[1, 9], Gen.Bool), 200, each =>
        {
            var (size, finer, shares, isWhole) = each;
            double[] values =
            [
                .. shares.Select(share => (1.234567 * Math.Pow(10, size)) + (share * Math.Pow(10, size - finer))),
            ];
            var data = isWhole ? Recording.From(values.Select(value => (long)value)) : Recording.From(values);
            Table[] tables =
            [
                data.TableOne().Analyze("Value", Stat.Min, Stat.Median, Stat.Max).Build(),
                data.SummaryTable("Value", Stat.Min, Stat.Median, Stat.Max).Build(),
                data.Style().GrandSummaryRows("Value", Stat.Min, Stat.Median, Stat.Max).Build(),
            ];
            foreach (var table in tables)
            {
                Assert.That(
                    table.Lines()[^3..].Select(line => double.Parse(line.Split('|', ':')[1], null)),
                    Is.Ordered,
                    table.ToString()
                );
            }
        });

    [Test]
    public void A_share_that_is_not_all_or_none_never_prints_so()
    {
        var data = Recording.From(
            Enumerable
                .Range(0, 5000)
                .Select(i => new
                {
                    Alive = i > 0,
                    Rare = i > 0 ? null : (int?)1,
                    All = true,
                })
        );
        Assert.That(
            data.TableOne("Alive", "All").Build().Lines()[2..],
            Is.EqualTo(new[] { "false|1 (<0.1%)", "true|4999 (>99.9%)", "All|", "true|5000 (100%)" })
        );
        Assert.That(data.TableOne("Rare").Decimals("Rare", 0).Build().Lines()[^1], Is.EqualTo("Missing|4999 (>99%)"));
        Assert.That(data.TableOne("Alive").Decimals("Alive", 2).Build().Lines()[^1], Is.EqualTo("true|4999 (99.98%)"));
        Assert.That(data.OverviewTable().ToString(), Does.Contain("4999 (>99.9%)").And.Contain("(<0.1%)"));
        Assert.That(data.SummaryTable("Alive", Stat.Mean).Build().Lines()[^1], Is.EqualTo("Mean|>0.999"));
        Assert.That(
            Recording.From([0, 0.0001, 0.9998, 1 - 1e-16, 1]).Style().FormatPercent("Value").Build().Lines()[1..],
            Is.EqualTo(new[] { "0.0%", "<0.1%", ">99.9%", "100.0%", "100.0%" })
        );
    }

    [Test]
    public void The_SD_of_one_value_is_not_computable()
    {
        var one = Recording.From([4.5]);
        Table[] tables =
        [
            one.TableOne().Build(),
            one.TableOne().Analyze("Value", Stat.Sd).Build(),
            one.SummaryTable("Value", Stat.Sd).Build(),
            one.OverviewTable().Build(),
            one.Style().FormatNumber("Value").SummaryRows("Value", Stat.Sd).Build(),
        ];
        foreach (var table in tables)
            Assert.That(table.ToString(), Does.Contain("NC - Not computable").And.Not.Contain("NaN"));
    }

    [Test]
    public void Marks_are_letters_if_one_follows_a_number()
    {
        static string[] Marked(params Content[] cells) =>
            new Table([cells.Select(cell => new Cell(cell))]).Lines()[0].Split('|');
        Assert.That(Marked(Content.Annotated("Age", "x"), 12), Is.EqualTo(new[] { "Age¹", "12" }));
        Assert.That(
            Marked(Content.Annotated("Age", "x"), Content.Annotated("3 (50%)", "y")),
            Is.EqualTo(new[] { "Ageᵃ", "3 (50%)ᵇ" })
        );
        Assert.That(
            Marked(Content.Annotated(1, "x"), Content.Annotated(2, "y", label: "a")),
            Is.EqualTo(new[] { "1ᵇ", "2ᵃ" })
        );
        Assert.That(
            Marked([.. Enumerable.Range(0, 28).Select(i => Content.Annotated(i, $"n{i}"))])[^1],
            Is.EqualTo("27ᵃᵇ")
        );
    }
}
