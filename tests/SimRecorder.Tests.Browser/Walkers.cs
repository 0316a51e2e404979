namespace SimRecorder.Tests.Browser;

internal enum Mood
{
    Calm,
    Cross,
}

internal sealed record Walker(int Id, double X, double Y, Mood Mood, double Energy);

internal sealed record Pace(double Speed, int Walkers);

/// <summary>A small model for the page to show.</summary>
internal static class Walkers
{
    public static RecorderBuilder<Walker> Setup => Recorder.For<Walker>().WithKey(w => w.Id).WithTimestep();

    public static Walker[] At(int t, Random random, double speed = 1, int count = 40) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(id => new Walker(
                    id,
                    random.NextDouble(),
                    random.NextDouble(),
                    id < t ? Mood.Cross : Mood.Calm,
                    speed * (t + random.NextDouble())
                )),
        ];

    public static void Walk(RecorderBuilder<Walker> setup, Random random, double speed = 1, int count = 40)
    {
        using var recorder = setup.Build();
        for (var t = 1; t <= 30; t++)
            recorder.RecordAll(t, At(t, random, speed, count));
    }

    public static ExperimentResult Study(string folder, int replicates, Action<ExperimentRun<Pace>>? before = null) =>
        Experiment
            .Over([new Pace(1, 5), new Pace(2, 5)])
            .WithReplicates(replicates)
            .WithProgress(TextWriter.Null)
            .Run(folder, run =>
            {
                before?.Invoke(run);
                Walk(Setup.WriteTo(run.Table("walkers")), run.Random, run.Parameters.Speed, run.Parameters.Walkers);
            });
}
