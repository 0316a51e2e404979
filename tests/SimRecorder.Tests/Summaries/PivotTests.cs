using SimRecorder.Tables;

namespace SimRecorder.Tests;

internal sealed class PivotTests
{
    private static readonly Recording Apples = Recording.From(
        Enumerable
            .Range(0, 8)
            .Select(i => new
            {
                Apples = i + 1,
                Batch = (i / 4) + 1,
                Checked = i % 2 == 0,
                Delivery = "aabb"[i % 4],
            })
    );

    private static ListingTableBuilder Listing =>
        Apples.ListingTable("Apples").Rows("Batch", "Checked").Columns("Delivery");

    [Test]
    public void The_worked_listing() =>
        Assert.That(
            Trial
                .Data.ListingTable("wgt")
                .Rows("dose", "sex", "id")
                .SummarizeRows(per: "sex", Stat.Mean, Stat.Count.WithLabel("Nonmissing"))
                .Label("wgt", "Weight (kg)")
                .Label("dose", "Dose (mg)")
                .Label("sex", "Sex")
                .Label("id", "ID")
                .Build()
                .Lines(),
            Is.EqualTo(
                new[]
                {
                    "Dose (mg)|Sex|ID|Weight (kg)",
                    "50|f|2|65.8",
                    "^|^|4|34.2",
                    "||Mean|50",
                    "||Nonmissing|2",
                    "50|m|1|52.3",
                    "^|^|3|missing",
                    "||Mean|52.3",
                    "||Nonmissing|1",
                    "100|f|6|77.9",
                    "^|^|8|66.7",
                    "||Mean|72.3",
                    "||Nonmissing|2",
                    "100|m|5|80.2",
                    "^|^|7|55",
                    "||Mean|67.6",
                    "||Nonmissing|2",
                }
            )
        );

    [Test]
    public void The_worked_summary() =>
        Assert.That(
            Trial
                .Data.SummaryTable("wgt", Stat.Mean, Stat.Count.WithLabel("Nonmissing"))
                .Rows("sex")
                .Columns("dose")
                .Label("wgt", "Weight (kg)")
                .Label("dose", "Dose (mg)")
                .Label("sex", "Sex")
                .Build()
                .Lines(),
            Is.EqualTo(
                new[]
                {
                    "||Dose (mg)",
                    "||50|100",
                    "Sex||Weight (kg)",
                    "f|Mean|50|72.3",
                    "^|Nonmissing|2|2",
                    "m|Mean|52.3|67.6",
                    "^|Nonmissing|1|2",
                }
            )
        );

    [Test]
    public void Summaries_on_both_sides_leave_their_crossing_blank()
    {
        var table = Listing
            .SummarizeRows(per: "Batch", Stat.Mean)
            .SummarizeColumns(Stat.Sum.WithLabel("total"))
            .Build();
        Assert.That(
            table.Lines(),
            Is.EqualTo(
                new[]
                {
                    "||Delivery|",
                    "||a|b|",
                    "Batch|Checked|Apples|total",
                    "1|false|2|4|6",
                    "^|true|1|3|4",
                    "|Mean|1.5|3.5|",
                    "2|false|6|8|14",
                    "^|true|5|7|12",
                    "|Mean|5.5|7.5|",
                }
            )
        );
        Assert.That(table.RowGaps.Keys.Concat(table.ColumnGaps.Keys), Is.EqualTo(new[] { 5, 6, 8, 4 }));
        Assert.That(
            Apples
                .ListingTable("Apples")
                .Rows("Checked")
                .Columns("Batch", "Delivery")
                .SummarizeColumns(per: "Batch", Stat.Max)
                .Build()
                .Lines()[^1],
            Is.EqualTo("true|1|3|3|5|7|7")
        );
    }

    [Test]
    public void A_summary_table_can_summarise_each_level_too()
    {
        var table = Apples
            .SummaryTable("Apples", Stat.Sum)
            .Rows("Batch", "Delivery")
            .SummarizeRows(per: "Batch", Stat.Median);
        Assert.That(table.Build().Lines()[1..4], Is.EqualTo(new[] { "1|a|Sum|3", "^|b|Sum|7", "^|All|Median|2.5" }));
        Assert.That(
            table.ToRecording().Lines()[1..3],
            Is.EqualTo(new[] { "1|b|Cell|Sum|7", "1|null|Rows|Median|2.5" })
        );
    }

    [Test]
    public void Keys_sort_on_each_side_by_themselves_and_absent_combinations_are_blank()
    {
        var data = Recording.From(
            new[] { ("b", (double?)4, 1), (null, 2, 2), ("a", 8, 3), ("a", null, 4), ("a", 8.0001, 5) }.Select(
                row => new
                {
                    R = row.Item1,
                    C = row.Item2,
                    V = row.Item3,
                }
            )
        );
        Assert.That(
            data.ListingTable("V").Rows("R").Columns("C").Build().Lines()[1..],
            Is.EqualTo(new[] { "|2|4|8|8.0001|missing", "R|V", "a|||3|5|4", "b||1|||", "missing|2||||" })
        );
    }

    [Test]
    public void Pages_never_split_what_one_summary_covers()
    {
        var paged = Listing.SummarizeRows(per: "Batch", Stat.Sum).BuildPages(rows: 1, columns: 1);
        Assert.That(
            paged.Pages.Select(page => $"{page.Rows.Single().Single()} {page.Columns.Single().Single()}"),
            Is.EqualTo(
                new[]
                {
                    "(Batch, 1) (Delivery, a)",
                    "(Batch, 1) (Delivery, b)",
                    "(Batch, 2) (Delivery, a)",
                    "(Batch, 2) (Delivery, b)",
                }
            )
        );
        Assert.That(paged.Pages[3].Table.Lines()[3..], Is.EqualTo(new[] { "2|false|8", "^|true|7", "|Sum|15" }));
        Assert.That(paged.ToHtml().Split("type=\"radio\""), Has.Length.EqualTo(5));
        Assert.That(
            Listing.BuildPages(rows: 3).Pages.Select(page => (page.Rows.Count, page.Columns.Count)),
            Is.EqualTo(new[] { (3, 0), (1, 0) })
        );
        Assert.That(Listing.SummarizeRows(Stat.Sum).BuildPages(rows: 1).Pages, Has.Count.EqualTo(1));
    }

    [Test]
    public void Empty_data_and_no_groups_give_a_table()
    {
        var none = Apples.Where<int>("Apples", _ => false);
        Assert.That(
            none.ListingTable("Apples").Rows("Batch").Columns("Delivery").SummarizeRows(Stat.Mean).Build().Lines(),
            Is.EqualTo(new[] { "|Delivery", "|", "Batch|Apples" })
        );
        Assert.That(
            none.SummaryTable("Apples", Stat.Count, Stat.Mean).Build().Lines(),
            Is.EqualTo(new[] { "|Apples", "Count|0", "Mean|missing" })
        );
        Assert.That(
            Apples.SummaryTable("Checked", Stat.Mean).HideVariableHeader().ToString(),
            Does.Contain("Mean  0.5")
        );
    }

    [Test]
    public void Mistakes_are_named()
    {
        Refused<InvalidOperationException>(
            () => Apples.ListingTable("Apples").Rows("Batch", "Checked").Build(),
            "Batch = 1, Checked = true, Apples = 3, Delivery = b",
            "They differ in 'Delivery'"
        );
        Refused<InvalidOperationException>(
            () => Listing.SummarizeRows(per: "Delivery", Stat.Sum).Build(),
            "per 'Delivery'"
        );
        Refused<ArgumentException>(() => Apples.SummaryTable("Apples"), "at least one statistic");
        Refused<ArgumentException>(() => Apples.SummaryTable("Delivery", Stat.Mean), "Mean needs numbers");
        var sparse = Recording.From(Enumerable.Range(0, 2000).Select(i => new { A = i, B = -i }));
        Refused<InvalidOperationException>(
            () => sparse.ListingTable("A").Rows("A").Columns("B").Build(),
            "'A'",
            "'B'",
            "1,000,000 cells"
        );
    }
}
