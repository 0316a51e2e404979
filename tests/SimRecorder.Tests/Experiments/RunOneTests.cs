using System.Globalization;
using System.Runtime.CompilerServices;

namespace SimRecorder.Tests;

internal sealed class RunOneTests : ExperimentTest
{
    [Test]
    public void One_run_is_done_on_this_thread_every_time_and_gives_its_rows([Values("debug", "study")] string folder)
    {
        var study = Over(1, 2, 3).WithReplicates(2).WithSeed(5).WithPackedRuns().WithShard(0, 1);
        var whole = study.Run(Study, Draw);
        var (before, id, threads) = (Everything(whole), whole.Runs.Column<string>("Run")[3], new List<int>());
        for (var call = 0; call < 2; call++)
        {
            var one = study.RunOne(PathOf(folder), id, run =>
            {
                threads.Add(Environment.CurrentManagedThreadId);
                Draw(run);
            });
            Assert.That(one.Table("draws").Lines(), Is.EqualTo(whole.Table("draws").Lines()[3..4]));
            Assert.That(one.IsComplete, Is.True);
        }

        Assert.That(threads, Has.Count.EqualTo(2).And.All.EqualTo(Environment.CurrentManagedThreadId));
        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(before));
    }

    [Test]
    public void An_asynchronous_model_is_waited_for()
    {
        var id = Over(1).Run(Study, Draw).Runs.Column<string>("Run")[0];
        var one = Over(1)
            .RunOne(PathOf("debug"), id, async run =>
            {
                await Task.Delay(20);
                Draw(run);
            });
        Assert.That(one.Table("draws").RowCount, Is.EqualTo(1));
    }

    [TestCase("nonsense")]
    [TestCase("0000000000000000-0")]
    public void An_unknown_run_is_refused(string id)
    {
        Refused<ArgumentException>(() => Over(1).RunOne(Study, id, Draw), $"no run '{id}'", "column Run");
        Assert.That(Study, Does.Not.Exist);
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "Wine crashes at a static constructor that has thrown.")]
    public void An_error_gives_the_inner_exception_and_the_place()
    {
        const string Expected =
            @"TypeInitializationException: .* Caused by FormatException: .*'many'.* \(at Rates\.Read, "
            + @"RunOneTests\.cs:\d+\)";
        static void Model(ExperimentRun<int> run) => GC.KeepAlive(Rates.Births);
        var error = Assert.Throws<ExperimentException>(() => Over(1).Run(Study, Model))!;
        var runs = Experiment.Open(Study).Runs;
        Assert.That(new[] { error.Message, runs.Column<string>("Error")[0] }, Has.All.Match(Expected));

        var again = Assert.Throws<ExperimentException>(() =>
            Over(1).RunOne(PathOf("debug"), runs.Column<string>("Run")[0], Model)
        )!;
        Assert.That(again.Message, Does.Match(Expected));
        Assert.That(again.InnerException, Is.TypeOf<TypeInitializationException>());
    }

    private static class Rates
    {
        public static readonly int Births = Read();

        [MethodImpl(MethodImplOptions.NoInlining)]
        private static int Read() => int.Parse("many", CultureInfo.InvariantCulture) + 1;
    }
}
