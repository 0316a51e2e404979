using System.Diagnostics;

namespace SimRecorder.Benchmarks;

/// <summary>Runs a measurement in a process of its own, where nothing has been compiled or allocated yet.</summary>
public static class ChildProcess
{
    public static double[] Numbers(params string[] arguments) => [.. Lines(arguments).Select(double.Parse)];

    public static IEnumerable<string> Lines(params string[] arguments) =>
        Lines(new ProcessStartInfo(Environment.ProcessPath!, arguments));

    public static IEnumerable<string> Lines(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        using var child = Process.Start(start)!;
        while (child.StandardOutput.ReadLine() is { } line)
            yield return line;
        child.WaitForExit();
        if (child.ExitCode != 0)
            throw new InvalidOperationException($"The measurement '{string.Join(' ', start.ArgumentList)}' failed.");
    }

    public static void PrintTimeAndPeak(Action action)
    {
        var start = Stopwatch.GetTimestamp();
        action();
        Console.WriteLine(Stopwatch.GetElapsedTime(start).TotalSeconds);
        Console.WriteLine(Process.GetCurrentProcess().PeakWorkingSet64 / 1e6);
    }

    /// <summary>Compares what <see cref="PrintTimeAndPeak"/> printed for two sizes of a job.</summary>
    public static string TimeAndPeak(double[] small, double[] large)
    {
        var time = $"{small[0]:F1} and {large[0]:F1} s ({large[0] / small[0]:F1}x)";
        var peak = $"{small[1]:F0} and {large[1]:F0} MB ({large[1] / small[1]:F2}x)";
        return $"{time}, peak {peak}";
    }
}
