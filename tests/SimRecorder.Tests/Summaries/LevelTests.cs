using CsCheck;
using SimRecorder.Tables;

namespace SimRecorder.Tests;

internal sealed class LevelTests : FileTest
{
    private static readonly Recording Doses = Recording.From(
        new[] { "Mid", "Low", "High", "Low" }.Select(
            (dose, i) =>
                new
                {
                    Dose = dose,
                    State = Health.Infected,
                    Alive = true,
                    X = i,
                }
        )
    );

    [TestCase("0.05 mg|0.25 mg|0.5 mg|1 mg|10 mg|1,000 mg|Placebo")]
    [TestCase("-10|−2.5|-2.25|-1|0|+0.5|.75|3")]
    [TestCase("at -5 °C|at -0.5 °C|at 4 °C")]
    [TestCase("<5|5-10|10-20|>20")]
    [TestCase("(0,5]|(5,100]|(50,100]|(100,1000]")]
    [TestCase("A-1|A-2|A-10|AB")]
    [TestCase("1.2.9|1.2.10|1.10.0")]
    [TestCase("2020-01-31|2020-02-01|2020-10-01")]
    [TestCase("b=1e-4|b=5e-4|b=1e-3|b=0.01")]
    [TestCase("0,25 mg|0,5 mg|2 mg")]
    [TestCase("id 90000000000000000001|id 90000000000000000002|id 100000000000000000000")]
    public void Numbers_in_text_sort_by_value(string inOrder)
    {
        var levels = inOrder.Split('|');
        Assert.That(Names(Recording.From(levels.Reverse()).TableOne()), Is.EqualTo(levels));
    }

    [Test]
    public void The_order_of_texts_is_total() =>
        ForAll(Gen.String[Gen.Char["019.,-+e<( a"], 0, 7].Array[40], 30, texts =>
        {
            NaturalOrder[] sorted = [.. texts.Distinct().Select(text => new NaturalOrder(text)).Order()];
            for (var i = 0; i < sorted.Length; i++)
            {
                Assert.That(
                    sorted[(i + 1)..]
                        .Count(later => sorted[i].CompareTo(later) >= 0 || later.CompareTo(sorted[i]) <= 0),
                    Is.Zero
                );
            }
        });

    [Test]
    public void A_given_order_holds_in_rows_and_in_headings()
    {
        Assert.That(
            Names(Doses.TableOne("Dose").LevelOrder("Dose", "Low", "Mid", "High")),
            Is.EqualTo(new[] { "Low", "Mid", "High" })
        );
        Assert.That(
            Doses.TableOne("X").GroupBy("Dose").LevelOrder("Dose", "Mid").Build().Lines()[1],
            Is.EqualTo("|Total|Mid|High|Low")
        );
        Assert.That(
            Doses
                .SummaryTable("X", Stat.Sum)
                .Columns("Dose")
                .Unsorted()
                .LevelOrder("Dose", "High", "Mid")
                .Build()
                .Lines()[1],
            Is.EqualTo("|High|Mid|Low")
        );
        Assert.That(
            Names(Recording.From([0.1 * 7, 2]).TableOne().Categorical("Value").LevelOrder("Value", 2, 0.7)),
            Is.EqualTo(new[] { "2", "0.7" })
        );
        Refused<InvalidOperationException>(
            () => Doses.TableOne("Dose").LevelOrder("Dose", "Lwo", "Mid").Build(),
            "'Dose'",
            "The nearest is 'Low'"
        );
        Refused<ArgumentException>(() => Doses.TableOne().LevelOrder("State", "Infectd"), "'Infectd'", "'Infected'");
        Refused<ArgumentException>(() => Doses.TableOne().LevelOrder("X", 1.5), "X: int");
    }

    [Test]
    public void Unused_levels_can_be_shown_with_a_zero()
    {
        Assert.That(
            Doses.TableOne("State", "Alive").WithUnusedLevels().Build().Lines()[2..],
            Is.EqualTo(
                new[]
                {
                    "Susceptible|0 (0%)",
                    "Infected|4 (100%)",
                    "Recovered|0 (0%)",
                    "Alive|",
                    "false|0 (0%)",
                    "true|4 (100%)",
                }
            )
        );
        Assert.That(
            Doses
                .SummaryTable("X", Stat.Count)
                .Rows("Dose")
                .Columns("Alive")
                .LevelOrder("Dose", "None", "Low", "Mid", "High")
                .WithUnusedLevels()
                .Build()
                .Lines()[3..5],
            Is.EqualTo(new[] { "None|Count|0|0", "Low|Count|0|2" })
        );

        // Nobody has them, so they change no test.
        var compared = Recording
            .From(Enumerable.Range(0, 9).Select(i => new { G = (Health)(i % 2), X = (Health)(i / 5) }))
            .Compared();
        Assert.That(compared.WithUnusedLevels().Number("P"), Is.Not.Null.And.EqualTo(compared.Number("P")));
    }

    [Test]
    public void A_level_may_have_rich_content_for_a_name()
    {
        var low = Content.Annotated(Content.Concat("C", Content.Subscript(1)), "The least dose");
        var table = Doses
            .TableOne("Dose")
            .GroupBy("Alive")
            .LabelLevel("Dose", "Low", low)
            .LabelLevel("Alive", true, "Living")
            .Build();
        Assert.That(
            table.Lines()[1..5],
            Is.EqualTo(new[] { "|Total|Living", "Dose||", "High|1 (25%)|1 (25%)", "C₁¹|2 (50%)|2 (50%)" })
        );
        Assert.That(
            Doses.ListingTable("X").Rows("Dose", "X").LabelLevel("Dose", "Low", low).Build().Notes(),
            Is.EqualTo(new[] { "¹ The least dose" })
        );
    }

    [Test]
    public void Unsorted_keys_stay_in_their_order_unless_a_summary_covers_them()
    {
        var listing = Recording
            .From(
                "ABBA".Select(
                    (arm, i) =>
                        new
                        {
                            Arm = arm,
                            Period = i,
                            X = 10 * i,
                        }
                )
            )
            .ListingTable("X")
            .Rows("Arm", "Period")
            .Unsorted();
        Assert.That(listing.Build().Lines()[1..], Is.EqualTo(new[] { "A|0|0", "B|1|10", "^|2|20", "A|3|30" }));
        Assert.That(
            listing.SummarizeRows(per: "Arm", Stat.Sum).Build().Lines()[1..4],
            Is.EqualTo(new[] { "A|0|0", "^|3|30", "|Sum|30" })
        );
    }

    [Test]
    public void Without_the_variable_the_row_names_stand_beside_the_levels() =>
        Assert.That(
            Trial.Data.SummaryTable("age", Stat.Max).Rows("sex").Columns("dose").HideVariableHeader().Build().Lines(),
            Is.EqualTo(new[] { "||dose", "sex||50|100", "f|Max|63|26", "m|Max|35|83" })
        );

    [Test]
    public void A_variable_can_be_described_twice_and_by_its_range()
    {
        var table = Trial
            .Data.TableOne("age", "sex")
            .GroupBy("group")
            .HideTotal()
            .WithTestNames()
            .Repeat("age", "range")
            .MinMax("range")
            .Decimals("range", 0);
        Assert.That(
            table.Label("range", "Age, again").Build().Lines()[5..8],
            Is.EqualTo(
                new[]
                {
                    "Age, again|||Wilcoxon rank sum test",
                    "Median [Min, Max]|36 [14, 63]|25 [23, 83]|",
                    "sex|||Fisher's exact test",
                }
            )
        );
        Assert.That(
            table.WithTest(VariableKind.MinMax, _ => new("Own", 1)).ToString(),
            Does.Contain("Own").And.Contain("Welch")
        );
        Assert.That(Trial.Data.TableOne("age", "age").Build().Lines(), Has.Length.EqualTo(7));
        Refused<ArgumentException>(() => table.Repeat("age", "sex"), "'sex' is a variable already");
    }

    [Test]
    public void A_yes_or_no_takes_one_row()
    {
        static string[] Rows<T>(object? yes, params T[] values) =>
            Recording.From(values).TableOne().YesNo("Value", yes).Build().Lines()[1..];
        Assert.That(
            Rows<bool?>(null, true, false, false, null),
            Is.EqualTo(new[] { "Value|1 (25%)", "Missing|1 (25%)" })
        );
        Assert.That(Rows(null, 0, 0), Is.EqualTo(new[] { "Value|0 (0%)" }));
        Assert.That(Rows(null, "No", "Yes"), Is.EqualTo(new[] { "Value|1 (50%)" }));
        Assert.That(Rows("F", "F", "M", "F", "F"), Is.EqualTo(new[] { "Value: F|3 (75%)" }));
        Refused<InvalidOperationException>(() => Rows(null, 1, 2), "not plainly yes or no", "'1', '2'");
        Refused<InvalidOperationException>(() => Rows("f", "F", "M"), "The nearest is 'F'");
        Refused<InvalidOperationException>(() => Rows(1, 0, 1, 2), "more than two values");
    }

    [Test]
    public void Labels_come_from_the_chosen_key_of_the_metadata_which_files_keep()
    {
        var data = Doses.WithMetadata("de", new Dictionary<string, string> { ["Dose"] = "Dosis" });
        data.WriteToCsv(PathOf("a.csv"));
        data.WriteTo(new ParquetSink(PathOf("a.parquet")));
        var german = new TableOptions { LabelKey = "de" };
        foreach (
            var copy in new[] { data, CsvRecording.Open(PathOf("a.csv")), ParquetRecording.Open(PathOf("a.parquet")) }
        )
        {
            Assert.That(copy.SimpleTable("Dose", "X").WithOptions(german).Build().Lines()[0], Is.EqualTo("Dosis|X"));
            Assert.That(copy.TableOne("Dose").WithOptions(german).Build().Lines()[1], Is.EqualTo("Dosis|"));
            Assert.That(copy.TableOne("Dose").Build().Lines()[1], Is.EqualTo("Dose|"));
        }
    }

    private static IEnumerable<string> Names(TableOneBuilder table) =>
        table.Build().Lines().Skip(2).Select(line => line.Split('|')[0]);
}
