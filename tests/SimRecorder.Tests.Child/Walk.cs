namespace SimRecorder.Tests.Child;

public sealed record WalkParameters(double Drift, int Walkers);

/// <summary>
/// An experiment of random walks, with two tables, that is the same in the tests' process and in others.
/// </summary>
public static class Walk
{
    public const int Runs = 12;

    public static ExperimentBuilder<WalkParameters> Study =>
        Experiment
            .Over(Experiment.Grid([0.5, -1], [3, 20], (drift, walkers) => new WalkParameters(drift, walkers)))
            .WithReplicates(3)
            .WithSeed(42)
            .WithProgress(TextWriter.Null);

    public static void Simulate(ExperimentRun<WalkParameters> run) => Simulate(run, midway: () => { });

    /// <param name="folder">The experiment's folder.</param>
    /// <param name="stallFile">
    /// If given, the process's second run creates this file and hangs, with one table complete and one not.
    /// </param>
    public static void RunUntilStopped(string folder, string? stallFile)
    {
        Console.WriteLine("started");
        var begun = 0;

        // Only some processes stall, which would make theirs another model.
        Study
            .WithVersion("1")
            .OnSlurm()
            .WithParallelism(1)
            .WithProgress(Console.Out)
            .Run(folder, run => Simulate(run, midway: () =>
                {
                    if (++begun < 2 || stallFile is null)
                        return;
                    File.WriteAllText(stallFile, run.Id);
                    Thread.Sleep(TimeSpan.FromMinutes(2));
                }));
    }

    private static void Simulate(ExperimentRun<WalkParameters> run, Action midway)
    {
        var walkers = Enumerable
            .Range(0, run.Parameters.Walkers)
            .Select(id => new Walker { Id = id, Position = run.Random.Next(10) })
            .ToList();
        Recording.From(walkers).WriteTo(run.Table("starts"));
        using var recorder = Recorder
            .For<Walker>()
            .WithKey(walker => walker.Id)
            .WithTimestep()
            .WriteTo(run.Table("steps"))
            .Build();
        for (var t = 0; t < 10; t++)
        {
            foreach (var walker in walkers)
                walker.Position += run.Parameters.Drift + run.Random.NextDouble();
            recorder.RecordAll(t, walkers);
            if (t == 5)
                midway();
        }
    }

    private sealed class Walker
    {
        public int Id;
        public double Position;
    }
}
