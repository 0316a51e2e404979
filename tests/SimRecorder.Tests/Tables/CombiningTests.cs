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
        Assert.That(
            Table.Merge(("A", styled.Build()), ("B", finer)).Lines()[^1],
            Is.EqualTo("a¹|1.23|missing|1.2346|?")
        );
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
        var sized = Table.Stack(Of(2).WithGroupSizes().Build(), Of(3).WithGroupSizes().Build());
        Assert.That(
            sized.Lines(),
            Is.EqualTo(new[] { "|Total/(n=2)", "Region: North|2 (100%)", "|Total/(n=3)", "Region: North|2 (66.7%)" })
        );
        Assert.That(sized.HeaderRows, Is.Zero);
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
