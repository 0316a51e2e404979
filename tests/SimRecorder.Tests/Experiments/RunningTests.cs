using System.Text.RegularExpressions;

namespace SimRecorder.Tests;

internal sealed class RunningTests : ExperimentTest
{
    [Test]
    public void Failures_are_named_at_the_end_and_tried_again_next_time()
    {
        var error = Refused<ExperimentException>(
            () =>
                Over(1, 2, 3, 4)
                    .WithVersion("1")
                    .Run(Study, run =>
                    {
                        Draw(run);
                        if (run.Parameters % 2 == 0)
                            throw new FormatException($"No {run.Parameters}\e.");
                    }),
            "2 of 4 runs failed"
        );
        var seeds = error.Result.Runs.Column<long>("Seed");
        var ids = error.Result.Runs.Column<string>("Run");
        const string Place = "(at a lambda in the model, RunningTests.cs:LINE)";
        Assert.That(
            error.Message.Split('\n')[1..].Select(WithoutLine),
            Is.EqualTo(
                new[]
                {
                    $"- Value = 2, replicate 0, seed {seeds[1]}, run {ids[1]}: FormatException: No 2\\u001b. {Place}",
                    $"- Value = 4, replicate 0, seed {seeds[3]}, run {ids[3]}: FormatException: No 4\\u001b. {Place}",
                }
            )
        );
        Assert.That(error.InnerException, Is.TypeOf<FormatException>());
        Assert.That(
            Experiment.Open(Study).Runs.Select("Status", "Error").Lines()[..2].Select(WithoutLine),
            Is.EqualTo(new[] { "Finished|null", $"Failed|FormatException: No 2\e. {Place}" })
        );
        Assert.That(error.Result.Table("draws").Column<int>("Value"), Is.EqualTo(new[] { 1, 3 }));
        Assert.That(Files(), Has.Count.EqualTo(2));

        var mended = Over(1, 2, 3, 4).WithVersion("1").Run(Study, Draw);
        Assert.That((mended.ReusedRuns, mended.IsComplete), Is.EqualTo((2, true)));
        Assert.That(mended.Runs.Column<TimeSpan>("Duration"), Is.All.GreaterThan(TimeSpan.Zero));
        Assert.That(
            mended.Runs.Column<string>("LibraryVersion"),
            Is.All.StartsWith(typeof(Experiment).Assembly.GetName().Version!.ToString(3))
        );
        Assert.That(Directory.GetFileSystemEntries(Path.Combine(Study, "_manifest", "failed")), Is.Empty);

        static string WithoutLine(string text) => Regex.Replace(text, @"\.cs:\d+", ".cs:LINE");
    }

    [Test]
    public void A_run_whose_rows_may_be_missing_never_counts_as_finished()
    {
        Recorder<Person>? left = null;
        Refused<ExperimentException>(
            () =>
                Over(1)
                    .Run(Study, run =>
                        (left = Recorder.For<Person>().WriteTo(run.Table("a")).Build()).Record(new Person())
                    ),
            "still open",
            "using"
        );
        left!.Dispose();
        Refused<ExperimentException>(
            () =>
                Over(1)
                    .Run(Study, run =>
                        Assert.Catch(() =>
                            Recording.From([new { X = 0 }]).Where<int>("X", x => 1 / x > 0).WriteTo(run.Table("a"))
                        )
                    ),
            "went on without it"
        );
        Assert.That(Directory.Exists(Path.Combine(Study, "a")), Is.False);
    }

    [Test]
    public void Forgetting_to_write_a_table_is_pointed_out()
    {
        var output = new StringWriter();
        Over(1).WithProgress(output).Run(Study, _ => Person.Setup.Build().Dispose());
        Assert.That(output.ToString(), Does.Contain("None of these runs wrote a table"));
    }

    [Test]
    public void An_asynchronous_model_is_waited_for()
    {
        var result = Over(1)
            .Run(Study, async run =>
            {
                await Task.Delay(20);
                Draw(run);
            });
        Assert.That(result.Table("draws").RowCount, Is.EqualTo(1));
    }

    [Test]
    public void Cancelling_keeps_finished_runs_and_discards_one_that_returns_early()
    {
        using var cancel = new CancellationTokenSource();
        var study = Over(1, 2, 3).WithParallelism(1).WithVersion("1");
        Assert.Throws<OperationCanceledException>(() =>
            study.Run(
                Study,
                run =>
                {
                    Draw(run);
                    if (run.Parameters == 2)
                        cancel.Cancel();
                },
                cancel.Token
            )
        );
        Assert.That(
            Experiment.Open(Study).Runs.Select("Status").Lines(),
            Is.EqualTo(new[] { "Finished", "Pending", "Pending" })
        );
        Assert.That(Directory.GetFileSystemEntries(Path.Combine(Study, "_manifest", "drafts")), Is.Empty);
        Assert.That(study.Run(Study, Draw).ReusedRuns, Is.EqualTo(1));
    }

    [Test]
    public void Cancelling_stops_a_model_that_only_records()
    {
        using var cancel = new CancellationTokenSource();
        var steps = 0;
        Assert.Throws<OperationCanceledException>(() =>
            Over(1)
                .Run(
                    Study,
                    run =>
                    {
                        using var recorder = Person.Setup.WriteTo(run.Table("people")).Build();
                        cancel.Cancel();
                        for (; steps < 3000; steps++, Thread.Sleep(10))
                            recorder.Record(steps, new Person());
                    },
                    cancel.Token
                )
        );
        Assert.That(steps, Is.LessThan(3000));
    }

    [Test]
    public void A_table_may_be_empty_or_come_from_some_runs_only_which_is_said()
    {
        var output = new StringWriter();
        var result = Over(1)
            .WithReplicates(3)
            .WithProgress(output)
            .Run(Study, run =>
            {
                Person.Setup.WriteTo(run.Table("nobody")).Build().Dispose();
                run.Table("unused");
                if (run.Replicate == 0)
                    Draw(run);
            });
        Assert.That(result.TableNames, Is.EqualTo(new[] { "draws", "nobody" }));
        Assert.That(
            (result.Table("nobody").Lines().Count, result.Table("nobody").Schema["Timestep"].Role),
            Is.EqualTo((0, ColumnRole.Time))
        );
        Assert.That(output.ToString(), Does.EndWith("Only 1 of these runs have the table 'draws'.\n"));
        Refused<ArgumentException>(() => result.Table("drwas"), "nearest is 'draws'");
    }

    [Test]
    public void A_table_is_read_only_when_its_rows_are_needed()
    {
        var result = Over(1, 2).Run(Study, Draw);
        var last = Path.Combine(Study, "draws", result.Runs.Column<string>("Run")[1] + ".parquet");
        File.WriteAllBytes(last, new byte[new FileInfo(last).Length]);
        var draws = result.Table("draws");
        Assert.That((draws.RowCount, draws.ReadBatches().First().RowCount), Is.EqualTo((2, 1)));
        Refused<InvalidDataException>(() => draws.Lines(), Path.GetFileName(last));
    }

    [Test]
    public void Table_names_stay_inside_the_folder(
        [Values("", "..", "../x", "a/b", "a\\b", "_manifest", ".hidden", "NUL", "a*", "a\n")] string name
    ) => Refused<ExperimentException>(() => Over(1).Run(Study, run => run.Table(name)), "cannot name a table");

    [Test]
    public void Clashing_names_are_refused()
    {
        Refused<ExperimentException>(
            () => Over(new { Age = 1 }).Run(Study, run => Person.Setup.WriteTo(run.Table("a")).Build()),
            "column 'Age' already",
            "give either another name"
        );
        Refused<ExperimentException>(
            () => Over(new { Age = 1 }).Run(Study, run => _ = (run.Table("a"), run.Table("A"))),
            "has a table 'A' already"
        );
    }

    [Test]
    public void Progress_is_rewritten_on_a_terminal_and_plain_lines_elsewhere([Values] bool isTerminal)
    {
        var (output, clock) = (new StringWriter(), new ManualClock());
        var progress = new ProgressLine(output, isTerminal, clock);
        progress.AddToTotal(10);
        progress.AddReused();
        progress.AddDone();
        progress.AddFailed();
        clock.Advance(20);
        progress.Show();
        progress.Show();
        progress.End(wasStopped: false, []);
        Assert.That(
            output.ToString(),
            Is.EqualTo(
                isTerminal
                    ? "\r2 of 10 runs done (1 reused), 1 failed, 0:01:10 left\r2 of 10 runs done (1 reused), 1 failed, in 0:00:20  \n"
                    : "2 of 10 runs done (1 reused), 1 failed, 0:01:10 left\n2 of 10 runs done (1 reused), 1 failed, in 0:00:20\n"
            )
        );
    }
}
