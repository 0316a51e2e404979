namespace SimRecorder.Tests;

internal sealed record Desk(int Id, int? Waiting = 0, bool Busy = false)
{
    public static RecorderBuilder<Desk> Setup { get; } = Recorder.For<Desk>().WithKey(desk => desk.Id);

    /// <summary>
    /// Desk 1 has 0 waiting until 2, 3 until 6, and then 1. Desk 2 has 4 from 1 on. The run ends at 10.
    /// </summary>
    public static (double Time, Desk Desk)[] Day { get; } =
    [(0, new(1, 0)), (1, new(2, 4, true)), (2, new(1, 3, true)), (6, new(1, 1, true)), (10, new(1, 1, true))];

    /// <summary>Desk 2 is there for two timesteps of six, and desk 1 for four.</summary>
    public static Desk[][] Shrinking { get; } =
    [
        [new(1), new(2)],
        [new(1), new(2)],
        [new(1)],
        [new(1)],
        [],
        [],
    ];

    /// <summary>Offers each desk on its own, at its time, and records the changes.</summary>
    public static Recording Changes<TTime>(
        IEnumerable<(TTime Time, Desk Desk)> offers,
        Func<RecorderBuilder<Desk>, RecorderBuilder<Desk>>? more = null
    )
    {
        TTime now = default!;
        var setup = Setup.WithTime(() => now).OnChange().WriteToMemory();
        using var recorder = (more?.Invoke(setup) ?? setup).Build();
        foreach (var (time, desk) in offers)
        {
            now = time;
            recorder.Record(desk);
        }

        return recorder.ToRecording();
    }

    /// <summary>Offers a population at each timestep, from 0.</summary>
    public static Recording Steps(RecorderBuilder<Desk> setup, params Desk[][] populations)
    {
        using var recorder = setup.WithTimestep().WriteToMemory().Build();
        foreach (var (step, population) in populations.Index())
            recorder.RecordAll(step, population);
        return recorder.ToRecording();
    }

    /// <summary>Each desk's id, and the time for which its rows hold.</summary>
    public static string Durations(Recording data) =>
        string.Join(' ', data.Aggregate(a => a.GroupBy("Id").Duration()).Lines());
}
