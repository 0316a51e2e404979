using System.Globalization;
using System.Runtime.InteropServices;

namespace SimRecorder.Tests.Child;

/// <summary>A study of ten sets, one of which ends or holds up its process.</summary>
public static class DyingStudy
{
    public const int BadSet = 4;

    /// <param name="arguments">
    /// The folder, what the bad set does, "packed" or "loose", the threads, the replicates.
    /// </param>
    public static int Run(string[] arguments)
    {
        Console.WriteLine("started");
        var (folder, ending) = (arguments[0], arguments[1]);
        using var handler = ending == "outlive" ? PosixSignalRegistration.Create(PosixSignal.SIGTERM, Outlive) : null;
        var study = Experiment
            .Over(Enumerable.Range(0, 10))
            .WithVersion("1")
            .WithParallelism(int.Parse(arguments[3], CultureInfo.InvariantCulture))
            .WithReplicates(int.Parse(arguments[4], CultureInfo.InvariantCulture));
        (arguments[2] == "packed" ? study.WithPackedRuns() : study).Run(folder, run =>
        {
            if (run.Parameters == BadSet)
                End(ending, folder);
            Recording.From([new { Draw = run.Random.Next(1000) }]).WriteTo(run.Table("draws"));
        });
        return 0;

        void Outlive(PosixSignalContext signal)
        {
            signal.Cancel = true;
            File.WriteAllText(folder + ".signalled", "");
        }
    }

    private static void End(string ending, string folder)
    {
        switch (ending)
        {
            case "exit":
                Environment.Exit(7);
                break;
            case "overflow":
                Recurse(0);
                break;
            case "thread":
                new Thread(() => throw new FormatException()).Start();
                Thread.Sleep(Timeout.Infinite);
                break;
            case "hang" or "outlive":
                File.WriteAllText(folder + ".hanging", "");
                SpinWait.SpinUntil(() => File.Exists(folder + ".signalled"), TimeSpan.FromMinutes(2));
                break;
        }
    }

    // Large frames keep the runtime's report short.
    private static int Recurse(int depth)
    {
        Span<int> frame = stackalloc int[4096];
        frame[0] = depth;
        return Recurse(depth + 1) + frame[0];
    }
}
