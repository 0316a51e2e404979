using CsCheck;

namespace SimRecorder.Tests;

internal sealed class AggregateTests
{
    private static readonly Health[] States = [Health.Susceptible, Health.Infected, Health.Recovered];

    [Test]
    public void Columns_are_the_time_the_groups_as_keys_and_the_statistics()
    {
        var schema = Patient
            .Setup.Rename(p => p.Weight, "kg")
            .WithLabel(p => p.State, "Health")
            .Aggregate(a =>
                a.GroupBy(p => p.State)
                    .Count()
                    .Mean(p => p.Age)
                    .Sum(p => p.Age)
                    .Max(p => p.Town)
                    .Quantile(p => p.Weight, 0.025)
                    .Sd(p => p.Age, "Spread")
            )
            .Schema();
        Assert.That(
            schema.ToString(),
            Is.EqualTo(
                "Timestep: long, State: Health, Count: long, Mean_Age: double?, Sum_Age: long?, "
                    + "Max_Town: string, Q2.5_kg: double?, Spread: double?"
            )
        );
        Assert.That((schema["State"].Role, schema["State"].Label), Is.EqualTo((ColumnRole.Key, "Health")));
    }

    [Test]
    public void Every_statistic_agrees_with_LINQ() => ForAll(Patient.Runs, 15, run =>
        {
            var data = Patient.Record(
                Patient.Setup.Aggregate(a =>
                    a.GroupBy(p => p.State)
                        .Count()
                        .Count("Alive", p => p.IsAlive)
                        .Sum(p => p.Age)
                        .Mean(p => p.Age)
                        .Mean(p => p.IsAlive)
                        .Sum(p => p.Weight)
                        .Mean(p => p.Weight)
                        .Sd(p => p.Weight)
                        .Min(p => p.Weight)
                        .Max(p => p.Weight)
                        .Median(p => p.Weight)
                        .Quantile(p => p.Age, 0.9)
                ),
                run
            );
            var groups = run.SelectMany(step => States.Select(state => step.Where(p => p.State == state).ToList()))
                .ToList();
            void Agrees(string column, Func<Patient, double?> select, Func<List<double>, double?> statistic)
            {
                var expected = groups
                    .Select(group => group.Select(select).OfType<double>().Order().ToList())
                    .Select(values =>
                        values.Count == 0 && !column.StartsWith("Sum", StringComparison.Ordinal)
                            ? null
                            : statistic(values)
                    );
                var actual = data.Column<object?>(column)
                    .Select(cell => cell is null ? (double?)null : Convert.ToDouble(cell, null));
                Assert.That(actual, Is.EqualTo(expected).Within(1e-9), column);
            }

            Assert.That(data.Column<long>("Count"), Is.EqualTo(groups.Select(group => group.Count)));
            Assert.That(data.Column<long>("Alive"), Is.EqualTo(groups.Select(group => group.Count(p => p.IsAlive))));
            Agrees("Sum_Age", p => p.Age, values => values.Sum());
            Agrees("Mean_Age", p => p.Age, values => values.Average());
            Agrees("Mean_IsAlive", p => p.IsAlive ? 1 : 0, values => values.Average());
            Agrees("Sum_Weight", p => p.Weight, values => values.Sum());
            Agrees("Mean_Weight", p => p.Weight, values => values.Average());
            Agrees(
                "Sd_Weight",
                p => p.Weight,
                values =>
                    values.Count < 2
                        ? null
                        : Math.Sqrt((values.Sum(x => x * x) - (values.Sum() * values.Average())) / (values.Count - 1))
            );
            Agrees("Min_Weight", p => p.Weight, values => values[0]);
            Agrees("Max_Weight", p => p.Weight, values => values[^1]);
            Agrees("Median_Weight", p => p.Weight, values => QuantileOfSorted(values, 0.5));
            Agrees("Q90_Age", p => p.Age, values => QuantileOfSorted(values, 0.9));
        });

    [Test]
    public void Groups_are_sorted_and_beside_another_value_an_enum_or_bool_has_only_those_that_occur() =>
        ForAll(Patient.Runs, 15, run =>
        {
            bool[] flags = [false, true];
            var byText =
                from step in run.Index()
                from town in step
                    .Item.Select(p => p.Town)
                    .Distinct()
                    .OrderBy(town => town ?? "~", StringComparer.Ordinal)
                from state in States
                where step.Item.Any(p => p.Town == town && p.State == state)
                select $"{step.Index}|{town ?? "null"}|{state}|{step.Item.Count(p => p.Town == town && p.State == state)}";
            var byCodes =
                from step in run.Index()
                from isAlive in flags
                from age in step.Item.Select(p => p.Age).Distinct().Order()
                where step.Item.Any(p => p.IsAlive == isAlive && p.Age == age)
                select FormattableString.Invariant(
                    $"{step.Index}|{(isAlive ? "true" : "false")}|{age}|{step.Item.Count(p => p.IsAlive == isAlive && p.Age == age)}"
                );
            Assert.That(
                Patient
                    .Record(Patient.Setup.Aggregate(a => a.GroupBy(p => p.Town).GroupBy(p => p.State).Count()), run)
                    .Lines(),
                Is.EqualTo(byText)
            );
            Assert.That(
                Patient
                    .Record(Patient.Setup.Aggregate(a => a.GroupBy(p => p.IsAlive, p => p.Age).Count()), run)
                    .Lines(),
                Is.EqualTo(byCodes)
            );
        });

    [Test]
    public void Quantiles_agree_with_sorting() =>
        ForAll(
            Gen.Select(Gen.OneOf(2, 10, 100_000).SelectMany(range => Gen.Int[0, range].Array[1, 3000]), Gen.Int[0, 20]),
            200,
            ((int[] Values, int Step) run) =>
            {
                var values = run.Values.Select(value => (double)value).ToArray();
                var expected = QuantileOfSorted([.. values.Order()], run.Step / 20.0);
                Assert.That(Quantiles.Of(values, run.Step / 20.0), Is.EqualTo(expected).Within(1e-9));
            }
        );

    [Test]
    public void An_empty_population_gives_count_zero_and_null_statistics()
    {
        Assert.That(
            Of<double>(a => a.Count().Sum(p => p.Value).Mean(p => p.Value).Min(p => p.Value).Median(p => p.Value)),
            Is.EqualTo("0|0|null|null|null")
        );
        Assert.That(
            Of<Health>(a => a.GroupBy(p => p.Value).Count()),
            Is.EqualTo("Susceptible|0 Infected|0 Recovered|0")
        );
        Assert.That(Of<string>(a => a.GroupBy(p => p.Value).Count()), Is.Empty);
        Assert.That(Of(a => a.Count(), 1, 2, 3), Is.EqualTo("3"));
    }

    [Test]
    public void Null_and_undeclared_values_are_groups_when_they_occur() =>
        Assert.That(
            Of<Health?>(a => a.GroupBy(p => p.Value).Count(), null, (Health)0, Health.Infected, null),
            Is.EqualTo("Susceptible|0 Infected|1 Recovered|0 0|1 null|2")
        );

    [Test]
    public void An_enum_numbered_from_zero_may_meet_an_undeclared_value_late() =>
        Assert.That(
            Of(
                a => a.GroupBy(p => p.Value).Count(),
                [
                    .. Enumerable.Repeat(TextAlignment.Right, 5000),
                    (TextAlignment)3,
                    .. Enumerable.Repeat(TextAlignment.Left, 5001),
                ]
            ),
            Is.EqualTo("Left|5001 Center|0 Right|5000 3|1")
        );

    [Test]
    public void A_struct_groups_by_its_parts() =>
        Assert.That(Of(a => a.GroupBy(p => p.Value).Count(), (2, 1), (1, 9), (2, 1)), Is.EqualTo("1|9|1 2|1|2"));

    [Test]
    public void NaN_is_a_value_and_spreads() =>
        Assert.That(
            Of(
                a => a.Sum(p => p.Value).Sd(p => p.Value).Min(p => p.Value).Max(p => p.Value).Median(p => p.Value),
                1,
                double.NaN,
                3
            ),
            Is.EqualTo("NaN|NaN|NaN|NaN|NaN")
        );

    [Test]
    public void Sums_are_exact_or_throw()
    {
        Assert.That(Of(a => a.Sum(p => p.Value), int.MaxValue, int.MaxValue), Is.EqualTo("4294967294"));
        Assert.That(
            Of(a => a.Sum(p => p.Value).Mean(p => p.Value), long.MaxValue, long.MaxValue, -long.MaxValue),
            Does.StartWith("9223372036854775807|3.07")
        );
        Assert.That(Of(a => a.Sum(p => p.Value), 1e16, 1, 1, -1e16), Is.EqualTo("2"));
        Assert.That(Of(a => a.Sum(p => p.Value), 0.1m, 0.2m), Is.EqualTo("0.3"));
        Refused<OverflowException>(() => Of(a => a.Sum(p => p.Value), long.MaxValue, 1), "Sum_Value", "double");
        Refused<OverflowException>(() => Of(a => a.Sum(p => p.Value), decimal.MaxValue, 1), "Sum_Value");
        Refused<OverflowException>(() => Of(a => a.Sum(p => p.Value), double.MaxValue, double.MaxValue), "Sum_Value");
        Assert.That(Of(a => a.Sum(p => p.Value), double.PositiveInfinity, 1), Is.EqualTo("Infinity"));
    }

    [Test]
    public void Sums_of_doubles_are_exact_and_keep_NaN_in_its_group_with_few_groups_or_many() =>
        ForAll(Gen.Select(Gen.Int[1, 9], Gen.Int[-99, 99].Array[1, 500]), 60, ((int Groups, int[] Terms) run) =>
        {
            (int Group, double Term)[] rows =
            [
                (-1, double.NaN),
                (0, 1e17),
                .. run.Terms.Select(term => (Math.Abs(term) % run.Groups, (double)term)),
                (0, -1e17),
            ];
            var sums = run
                .Terms.Append(0)
                .GroupBy(term => Math.Abs(term) % run.Groups)
                .OrderBy(group => group.Key)
                .Select(group => FormattableString.Invariant($"{group.Key}|{group.Sum()}"));
            Assert.That(
                Of(a => a.GroupBy(p => p.Value.Group).Sum(p => p.Value.Term), rows),
                Is.EqualTo("-1|NaN " + string.Join(' ', sums))
            );
        });

    [Test]
    public void The_SD_is_stable_near_a_billion() =>
        Assert.That(Of(a => a.Sd(p => p.Value), 1e9 + 0.25, 1e9 + 0.5, 1e9 + 0.75), Is.EqualTo("0.25"));

    [Test]
    public void The_order_is_Every_Where_Aggregate_OnChange_whatever_the_order_of_the_calls()
    {
        var setup = Patient.Setup.OnChange().Aggregate(a => a.Count()).Where(p => p.IsAlive).Every(2);
        Patient alive = new(1),
            dead = new(2, IsAlive: false);
        Assert.That(
            Patient.Record(setup, [alive], [], [alive, dead], [], [alive, alive]).Lines(),
            Is.EqualTo(new[] { "0|1", "4|2" })
        );
    }

    [Test]
    public void A_call_that_throws_records_nothing_and_leaves_no_partial_totals()
    {
        using var recorder = Patient.Setup.Aggregate(a => a.Count().Sum(p => 10 / p.Id, "Tens")).Build();
        Assert.Throws<DivideByZeroException>(() =>
            recorder.RecordAll(1, [.. Enumerable.Repeat(new Patient(1), 30_000), new(0)])
        );
        Refused<ArgumentException>(() => recorder.RecordAll(2, [new(1), null!]), "index 1");
        recorder.RecordAll(3, [new(5)]);
        Assert.That(recorder.ToRecording().Lines(), Is.EqualTo(new[] { "3|1|2" }));
    }

    [Test]
    public void Calls_on_several_threads_keep_their_totals_apart()
    {
        using var recorder = Person.Setup.Aggregate(a => a.Count()).Build();
        Parallel.For(0, 400, t => recorder.RecordAll(t, Person.Crowd(t * 10).Select(p => p)));
        Assert.That(
            recorder.ToRecording().SortByKey().Column<long>("Count"),
            Is.EqualTo(Enumerable.Range(0, 400).Select(t => t * 10))
        );
    }

    [Test]
    public void Members_that_are_not_aggregated_need_no_mapping_and_a_null_owner_is_skipped() =>
        Assert.That(
            Recorder
                .For<Box<List<int>?>>()
                .Aggregate(a => a.Count().Mean(p => p.Value!.Count))
                .Lines(new([1, 2]), new Box<List<int>?>(null)),
            Is.EqualTo(new[] { "2|2" })
        );

    [Test]
    public void Aggregating_allocates_nothing()
    {
        var patients = Patient.Any.Array[30_000].Generate(new PCG(1, 1), null, out _);
        using var recorder = Patient
            .Setup.Aggregate(a => a.GroupBy(p => p.State, p => p.Town).Count().Mean(p => p.Weight).Median(p => p.Age))
            .WriteTo(new SpySink(SinkDelivery.Batched))
            .Build();
        Assert.That(AllocatedBy(() => recorder.RecordAll(1, patients)), Is.Zero);
    }

    [Test]
    public void What_cannot_be_aggregated_is_refused()
    {
        using var recorder = Person.Setup.Every(2).Aggregate(a => a.Count()).Build();
        Refused<InvalidOperationException>(() => recorder.Record(1, new Person()), "Call RecordAll");
        Refused<MappingException>(() => Patient.Setup.Aggregate(a => a.GroupBy(p => p.State)), "no statistic");
        Refused<MappingException>(() => Patient.Setup.Aggregate(a => a.Mean(p => p.Town)), "cannot summarise string");
        Refused<MappingException>(() => Patient.Setup.Aggregate(a => a.Mean(p => p.State)), "cannot summarise Health");
        Refused<MappingException>(() => Patient.Setup.Aggregate(a => a.Mean(p => p.Age * 2)), "needs a name");
        Refused<MappingException>(
            () => Patient.Setup.Aggregate(a => a.Count().Count()).Build(),
            "'Count' appears twice"
        );
        Refused<MappingException>(
            () => Patient.Setup.Aggregate(a => a.Mean(p => p.Age).Mean(p => p.Age)).Build(),
            "'Mean_Age' appears twice"
        );
        Refused<ArgumentOutOfRangeException>(() => Patient.Setup.Aggregate(a => a.Quantile(p => p.Age, 25)), "0.25");
    }

    private static double QuantileOfSorted(List<double> values, double probability)
    {
        var position = (values.Count - 1) * probability;
        var (below, above) = (values[(int)position], values[(int)Math.Ceiling(position)]);
        return below + ((position % 1) * (above - below));
    }

    private static string Of<T>(Func<AggregateBuilder<Box<T>>, AggregateBuilder<Box<T>>> describe, params T[] values) =>
        string.Join(
            ' ',
            Recorder.For<Box<T>>().Aggregate(describe).Lines([.. values.Select(value => new Box<T>(value))])
        );
}
