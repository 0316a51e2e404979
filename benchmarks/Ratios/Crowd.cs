using System.Diagnostics;

namespace SimRecorder.Benchmarks;

/// <summary>Many recorders that are open at once, each with a CSV file.</summary>
public static class Crowd
{
    private const int Recorders = 800;
    private const int Steps = 100;

    public static void Measure()
    {
        var folder = Directory.CreateTempSubdirectory("simrecorder-crowd-");
        try
        {
            Record(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Record(string folder)
    {
        var people = Person.Population(size: 100);
        var start = Stopwatch.GetTimestamp();
        var paths = Enumerable.Range(0, Recorders).Select(i => Path.Combine(folder, $"{i}.csv")).ToList();
        var recorders = paths.ConvertAll(path => Person.Setup.WriteToCsv(path).Build());
        var threads = 0;
        for (var t = 0; t < Steps; t++)
        {
            foreach (var recorder in recorders)
                recorder.RecordAll(t, people);
            threads = Math.Max(threads, Process.GetCurrentProcess().Threads.Count);
        }

        recorders.ForEach(recorder => recorder.Dispose());
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        var megabytes = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;
        if (paths.Exists(path => CsvRecording.Open(path).RowCount != Steps * people.Length))
            throw new InvalidOperationException("A file lacks rows.");
        Console.WriteLine(
            $"{Recorders} open CSV recorders of {Steps * people.Length} rows: {threads} threads, "
                + $"peak {megabytes:F0} MB, {seconds:F1} s"
        );
    }
}
