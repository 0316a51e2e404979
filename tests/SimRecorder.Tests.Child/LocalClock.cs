namespace SimRecorder.Tests.Child;

/// <summary>Days on which the clocks change in Berlin, for a test that sets that time zone.</summary>
internal static class LocalClock
{
    /// <summary>Prints the hours of each day, from memory and from a file.</summary>
    public static int Run(string folder)
    {
        var path = Path.Combine(folder, "day.csv");
        Day(path, new DateTime(2024, 3, 31, 0, 0, 0, DateTimeKind.Local), hours: [0, 23]);
        Day(path, new DateTime(2024, 10, 27, 0, 0, 0, DateTimeKind.Local), hours: [0, 25]);
        Day(path, new DateTime(2024, 10, 27, 0, 0, 0, DateTimeKind.Local), hours: [0, 2, 3, 25]);
        return 0;
    }

    private static void Day(string path, DateTime midnight, int[] hours)
    {
        var now = midnight;
        var setup = Recorder.For<Tuple<int>>().WithTime(() => now).OnChange();
        using var recorder = setup.WriteToMemory().WriteToCsv(path).Build();
        foreach (var hour in hours)
        {
            now = midnight.ToUniversalTime().AddHours(hour).ToLocalTime();
            recorder.Record(Tuple.Create(hour));
        }

        recorder.Dispose();
        Console.WriteLine($"{HoursOf(recorder.ToRecording())} {HoursOf(CsvRecording.Open(path).AsChanges())}");
    }

    private static string HoursOf(Recording data)
    {
        try
        {
            return $"{data.Aggregate(a => a.Duration()).Column<double>("Duration")[0] / 3600}";
        }
        catch (InvalidOperationException error) when (error.Message.Contains("went back", StringComparison.Ordinal))
        {
            return "refused";
        }
    }
}
