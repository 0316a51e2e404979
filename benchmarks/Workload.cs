namespace SimRecorder.Benchmarks;

public sealed class Person
{
    public long Id { get; set; }

    public int Age { get; set; }

    public string Name { get; set; } = "";

    public double Weight { get; set; }

    public string BloodType { get; set; } = "";

    public int HeartRate { get; set; }

    public int Iq { get; set; }
}

/// <summary>The reference workload: 10,000 people over 200 timesteps, in 8 columns.</summary>
public static class Workload
{
    public const int People = 10_000;
    public const int Steps = 200;
    public const int Rows = People * Steps;

    public static RecorderBuilder<Person> Setup => Recorder.For<Person>().WithKey(p => p.Id).WithTimestep();

    public static Person[] Population(int seed = 1)
    {
        string[] bloodTypes = ["A", "B", "AB", "O"];
        var random = new Random(seed);
        return
        [
            .. Enumerable.Range(0, People).Select(id => new Person
            {
                Id = id,
                Age = random.Next(100),
                Name = $"Person {id}",
                Weight = 50 + (50 * random.NextDouble()),
                BloodType = bloodTypes[random.Next(4)],
                HeartRate = random.Next(50, 120),
                Iq = random.Next(70, 140),
            }),
        ];
    }

    /// <summary>The population at each step. When values move, 20 different populations take turns.</summary>
    public static Person[][] Run(bool moving)
    {
        var populations = Enumerable.Range(1, moving ? 20 : 1).Select(Population).ToArray();
        return [.. Enumerable.Range(0, Steps).Select(step => populations[step % populations.Length])];
    }

    public static Recorder<T> Record<T>(RecorderBuilder<T> setup, T[][] run)
    {
        using var recorder = setup.Build();
        for (var t = 0; t < run.Length; t++) recorder.RecordAll(t, run[t]);
        return recorder;
    }

    public static Recorder<T> Record<T>(RecorderBuilder<T> setup, T[] items, int steps) => Record(setup, [.. Enumerable.Repeat(items, steps)]);

    public static void RecordAll<T>(Recorder<T> recorder, IEnumerable<T> items, int steps)
    {
        for (var t = 0; t < steps; t++) recorder.RecordAll(t, items);
        recorder.Flush();
    }

    public static void RecordEach<T>(Recorder<T> recorder, T[] items, int steps)
    {
        for (var t = 0; t < steps; t++)
            foreach (var item in items) recorder.Record(t, item);
        recorder.Flush();
    }

    public static string TempFile(string extension) => Path.Combine(Path.GetTempPath(), $"simrecorder-benchmark-{Environment.ProcessId}{extension}");
}

public sealed class DiscardSink(SinkDelivery delivery = SinkDelivery.Batched) : ISink
{
    public SinkDelivery Delivery => delivery;

    public void Open(Schema schema)
    {
    }

    public void Write(RowBatch batch)
    {
    }

    public void Flush()
    {
    }

    public void Dispose()
    {
    }
}
