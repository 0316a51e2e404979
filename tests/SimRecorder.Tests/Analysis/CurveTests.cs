using CsCheck;

namespace SimRecorder.Tests;

internal sealed class CurveTests : ExperimentTest
{
    private static readonly Gen<(int Seed, int Agents, int Steps)> Runs = Gen.Select(
        Gen.Int,
        Gen.Int[0, 3].Select(size => new[] { 1, 3, 40, 150 }[size]),
        Gen.Int[1, 12]
    );

    private static RecorderBuilder<Ant> Ants => Recorder.For<Ant>().WithKey(ant => ant.Id).WithTimestep();

    [Test]
    public void Points_are_the_aggregate_by_time() => ForAll(Runs, 40, run =>
        {
            var data = Colony(Ants, run);
            foreach (var by in new string[][] { [], ["Caste"] })
            {
                var expected = data.Aggregate(a =>
                        a.GroupBy([.. by, "Timestep"]).Mean("Load").Sd("Load").Min("Load").Max("Load")
                    )
                    .Where<double?>("Mean_Load", mean => mean is not null);
                var curves = data.OverTime("Load", by);
                AssertSame(curves.ToRecording(), expected);
                Assert.That(curves.Notes, Is.Empty);
            }
        });

    [Test]
    public void Steps_are_the_aggregate_of_what_stands_at_each_time() => ForAll(Runs, 40, run =>
        {
            var data = Colony(Ants.OnChange(), run);
            var standing = data.Resample(1);
            var means = standing.Aggregate(a => a.GroupBy("Caste", "Timestep").Mean("Load").Sd("Load").Max("Load"));
            var counts = standing.Aggregate(a => a.GroupBy("Caste", "Timestep").Count("Mean_Rows"));
            AssertSame(
                AtEachStep(data.OverTime("Load", "Caste")),
                means.Where<double?>("Mean_Load", mean => mean is not null)
            );
            AssertSame(AtEachStep(data.CountOverTime("Caste")).Where<double>("Mean_Rows", count => count > 0), counts);
        });

    [Test]
    public void Few_changes_give_their_exact_times_and_the_last_state()
    {
        var data = Changes([(0, 0), (1.25, 3), (2.5, 1), (2.5, 2), (7, 2), (10, 5)]);
        Assert.That(
            data.OverTime("Value").ToRecording().Select("Time", "Until", "Mean_Value").Lines(),
            Is.EqualTo(new[] { "0|1.25|0", "1.25|2.5|3", "2.5|10|2", "10|10|5" })
        );
        Assert.That(
            data.OverTime("Value").During(2, 4).ToRecording().Select("Time", "Until", "Mean_Value").Lines(),
            Is.EqualTo(new[] { "2|2.5|3", "2.5|4|2", "4|4|2" })
        );
    }

    [Test]
    public void Many_changes_keep_their_peaks_and_their_mean_over_time()
    {
        var random = new Random(1);
        var time = -50.0;
        var changes = Enumerable
            .Range(0, 250_000)
            .Select(i => (time += random.NextDouble(), random.NextDouble()))
            .ToList();
        changes[123_456] = (changes[123_456].Item1, 99);
        var data = Changes(changes);

        var curves = data.OverTime("Value");
        var steps = curves.ToRecording();
        var lengths = steps
            .Column<double>("Until")
            .Zip(steps.Column<double>("Time"), (until, from) => until - from)
            .ToList();
        var mean =
            lengths.Zip(steps.Column<double>("Mean_Value"), (length, value) => length * value).Sum() / lengths.Sum();
        Assert.That(
            mean,
            Is.EqualTo(data.Aggregate(a => a.TimeMean("Value")).Column<double>("TimeMean_Value")[0]).Within(1e-9)
        );
        Assert.That(steps.Column<double>("Max_Value").Max(), Is.EqualTo(99));
        Assert.That(steps.Column<double>("Count"), Has.Length.InRange(1024, 2048).And.All.EqualTo(1));
        Assert.That(curves.Notes.Single(), Does.Contain("pools 64 units"));
    }

    [Test]
    public void Many_changes_at_few_timesteps_are_still_exact()
    {
        var data = Colony(Ants.OnChange(), (Seed: 1, Agents: 20_000, Steps: 20));
        var curves = data.OverTime("Load");
        Assert.That(data.RowCount, Is.GreaterThan(150_000));
        Assert.That(curves.Notes, Is.Empty);
        AssertSame(AtEachStep(curves), data.Resample(1).Aggregate(a => a.GroupBy("Timestep").Mean("Load").Min("Load")));
    }

    [TestCase(50_000, true)]
    [TestCase(600_000, false)]
    public void A_long_series_keeps_its_peaks_in_few_points(int steps, bool lineHasThem)
    {
        var rows = Enumerable
            .Range(0, steps)
            .Select(t => new
            {
                T = t,
                X = t switch
                {
                    777 => 50,
                    31_001 => -9,
                    _ => Math.Sin(t),
                },
            });
        var curves = Recording.From(rows).WithRoles("T").OverTime("X");
        var points = curves.ToRecording();
        Assert.That(points.RowCount, Is.InRange(2000, 5000));
        Assert.That(points.Column<int>("T"), Is.Ordered);
        Assert.That((points.Column<double>("Min_X").Min(), points.Column<double>("Max_X").Max()), Is.EqualTo((-9, 50)));
        Assert.That(points.Lines().Exists(line => line.StartsWith("777|50|", default)), Is.EqualTo(lineHasThem));
        Assert.That(curves.Notes, Has.Count.EqualTo(lineHasThem ? 1 : 2));

        var zoomed = curves.During(770, 779.5);
        Assert.That(
            zoomed.ToRecording().Column<double>("Mean_X"),
            Is.EqualTo(rows.Skip(770).Take(10).Select(row => row.X))
        );
        Assert.That(zoomed.Notes, Is.Empty);
    }

    [Test]
    public void The_order_of_the_rows_does_not_matter()
    {
        var data = Colony(Ants, (Seed: 2, Agents: 50, Steps: 9));
        AssertSame(
            data.SortByKey().OverTime("Load", "Caste").ToRecording(),
            data.OverTime("Load", "Caste").ToRecording()
        );
        AssertSame(data.SortByKey().CountOverTime("Caste").ToRecording(), data.CountOverTime("Caste").ToRecording());
    }

    [Test]
    public void Counts_at_many_times_keep_their_peaks_or_are_refused_out_of_order()
    {
        var times = Enumerable.Range(0, 300_000).SelectMany(t => Enumerable.Repeat(t, t == 200_001 ? 9 : 2)).ToList();
        Curves CountsOf(IEnumerable<int> all) =>
            Recording.From(all.Select(t => new { T = t })).WithRoles("T").CountOverTime();
        var counts = CountsOf(times).ToRecording();
        Assert.That(
            (counts.Column<double>("Min_Rows").Min(), counts.Column<double>("Max_Rows").Max()),
            Is.EqualTo((2, 9))
        );
        Refused<InvalidOperationException>(() => CountsOf(times.Append(5)).ToRecording(), "not in order of time");
    }

    [Test]
    public void Each_run_gives_one_value_however_many_agents_it_has([Values] bool onChange)
    {
        var result = Over(new Box<int>(1), new Box<int>(2))
            .WithReplicates(2)
            .Run(Study, run =>
            {
                using var ants = (onChange ? Ants.OnChange() : Ants).WriteTo(run.Table("ants")).Build();
                var load = (10 * run.Parameters.Value) + (4 * run.Replicate);
                ants.RecordAll(
                    0,
                    Enumerable.Range(0, 1 + (8 * run.Replicate)).Select(id => new Ant(id, "worker", load))
                );
            });
        var points = result.Table("ants").OverTime("Load", "Value").ToRecording();
        Assert.That(
            points.Select("Value", "Mean_Load", "Min_Load", "Max_Load", "Count").Lines(),
            Is.EqualTo(new[] { "1|12|10|14|2", "2|22|20|24|2" })
        );
    }

    [Test]
    public void A_run_counts_as_zero_for_a_state_that_it_lacks_and_once_it_has_died_out([Values] bool onChange)
    {
        var result = Over(new Box<int>(1), new Box<int>(2))
            .WithReplicates(2)
            .Run(Study, run =>
            {
                using var ants = (onChange ? Ants.OnChange() : Ants).WriteTo(run.Table("ants")).Build();
                var caste = (run.Parameters.Value, run.Replicate) == (2, 1) ? "queen" : "worker";
                Ant[] colony = [new(1, caste, 0), new(2, caste, 0)];
                ants.RecordAll(0, colony);
                ants.RecordAll(1, run.Replicate == 0 ? colony : []);
            });
        var counts = result.Table("ants").CountOverTime("Value", "Caste").ToRecording();
        string[] expected =
        [
            "1|worker|0|2|2",
            "1|worker|1|1|2",
            "2|queen|0|1|2",
            "2|queen|1|0|2",
            "2|worker|0|1|2",
            "2|worker|1|1|2",
        ];
        Assert.That(counts.Select("Value", "Caste", "Timestep", "Mean_Rows", "Count").Lines(), Is.EqualTo(expected));
    }

    [Test]
    public void Runs_at_irregular_times_each_count_once_with_their_latest_value()
    {
        var result = Over(new Box<int>(1))
            .WithReplicates(10)
            .Run(Study, run =>
            {
                var now = 0.0;
                using var waits = Recorder.For<Ant>().WithTime(() => now).WriteTo(run.Table("waits")).Build();
                for (; now < 100; now += run.Random.NextDouble())
                    waits.Record(new Ant(0, "", run.Replicate));
            });
        var points = result.Table("waits").OverTime("Load").ToRecording();
        Assert.That(points.RowCount, Is.EqualTo(result.Table("waits").RowCount - 9));
        Assert.That(points.Select("Mean_Load", "Count").Lines(), Is.All.EqualTo("4.5|10"));

        var perRun = result.Table("waits").CountOverTime().ToRecording().Column<double>("Mean_Rows");
        Assert.That(10 * perRun.Sum(), Is.EqualTo((double)result.Table("waits").RowCount).Within(1e-9));
    }

    [Test]
    public void Events_at_irregular_times_are_counted_by_stretch_so_that_a_rush_shows()
    {
        var random = new Random(1);
        var times = Enumerable
            .Range(0, 3000)
            .Select(i => i % 3 == 0 ? 800 * random.NextDouble() : 1000 - (10 * random.NextDouble()));
        var log = times.Order().Select(time => new { Time = time, IsLate = time > 995 }).ToList();
        var curves = Recording.From(log).WithRoles("Time").CountOverTime("IsLate");
        var byStretch = log.ToLookup(row => (row.IsLate, (int)(row.Time / 5)));
        var expected =
            from isLate in new[] { false, true }
            from stretch in Enumerable.Range(0, 200)
            select $"{(isLate ? "true" : "false")}|{5 * stretch}|{byStretch[(isLate, stretch)].Count()}";
        Assert.That(curves.ToRecording().Select("IsLate", "Time", "Mean_Rows").Lines(), Is.EqualTo(expected));
        Assert.That(curves.Notes.Single(), Does.Contain("counts the rows in the next 5 units"));
    }

    [Test]
    public void Dates_durations_bools_and_NaN_are_taken()
    {
        var day = new DateOnly(2024, 2, 28);
        var rows = new[] { 1, 3, double.NaN, 5 }.Select(
            (x, i) =>
                new
                {
                    Day = day.AddDays(i / 2),
                    X = x,
                    Wait = TimeSpan.FromMinutes(i),
                    IsLate = i > 0,
                }
        );
        var data = Recording.From(rows).WithRoles("Day");
        Assert.That(data.OverTime("X").ToRecording().Lines()[1], Is.EqualTo("2024-02-29|NaN|NaN|5|5|2"));
        Assert.That(data.OverTime("wait").ToRecording().Column<double>("Mean_Wait"), Is.EqualTo(new[] { 30, 150 }));
        Assert.That(
            data.OverTime("IsLate").During(day, day).ToRecording().Column<double>("Mean_IsLate"),
            Is.EqualTo(new[] { 0.5 })
        );
    }

    [Test]
    public void What_cannot_be_a_curve_is_refused_with_its_fix()
    {
        var data = Colony(Ants.OnChange(), (Seed: 1, Agents: 150, Steps: 3));
        Refused<ArgumentException>(() => data.OverTime("Caste"), "CountOverTime(\"Caste\")");
        Refused<ArgumentException>(() => data.OverTime("Load", "Timestep"), "is the time");
        Refused<ArgumentException>(() => data.OverTime("Load").During(2, 1).ToRecording(), "reversed");
        Refused<InvalidOperationException>(() => data.OverTime("Load", "Id").ToRecording(), "more than 100 curves");
        Refused<InvalidOperationException>(() => data.Select("Load").OverTime("Load"), "needs a time");
        Refused<InvalidOperationException>(
            () => data.Where<string>("Caste", caste => caste == "queen").OverTime("Load").ToRecording(),
            "filtered by 'Caste'"
        );
    }

    [Test]
    public void Going_on_with_added_rows_gives_the_curves_of_the_whole_table() =>
        ForAll(Gen.Select(Runs, Gen.Bool, Gen.Bool, Gen.Double[0, 1]), 60, each =>
        {
            var (run, onChange, counts, share) = each;
            var recorded = Colony(Ants, run with { Steps = run.Steps + 1 });
            var whole = Recording.FromBatches(recorded.Schema, recorded.ReadBatches());
            var cut = (int)(share * whole.RowCount);
            Recording Kind(Recording rows) => onChange ? rows.AsChanges() : rows;
            Curves Ask(Recording rows) =>
                counts ? Kind(rows).CountOverTime("Caste") : Kind(rows).OverTime("Load", "Caste");

            var earlier = Ask(
                Recording.FromBatches(whole.Schema, whole.Head(cut).ReadBatches()).WithRoles("Timestep", "Id")
            );
            earlier.ToRecording();
            var later = Ask(new Recording(new Unreadable(whole.Schema)));
            later.GoOnFrom(earlier, Kind(new Recording(LaterRows.Of(whole.View, cut))));
            AssertSame(later.ToRecording(), Ask(whole).ToRecording());
        });

    // Ants change, lose their load and die, but never come back.
    private static Recording Colony(RecorderBuilder<Ant> setup, (int Seed, int Agents, int Steps) run)
    {
        var random = new Random(run.Seed);
        Ant Born(int id) =>
            new(
                id,
                random.GetItems(["worker", "soldier", "queen"], 1)[0],
                random.Next(9) == 0 ? null : 1e6 + random.NextDouble()
            );
        var ants = Enumerable.Range(0, run.Agents).Select(Born).ToList();
        using var recorder = setup.Build();
        for (var t = 0; t < run.Steps; t++)
        {
            recorder.RecordAll(t, ants);
            ants =
            [
                .. ants.Where(ant => ant.Id == 0 || random.Next(30) > 0)
                    .Select(ant => random.Next(2) == 0 ? ant : Born(ant.Id)),
            ];
        }

        return recorder.ToRecording();
    }

    private static Recording Changes(IEnumerable<(double Time, double Value)> changes)
    {
        var now = 0.0;
        using var recorder = Recorder.For<Box<double>>().WithTime(() => now).OnChange().Build();
        foreach (var (time, value) in changes)
        {
            now = time;
            recorder.Record(new Box<double>(value));
        }

        return recorder.ToRecording();
    }

    // A step is repeated for each timestep that it spans.
    private static Recording AtEachStep(Curves curves)
    {
        var steps = curves.ToRecording();
        var (time, until) = (steps.Schema.IndexOf("Timestep"), steps.Schema.IndexOf("Until"));
        var rows = steps
            .ReadBatches()
            .SelectMany(batch =>
                Enumerable
                    .Range(0, batch.RowCount)
                    .Select(row => steps.Schema.Columns.Select((_, i) => batch.GetValue(row, i)).ToArray())
            )
            .ToList();
        return Recording.FromRows(steps.Schema, rows.SelectMany(Spread));

        IEnumerable<object?[]> Spread(object?[] row)
        {
            for (var t = (long)row[time]!; t < Math.Max((long)row[until]!, (long)row[time]! + 1); t++)
                yield return [.. row[..time], t, .. row[until..]];
        }
    }

    private static void AssertSame(Recording actual, Recording expected)
    {
        foreach (var name in expected.Schema.Columns.Select(column => column.Name))
            Assert.That(actual.Column<object?>(name), Is.EqualTo(expected.Column<object?>(name)).Within(1e-7), name);
    }

    private sealed record Ant(int Id, string Caste, double? Load);

    private sealed class Unreadable(Schema schema) : RecordingSource(schema)
    {
        public override IEnumerable<RowBatch> ReadBatches(Schema columns) =>
            throw new IOException("It was read again.");
    }
}
