using System.Diagnostics;
using System.Globalization;

namespace SimRecorder.Tests.Child;

/// <summary>A study of loose and packed runs that kills its own process at a chosen moment.</summary>
public static class KilledStudy
{
    public const int Runs = 120;
    public const int LooseRuns = Runs / 10;

    public static ExperimentBuilder<WalkParameters> Study => Walk.Study.WithReplicates(Runs / 4).WithVersion("1");

    /// <param name="arguments">The folder, "running" or "packing", and the share of that after which to die.</param>
    public static int Run(string[] arguments)
    {
        Console.WriteLine("started");
        var (folder, isPacking) = (arguments[0], arguments[1] == "packing");
        var share = double.Parse(arguments[2], CultureInfo.InvariantCulture);

        // The first try compiles the code, and the second says how long it takes.
        Time(Prepare(folder + "-first", isPacking));
        var usual = Time(Prepare(folder + "-second", isPacking));
        var work = Prepare(folder, isPacking);
        using var self = Process.GetCurrentProcess();
        var killer = new Thread(() =>
        {
            Thread.Sleep(usual * share);
            self.Kill();
        });
        killer.Start();
        work();
        killer.Join();
        return 0;
    }

    private static Action Prepare(string folder, bool isPacking)
    {
        Study.WithShard(0, Runs / LooseRuns).Run(folder, Walk.Simulate);
        void RunPacked() => Study.WithPackedRuns(TimeSpan.FromMilliseconds(2)).Run(folder, Walk.Simulate);
        if (!isPacking)
            return RunPacked;
        RunPacked();
        return () => Experiment.Pack(folder);
    }

    private static TimeSpan Time(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start);
    }
}
