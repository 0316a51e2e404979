namespace SimRecorder.Tests;

/// <summary>Small models, recorded in every way and asked by every road, against their true history.</summary>
internal sealed class EveryRoadTests : ExperimentTest
{
    private static readonly int Seeds = int.Parse(Environment.GetEnvironmentVariable("SIMRECORDER_SEEDS") ?? "3", null);

    [Test]
    public void One_run_gives_its_true_history_from_memory_files_and_copies([Values] Passing passing)
    {
        foreach (var (way, seed) in Cases(passing, Seeds))
        {
            var history = new History(way, new Random(seed));
            var (open, closed) = history.Record(setup =>
                setup.WriteToCsv(PathOf("a.csv")).WriteToParquet(PathOf("a.parquet"))
            );
            var csv = CsvRecording.Open(PathOf("a.csv"));
            (string Name, Recording Data)[] roads =
            [
                ("open", open),
                ("memory", closed),
                ("CSV", csv),
                ("Parquet", ParquetRecording.Open(PathOf("a.parquet"))),
                ("frame", closed.ToDataFrame().ToRecording()),
                ("sorted", closed.SortByKey()),
            ];
            foreach (var (name, data) in roads)
            {
                Assert.That(data.Lines(), Is.EquivalentTo(closed.Lines()).And.Count.EqualTo(data.RowCount), name);
                new Interview(way, [history], data, $"{way}, seed {seed}, {name}").AskAll();
            }

            var odd = csv.Where(row => row.Get<int>("Id") % 2 == 1);
            odd.WriteToCsv(PathOf("odd.csv"));
            foreach (var data in new[] { odd, CsvRecording.Open(PathOf("odd.csv")) })
            {
                new Interview(way, [history], data, $"{way}, seed {seed}, odd keys")
                {
                    IsAsked = ant => ant.Id % 2 == 1,
                }.AskAll();
            }
        }
    }

    [Test]
    public void Runs_of_unequal_length_give_their_true_histories([Values] Passing passing)
    {
        foreach (var (way, seed) in Cases(passing, (Seeds + 2) / 3))
        {
            var random = new Random(seed);
            History[] runs = [new(way, random), new(way, random), new(way, random)];
            var study = Over(1).WithReplicates(runs.Length);
            var result = (seed % 3 > 0 ? study.WithPackedRuns() : study).Run(PathOf($"{seed}"), run =>
                runs[run.Replicate].Record(setup => setup.WriteTo(run.Table("ants")))
            );
            var interview = new Interview(way, runs, result.Table("ants"), $"{way}, seed {seed}");
            interview.AskAll();
            interview.AskOutcomes(result);
        }
    }

    private static IEnumerable<(Way Way, int Seed)> Cases(Passing passing, int seeds) =>
        from way in Way.All.Index()
        where way.Item.Passing == passing
        from seed in Enumerable.Range(0, seeds)
        select (way.Item, (seed * Way.All.Length) + way.Index);

    private sealed class Interview(Way way, History[] runs, Recording table, string name)
    {
        private readonly int _longest = runs.Max(run => run.End);

        // Those that are left out of such a list have left, by the rules, so the modeller says at once that they have
        // not.
        private Recording Data => way.Passing == Passing.ChangedTogether ? table.AsChanges() : table;

        public Func<Ant, bool> IsAsked { get; init; } = _ => true;

        public void AskAll()
        {
            AskAggregates();
            AskStates();

            // A log is drawn as its rows, and a model that has come to no call but its first has no later point.
            var timeline = Data.View.Timeline;
            var hasOnePoint =
                way.PassesOnlyChanges && timeline.RunIds.All(id => timeline.RunOf(id).Kind == RowKind.Populations);
            if (!hasOnePoint && !CurveReading.IsLog(Data.View))
                AskCurves();
        }

        public void AskOutcomes(ExperimentResult result)
        {
            Recording Outcomes(Func<RecordingAggregateBuilder, RecordingAggregateBuilder> answer) =>
                result.Outcomes("ants", a => answer(a).After(TimeOf(3)).TimeMean("Load").Duration()).ToRecording();
            var outcomes = Answered(
                () => Outcomes(way.Passing == Passing.ChangedTogether ? way.Answer : a => a),
                () => Outcomes(way.Answer)
            );
            Check(outcomes, "TimeMean_Load", runs.Select(run => Mean(run.During(3, Math.Max(4, run.End)))));
            Check(outcomes, "Duration", runs.Select(run => Length(run.During(3, run.End))));
        }

        private static double? Mean(IEnumerable<Ant> ants) => ants.Average(ant => ant.Load);

        private static Recording Answered(Func<Recording> ask, Func<Recording> askAgain)
        {
            try
            {
                return ask();
            }
            catch (InvalidOperationException error)
                when (error.Message.Contains("call AsPopulations()", StringComparison.Ordinal))
            {
                return askAgain();
            }
        }

        private Recording Ask(Func<Recording, Recording> question)
        {
            try
            {
                return Answered(() => question(Data), () => question(way.Answer(Data)));
            }
            catch (Exception error)
            {
                throw new InvalidOperationException(name, error);
            }
        }

        private double TimeOf(int step) => Math.Round(step * way.Unit, 9);

        private double? Length(IEnumerable<Ant> ants) => ants.Count() * way.Unit;

        private void Check(Recording answer, string column, IEnumerable<double?> expected) =>
            Assert.That(
                answer
                    .Column<object?>(column)
                    .Select(cell => cell is null ? (double?)null : Convert.ToDouble(cell, null))
                    .ToList(),
                Is.EqualTo(expected.ToList()).Within(1e-9),
                $"{name}: {column}"
            );

        private void AskAggregates()
        {
            var lives = runs.SelectMany(run => run.During(0, run.End))
                .Where(IsAsked)
                .GroupBy(ant => ant.Id)
                .OrderBy(life => life.Key)
                .ToList();
            var byKey = Ask(data => data.Aggregate(a => a.GroupBy("Id").Duration().TimeMean("Load")))
                .Where<double>("Duration", length => length > 1e-9);
            Check(byKey, "Duration", lives.Select(Length));
            Check(byKey, "TimeMean_Load", lives.Select(Mean));

            var ants = runs.SelectMany(run => run.During(3, 7)).Where(IsAsked).ToList();
            var window = Ask(data => data.Aggregate(a => a.During(TimeOf(3), TimeOf(7)).Duration().TimeMean("Load")));
            Check(window, "Duration", [Length(ants)]);
            Check(window, "TimeMean_Load", [Mean(ants)]);

            var later = runs.SelectMany(run => run.During(3, run.End > 3 ? run.End : Math.Max(4, _longest)))
                .Where(IsAsked);
            Check(
                Ask(data => data.Aggregate(a => a.After(TimeOf(3)).TimeMean("Load"))),
                "TimeMean_Load",
                [Mean(later)]
            );

            // A tie has 0, which may be a row of its own where all else is null.
            var peak = runs.SelectMany(run => run.During(3, 6)).Where(IsAsked).Max(ant => ant.Load);
            if (way.OnChange && peak is not null)
                Check(Ask(data => data.Aggregate(a => a.During(TimeOf(3), TimeOf(5)).Max("Load"))), "Max_Load", [peak]);
        }

        private void AskStates()
        {
            foreach (var step in new[] { 0, 3, _longest, _longest + 2 })
            {
                var ants = runs.SelectMany(run => run.At(step)).Where(IsAsked).ToList();
                var state = Ask(data => data.At(TimeOf(step)));
                Check(state, "Id", ants.Select(ant => (double?)ant.Id));
                Check(state, "Load", ants.Select(ant => (double?)ant.Load));
            }

            var expected =
                from run in runs
                from step in Enumerable.Range(0, run.End + 1)
                from ant in run.At(step).Where(IsAsked)
                select FormattableString.Invariant(
                    $"{TimeOf(step)}|{ant.Id}|{ant.Load?.ToString(null, null) ?? "null"}"
                );
            var lines = Ask(data => data.Resample(way.Unit)).Select("Time", "Id", "Load").Lines();
            Assert.That(
                lines,
                Data.View.Timeline.RunOf("").IsInOrder && !name.EndsWith("keys", StringComparison.Ordinal)
                    ? Is.EqualTo(expected)
                    : Is.EquivalentTo(expected),
                name
            );
        }

        private void AskCurves()
        {
            int[] steps = [.. Enumerable.Range(0, _longest + 1).Where(step => step % 2 == 0 || !way.HasEvery)];
            var states = Array.ConvertAll(steps, step =>
                runs.Select(run => run.At(step).Where(IsAsked).ToList()).ToList()
            );
            var counts = Ask(data => data.CountOverTime().ToRecording());
            var loads = Ask(data => data.OverTime("Load").ToRecording());

            // Nothing shows that a run has begun until its first call.
            var first = runs.Max(run => run.FirstCall);
            double? MeanOf(List<List<Ant>> state) => runs.Length == 1 ? Mean(state[0]) : state.Average(Mean);
            var reached = steps.Zip(states).Where(each => each.First >= first).ToList();
            Assert.That(
                reached.Select(each => ValueAt(counts, "Mean_Rows", each.First)).ToList(),
                Is.EqualTo(reached.Select(each => each.Second.Average(ants => ants.Count))).Within(1e-9),
                $"{name}: counts\n{string.Join('\n', counts.Lines())}"
            );

            // A curve ends with the longest run that has rows.
            var last = runs.Where(run => run.During(0, run.End + 1).Any(IsAsked))
                .Select(run => run.End)
                .DefaultIfEmpty(-1)
                .Max();
            var drawn = steps.Zip(states).Where(each => each.First <= last).ToList();
            Assert.That(
                drawn.Select(each => ValueAt(loads, "Mean_Load", each.First)).ToList(),
                Is.EqualTo(drawn.Select(each => MeanOf(each.Second))).Within(1e-9),
                $"{name}: loads\n{string.Join('\n', loads.Lines())}"
            );
        }

        private double? ValueAt(Recording curve, string column, int step)
        {
            double[] Numbers(string of) =>
                Array.ConvertAll(curve.Column<object>(of), cell => Convert.ToDouble(cell, null));
            var (from, time) = (Numbers("Time"), TimeOf(step));

            var until = curve.Schema.Has("Until") ? Numbers("Until") : from;
            var mark = Enumerable
                .Range(0, from.Length)
                .LastOrDefault(i => Math.Abs(from[i] - time) < 1e-9 || (from[i] < time && time < until[i] - 1e-9), -1);
            return mark < 0 ? null : Numbers(column)[mark];
        }
    }
}
