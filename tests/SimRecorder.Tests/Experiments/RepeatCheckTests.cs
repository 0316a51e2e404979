namespace SimRecorder.Tests;

internal sealed class RepeatCheckTests : ExperimentTest
{
    private static int _count;

    [Test]
    public void An_undeclared_input_that_changes_sets_the_study_aside_and_back([Values] bool isPacked)
    {
        var (path, output) = (PathOf("settings.txt"), new StringWriter());
        var study = Over(1, 2).WithProgress(output);
        (int Reused, string Text) RunWith(string text)
        {
            File.WriteAllText(path, text);
            var result = (isPacked ? study.WithPackedRuns() : study).Run(Study, run =>
                Recording.From([new { Text = File.ReadAllText(path) }]).WriteTo(run.Table("texts"))
            );
            return (result.ReusedRuns, result.Table("texts").Column<string>("Text").Distinct().Single());
        }

        string[] texts = ["a", "a", "b", "a", "b"];
        Assert.That(texts.Select(RunWith), Is.EqualTo(new[] { (0, "a"), (2, "a"), (0, "b"), (2, "a"), (2, "b") }));
        Assert.That(output.ToString(), Does.Contain("now gives other rows"));
    }

    [Test]
    public void An_undeclared_input_that_is_missing_for_once_costs_no_run()
    {
        var path = PathOf("settings.txt");
        ExperimentResult RunStudy() =>
            Over(1, 2)
                .Run(Study, run => Recording.From([new { Text = File.ReadAllText(path) }]).WriteTo(run.Table("texts")));
        File.WriteAllText(path, "a");
        RunStudy();
        File.Move(path, PathOf("away.txt"));
        Refused<ExperimentException>(() => RunStudy(), "2 of 2 runs failed");
        File.Move(PathOf("away.txt"), path);
        Assert.That(RunStudy().ReusedRuns, Is.EqualTo(2));
    }

    [Test]
    public void Runs_that_share_a_static_counter_do_not_count([Values] bool isPacked)
    {
        var study = isPacked ? Over(1).WithPackedRuns() : Over(1);
        study.WithReplicates(2).WithParallelism(1).Run(Study, Count);
        var error = Refused<InvalidOperationException>(
            () => study.WithReplicates(6).WithParallelism(2).Run(Study, Count),
            "share state",
            "4 runs",
            "WithParallelism(1)"
        );
        Assert.That(Experiment.Open(Study).Table("counts").Column<int>("Count"), Is.EqualTo(new[] { 50, 50 }));
        AssertOthersReadTheSame(Experiment.Open(Study));
        var kept = Path.Combine(error.Message.Split('\'')[1], "counts.parquet");
        Assert.That(ParquetRecording.Open(kept).RowCount, Is.EqualTo(4));

        var alone = study.WithReplicates(6).WithParallelism(1).Run(Study, Count);
        Assert.That(alone.ReusedRuns, Is.EqualTo(2));
        Assert.That(alone.Table("counts").Column<int>("Count"), Has.Length.EqualTo(6).And.All.EqualTo(50));

        static void Count(ExperimentRun<int> run)
        {
            _count = 0;
            for (var step = 0; step < 50; step++)
            {
                Interlocked.Increment(ref _count);
                Thread.Sleep(1);
            }

            Recording.From([new { Count = _count }]).WriteTo(run.Table("counts"));
        }
    }

    [Test]
    public void A_model_that_does_not_repeat_is_pointed_out_once_and_goes_on()
    {
        for (var replicates = 4; replicates <= 8; replicates += 4)
        {
            var output = new StringWriter();
            var result = Over(1)
                .WithReplicates(replicates)
                .WithParallelism(2)
                .WithProgress(output)
                .Run(Study, run =>
                {
                    Thread.Sleep(30);
                    Recording.From([new { Id = Guid.NewGuid() }]).WriteTo(run.Table("ids"));
                });
            Assert.That((result.ReusedRuns, result.IsComplete), Is.EqualTo((replicates - 4, true)));
            Assert.That(output.ToString().Split('\n'), Has.One.StartsWith("The model does not repeat"));
        }
    }

    [Test]
    public void Only_the_quickest_run_is_repeated_and_not_if_none_has_overlapped()
    {
        var done = new List<int>();
        void Model(ExperimentRun<int> run)
        {
            done.Add(run.Parameters);
            Thread.Sleep(run.Parameters == 2 ? 0 : 300);
            Draw(run);
        }

        Over(1, 2, 3).WithParallelism(1).Run(Study, Model);
        var files = Files();
        Over(1, 2, 3).Run(Study, Model);
        Assert.That(done, Is.EqualTo(new[] { 1, 2, 3, 2 }));
        Assert.That(Files(), Is.EqualTo(files));
    }

    [TestCase(4.9, 1, 1, true)]
    [TestCase(5.1, 40, 1, false)]
    [TestCase(5.1, 60, 1, true)]
    [TestCase(5.1, 60, 2, false)]
    public void It_is_done_if_it_takes_under_five_seconds_or_a_fiftieth(
        double seconds,
        int runs,
        int cores,
        bool isDone
    )
    {
        var check = new RepeatCheck(ProgressLine.For(new ExperimentSettings()), cores, CancellationToken.None);
        var run = TimeSpan.FromSeconds(seconds);
        Assert.That(check.IsAffordable(run, run * runs), Is.EqualTo(isDone));
    }

    [Test]
    public void Rows_in_another_order_are_the_same_rows_and_any_other_cell_is_not()
    {
        static ulong Digest(params (double A, long B, string? C)[] rows) => RowDigest.InAnyOrder(Recording.From(rows));
        Assert.That(Digest((1, 2, "x"), (3, 4, null)), Is.EqualTo(Digest((3, 4, null), (1, 2, "x"))));
        ulong[] others =
        [
            Digest((1, 2, "x"), (3, 4, null)),
            Digest((1, 4, "x"), (3, 2, null)),
            Digest((1, 2, "x"), (3, 4, "")),
            Digest((1, 2, "x"), (Math.BitIncrement(3), 4, null)),
            Digest((1, 2, "x"), (3, 4, null), (3, 4, null)),
            Digest((1, 2, "x")),
        ];
        Assert.That(others, Is.Unique);
    }
}
