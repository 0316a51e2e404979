using CsCheck;
using SimRecorder.Tables;

namespace SimRecorder.Tests;

internal sealed class TableOneTests
{
    [Test]
    public void The_worked_example() =>
        Assert.That(
            Trial
                .Data.TableOne("sex", "age", "wgt")
                .Label("sex", "Sex")
                .Label("age", "Age (years)")
                .Label("wgt", "Weight (kg)")
                .GroupBy("group")
                .Build()
                .Lines(),
            Is.EqualTo(
                new[]
                {
                    "||group",
                    "|Total|1|2",
                    "Sex|||",
                    "f|4 (50%)|2 (50%)|2 (50%)",
                    "m|4 (50%)|2 (50%)|2 (50%)",
                    "Age (years)|||",
                    "Mean (SD)|38.0 (23.3)|37.0 (20.1)|39.0 (29.4)",
                    "Median [Min, Max]|30.5 [14.0, 83.0]|35.5 [14.0, 63.0]|25.0 [23.0, 83.0]",
                    "Weight (kg)|||",
                    "Mean (SD)|61.7 (16.0)|50.8 (15.9)|70.0 (11.6)",
                    "Median [Min, Max]|65.8 [34.2, 80.2]|52.3 [34.2, 65.8]|72.3 [55.0, 80.2]",
                    "Missing|1 (12.5%)|1 (25%)|0 (0%)",
                }
            )
        );

    [Test]
    public void Nested_groups_with_totals_and_sizes()
    {
        var lines = Trial
            .Data.Where<int>("id", id => id is not (5 or 7))
            .TableOne("age")
            .GroupBy("dose", "sex")
            .GroupTotals("sex")
            .TotalLabel("All")
            .WithGroupSizes()
            .Build()
            .Lines();
        Assert.That(
            lines[..4],
            Is.EqualTo(
                new[] { "||dose", "||50/(n=4)|100/(n=2)", "||sex|sex", "|All/(n=6)|f/(n=2)|m/(n=2)|All/(n=4)|f/(n=2)" }
            )
        );
        Assert.That(lines[5], Is.EqualTo("Mean (SD)|32.8 (16.9)|49.5 (19.1)|24.5 (14.8)|37.0 (20.1)|24.5 (2.1)"));
    }

    [Test]
    public void All_other_columns_are_described_by_default_and_a_missing_key_is_the_last_group()
    {
        var data = Recording
            .From([
                new Patient(1, Health.Recovered, Town: "10 mg"),
                new Patient(2, Health.Infected),
                new Patient(3, Town: "5 mg"),
            ])
            .Select("State", "Weight", "Town");
        Assert.That(
            data.TableOne().GroupBy("Town").HideTotal().Build().Lines()[1..],
            Is.EqualTo(
                new[]
                {
                    "|5 mg|10 mg|missing",
                    "State|||",
                    "Susceptible|1 (100%)|0 (0%)|0 (0%)",
                    "Infected|0 (0%)|0 (0%)|1 (100%)",
                    "Recovered|0 (0%)|1 (100%)|0 (0%)",
                    "Weight|||",
                    "Missing|1 (100%)|1 (100%)|1 (100%)",
                }
            )
        );
        Assert.That(
            data.TableOne().GroupBy("Town").Unsorted().Build().Lines()[1],
            Is.EqualTo("|Total|10 mg|missing|5 mg")
        );
    }

    [Test]
    public void Digits_quartiles_coded_integers_and_the_base_of_percentages()
    {
        var table = Trial.Of<int?>([1, 1, 2, null], [2, 2, null, null]).TableOne("X").GroupBy("G");
        Assert.That(
            table.NonNormal("X").Decimals("X", 2).Build().Lines()[3..],
            Is.EqualTo(
                new[]
                {
                    "Median [Q1, Q3]|2.00 [1.00, 2.00]|1.00 [1.00, 1.50]|2.00 [2.00, 2.00]",
                    "Missing|3 (37.50%)|1 (25.00%)|2 (50.00%)",
                }
            )
        );
        Assert.That(
            table.Categorical("X").PercentOf(PercentBase.ValidRows).Decimals("X", 0).Build().Lines()[4],
            Is.EqualTo("2|3 (60%)|1 (33%)|2 (100%)")
        );
        Assert.That(
            table.Categorical("X").PercentOf(PercentBase.Level).Build().Lines()[4],
            Is.EqualTo("2|3 (100%)|1 (33.3%)|2 (66.7%)")
        );
    }

    [Test]
    public void Analyses_tests_and_comparisons_can_be_replaced()
    {
        var table = Trial.Of<double?>([3, null, 1], [5, 9]).TableOne("X").GroupBy("G").HideTotal();
        var own = table
            .Analyze(
                "X",
                Stat.Median,
                Stat.Count.WithLabel("N"),
                Stat.Of("Rows", values => string.Join(';', values.Raw))
            )
            .WithPValues()
            .WithTestNames()
            .WithTest(VariableKind.Normal, groups => new("Mine", 0.05))
            .Compare((_, groups) => [("Gap", groups[1].Min() - groups[0].Max())]);
        Assert.That(
            own.Build().Lines()[1..],
            Is.EqualTo(
                new[]
                {
                    "|0|1|P-Value|Test|Gap",
                    "X|||0.050|Mine|2",
                    "Median|2.0|7.0|||",
                    "N|2|2|||",
                    "Rows|3;;1|5;9|||",
                }
            )
        );
        Assert.That(
            table.Analyze(VariableKind.Normal, (group, all) => [("Share", group.Sum() / all.Sum())]).Build().Lines()[
                ^1
            ],
            Is.EqualTo("Share|0.222|0.778")
        );
    }

    [Test]
    public void Thin_data_gives_a_table_that_says_what_could_not_be_computed()
    {
        var table = Trial.Of<double?>([4], [null], [2, 2]).Compared().WithSmd().HideTotal().Build();
        Assert.That(table.Lines()[2..4], Is.EqualTo(new[] { "X||||NC¹|NC", "Mean (SD)|4.00 (NC)|NC|2.00 (0.00)||" }));
        Assert.That(
            table.Notes(),
            Is.EqualTo(
                new[] { "¹ Welch's t-test could not be run: a group has only one value.", "NC - Not computable" }
            )
        );
        Assert.That(Trial.Of([1, double.NaN], [2.0, 3]).Compared().Build().Notes().Single(), Does.Contain("NaN"));
        Assert.That(
            Trial.Of([1, 1], [1, 1]).Compared().NonNormal("X").Build().Notes().Single(),
            Does.Contain("all the same")
        );
        Assert.That(Trial.Counts([3], [4]).Compared().Build().Notes().Single(), Does.Contain("only one value"));
        Assert.That(
            Trial.Of<int>().Compared().WithGroupSizes().Build().Lines()[^2..],
            Is.EqualTo(new[] { "|Total/(n=0)", "X|" })
        );
    }

    [Test]
    public void Repeated_keys_get_no_p_values_or_intervals_and_are_told_how()
    {
        static TableOneBuilder Tested(Recording data) =>
            data.TableOne("age").GroupBy("sex").WithPValues().WithConfidenceIntervals().WithSmd();
        static string[] Statistics(Recording data) => Tested(data).ToRecording().Column<string>("Statistic");

        var repeated = Trial.Data.WithRoles(null, "dose");
        Assert.That(
            Tested(repeated).Build().Notes().Single(),
            Does.Contain("same dose").And.Contain("no p-values").And.Contain("Aggregate by dose")
        );
        Assert.That(Statistics(repeated), Does.Contain("SMD").And.Not.Contain("P").And.Not.Contain("CI low"));
        Assert.That(Statistics(repeated.WithRoles(null, "id")), Does.Contain("P").And.Contain("CI low"));
        Assert.That(Tested(repeated.WithRoles("dose")).Build().Notes().Single(), Does.Contain("one series over time"));
    }

    [Test]
    public void The_numbers_agree_with_LINQ_in_groups_and_in_their_total() =>
        ForAll(Gen.Double[-1000, 1000].Select(x => x + 1e9).Array[2, 12_000].Array[1, 4], 6, groups =>
        {
            var numbers = Trial.Of(groups).TableOne("X").GroupBy("G").ToRecording();
            double[][] columns =
            [
                [.. groups.SelectMany(group => group)],
                .. groups,
            ];
            double[] Found(string statistic) =>
                numbers.Where<string>("Statistic", name => name == statistic).Column<double>("Value");
            static double Sd(double[] values) =>
                Math.Sqrt(
                    (values.Sum(x => Math.Pow(x - 1e9, 2)) - (Math.Pow(values.Sum(x => x - 1e9), 2) / values.Length))
                        / (values.Length - 1)
                );
            Assert.That(
                Found("Mean"),
                Is.EqualTo(columns.Select(values => 1e9 + values.Average(x => x - 1e9))).Within(1e-6)
            );
            Assert.That(Found("SD"), Is.EqualTo(columns.Select(Sd)).Within(1e-7));
            Assert.That(
                Found("Median"),
                Is.EqualTo(
                        columns.Select(values =>
                            values.Order().Skip((values.Length - 1) / 2).Take(2 - (values.Length % 2)).Average()
                        )
                    )
                    .Within(1e-6)
            );
            Assert.That(Found("Max"), Is.EqualTo(columns.Select(values => values.Max())));
        });

    [Test]
    public void A_level_that_is_blank_or_called_missing_is_told_from_the_nulls()
    {
        static IEnumerable<string> Levels(params string?[] values) =>
            Recording.From(values).TableOne().Build().Lines().Skip(2).Select(line => line.Split('|')[0]);
        Assert.That(Levels("Missing", null, ""), Is.EqualTo(new[] { "\"\"", "\"Missing\"", "Missing" }));
        Assert.That(Levels("Missing", "Present"), Is.EqualTo(new[] { "Missing", "Present" }));
    }

    [Test]
    public void Mistakes_are_named()
    {
        var table = Trial.Data.TableOne("age");
        Refused<ArgumentException>(() => Trial.Data.TableOne("aeg"), "The nearest is 'age'");
        Refused<InvalidOperationException>(() => table.HideTotal().Build(), "GroupBy");
        Refused<InvalidOperationException>(
            () => table.GroupBy("dose", "sex").GroupTotals("dose").Build(),
            "'dose'",
            "topmost"
        );
        Refused<ArgumentException>(() => table.NonNormal("sex"), "sex: string");
        Refused<InvalidOperationException>(
            () => Trial.Data.TableOne("age", "sex").GroupBy("dose").Compare((name, _) => [(name, 1)]).Build(),
            "same headings"
        );
        Refused<InvalidOperationException>(
            () => table.Categorical("age").Analyze("age", Stat.Mean).Build(),
            "'age' is categorical"
        );
        var many = Recording.From(Enumerable.Range(0, 300_000).Select(i => new { Id = i, Name = $"n{i % 5000}" }));
        Refused<InvalidOperationException>(() => many.TableOne().Build(), "'Name' has more than 1000");
        Refused<InvalidOperationException>(
            () => many.TableOne("Id").GroupBy("Id").Build(),
            "Grouping by 'Id'",
            "1,000,000 cells"
        );
    }
}
