using SimRecorder.Tables;

namespace SimRecorder.Tests;

internal sealed class CombiningTests
{
    private static readonly Recording Towns = Recording.From(
        new[] { ("North", "Ayr", 10, 0.5), ("North", "Wick", 30, 0.25), ("South", "Rye", 5, 0.1) }.Select(row => new
        {
            Region = row.Item1,
            Town = row.Item2,
            Cases = row.Item3,
            Share = row.Item4,
        })
    );

    [Test]
    public void Merged_rows_are_matched_by_their_variable_and_level()
    {
        static Table Of(params (string A, string B)[] rows) =>
            Recording.From(rows.Select(row => new { row.A, row.B })).TableOne().Build();
        var table = Table.Merge(
            ("One", Of(("yes", "no")).WithFootnote("Both")),
            ("Two", Of(("no", "no")).WithFootnote("Both").WithFootnote("Own"))
        );
        Assert.That(
            table.Lines(),
            Is.EqualTo(
                new[]
                {
                    "|One|Two",
                    "|Total|Total",
                    "A||",
                    "yes|1 (100%)|",
                    "no||1 (100%)",
                    "B||",
                    "no|1 (100%)|1 (100%)",
                }
            )
        );
        Assert.That(table.Notes(), Is.EqualTo(new[] { "Both", "Two: Own" }));
        Assert.That(table.HeaderRows, Is.EqualTo(2));
    }

    [Test]
    public void The_summaries_of_listings_are_matched_by_what_they_cover()
    {
        static Table Of(Recording data) =>
            data.ListingTable("Cases").Rows("Region", "Town").SummarizeRows(per: "Region", Stat.Sum).Build();
        var table = Table.Merge(("All", Of(Towns)), ("South", Of(Towns.Tail(1))));
        Assert.That(table.Lines()[4..], Is.EqualTo(new[] { "|Sum|40|", "South|Rye|5|5", "|Sum|5|5" }));
    }

    [Test]
    public void Each_table_keeps_its_rounding_its_post_processors_and_its_notes_on_rows()
    {
        var styled = Recording
            .From([
                new
                {
                    Name = "a",
                    X = 1.23456,
                    Y = (int?)null,
                },
            ])
            .Style()
            .Stub("Name");
        var finer = styled
            .WithOptions(new() { Digits = 5 })
            .FootnoteOnCell("Why", "Name", 0)
            .Build()
            .WithPostProcessor(PostProcessor.ReplaceMissing("?"));
        var merged = Table.Merge(("A", styled.Build()), ("B", finer));
        Assert.That(merged.Lines()[^1], Is.EqualTo("a¹|1.23|missing|1.2346|?"));
        Assert.That(merged.Notes(), Is.EqualTo(new[] { "¹ B: Why" }));
    }

    [Test]
    public void Keys_that_only_look_alike_are_not_matched()
    {
        static Table Of(double key) => Recording.From([new { K = key, X = 1 }]).ListingTable("X").Rows("K").Build();
        Assert.That(Table.Merge(("A", Of(1 / 3.0)), ("B", Of(0.3331234567891))).Lines()[2..], Has.Length.EqualTo(2));
        Assert.That(Table.Merge(("A", Of(0.7)), ("B", Of(0.1 * 7))).Lines()[2..], Is.EqualTo(new[] { "0.7|1|1" }));
    }

    [Test]
    public void Rows_are_not_matched_by_a_guess()
    {
        Table plain = Towns.SimpleTable("Cases").Build(),
            named = Towns.Style().Stub("Region").Build();
        Assert.That(Table.Merge(("A", plain), ("B", plain)).Lines()[2], Is.EqualTo("10|10"));
        Refused<ArgumentException>(
            () => Table.Merge(("A", plain), ("B", Towns.Head(2).SimpleTable("Cases").Build())),
            "no column names the rows"
        );
        Refused<ArgumentException>(
            () => Table.Merge(("A", named), ("B", Towns.Tail(2).Style().Stub("Region").Build())),
            "several rows called 'North'"
        );
        Refused<ArgumentException>(() => Table.Merge(("A", named), ("B", plain)), "1, 0 columns");
        Table By(string key) => Towns.SummaryTable("Cases", Stat.Sum).Rows(key).Build();
        Refused<ArgumentException>(() => Table.Merge(("A", By("Region")), ("B", By("Town"))), "'Region', 'Town'");
        Refused<ArgumentException>(() => Table.Stack(named, plain), "Table 2 has 1 columns");
    }

    [Test]
    public void Stacked_tables_share_a_header_only_if_it_holds_for_all()
    {
        static TableOneBuilder Of(int rows) => Towns.Head(rows).TableOne("Region").YesNo("Region", "North");
        Assert.That(
            Table.Stack(("Two", Of(2).Build()), ("Three", Of(3).Build())).Lines(),
            Is.EqualTo(new[] { "|Total", "Two", "Region: North|2 (100%)", "Three", "Region: North|2 (66.7%)" })
        );
        var sized = Table.Stack(("Two", Of(2).WithGroupSizes().Build()), ("Three", Of(3).WithGroupSizes().Build()));
        Assert.That(
            sized.Lines(),
            Is.EqualTo(
                new[] { "|Total", "Two|(n=2)", "Region: North|2 (100%)", "Three|(n=3)", "Region: North|2 (66.7%)" }
            )
        );
        var renamed = Table.Stack(
            Of(2).Build().WithHeader("First"),
            Of(3).TotalLabel("All").Build().WithFootnote("Own")
        );
        Assert.That(
            renamed.Lines(),
            Is.EqualTo(new[] { "First", "|Total", "Region: North|2 (100%)", "|All", "Region: North|2 (66.7%)" })
        );
        Assert.That(renamed.Notes(), Is.EqualTo(new[] { "Table 2 of 2: Own" }));
    }

    [Test]
    public void A_row_that_only_a_later_table_has_stays_in_its_group_and_above_its_total()
    {
        static Table Of(Recording data) =>
            data.ListingTable("Cases").Rows("Region", "Town").SummarizeRows(per: "Region", Stat.Sum).Build();
        var table = Table.Merge(("Some", Of(Towns.Where<string>("Town", town => town != "Wick"))), ("All", Of(Towns)));
        Assert.That(
            table.Lines()[2..6],
            Is.EqualTo(new[] { "North|Ayr|10|10", "North|Wick||30", "|Sum|10|40", "South|Rye|5|5" })
        );
    }

    [Test]
    public void Models_of_one_term_each_stand_beside_the_model_of_all()
    {
        static Table Of(params string[] terms) =>
            Trial.Data.LinearRegression("age", terms).HideIntercept().HideFooter().Build();
        var table = Table.Merge(("Alone", Table.Stack(Of("id"), Of("dose"))), ("Together", Of("id", "dose")));
        Assert.That(table.Lines()[2..].Select(line => line.Split('|')), Has.Exactly(2).Items.And.All.None.Empty);
    }

    [Test]
    public void A_summary_passes_through_the_formatter_of_its_column_or_is_refused()
    {
        var inTens = Towns.Select("Town", "Cases").Style().Format<int>("Cases", cases => cases / 10.0);
        Assert.That(inTens.SummaryRows("Cases", Stat.Sum).Build().Lines()[^1], Is.EqualTo("Sum|4.5"));
        Refused<InvalidOperationException>(
            () => inTens.SummaryRows("Cases", Stat.Mean).Build(),
            "'Cases'",
            "Mean",
            "Format<double>"
        );
    }

    [Test]
    public void A_styled_table_summarises_each_row_group_and_all_rows()
    {
        var table = Towns
            .Style()
            .RowGroups("Region")
            .Stub("Town")
            .FormatPercent("Share")
            .SummaryRows("Cases", Stat.Sum.WithLabel("All"))
            .SummaryRows("Share", Stat.Mean.WithLabel("All"))
            .GrandSummaryRows(["Cases", "Share"], Stat.Max, Stat.Count)
            .Build();
        Assert.That(
            table.Lines()[1..],
            Is.EqualTo(
                new[]
                {
                    "North||",
                    "Ayr|10|50.0%",
                    "Wick|30|25.0%",
                    "All|40|37.5%",
                    "South||",
                    "Rye|5|10.0%",
                    "All|5|10.0%",
                    "Max|30|50.0%",
                    "Count|3|3",
                }
            )
        );
        Assert.That(table.FooterRows, Is.EqualTo(2));
        Refused<ArgumentException>(() => Towns.Style().SummaryRows("Town", Stat.Mean), "Mean needs numbers");
    }

    [Test]
    public void Spanners_and_headings_come_from_dictionaries()
    {
        var table = Towns
            .Style()
            .Spanners(
                new Dictionary<string, string[]> { ["Place"] = ["Region", "Town"], ["Burden"] = ["Cases", "Share"] }
            )
            .Label(new Dictionary<string, string> { ["Cases"] = "n" });
        Assert.That(table.Build().Lines()[..2], Is.EqualTo(new[] { "Place|Burden", "Region|Town|n|Share" }));
    }
}
