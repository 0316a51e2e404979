namespace SimRecorder.Tests.Child;

/// <summary>
/// Customers who come and go, for tests to run with a small heap. A hundred come at a time, and stay for 3.
/// </summary>
internal static class Customers
{
    private const int PerTime = 100;
    private const int Stay = 3;

    /// <param name="way">How they are recorded.</param>
    /// <param name="count">A multiple of a hundred.</param>
    public static IEnumerable<object> Answers(string way, int count)
    {
        var times = count / PerTime;
        var data = way switch
        {
            "forgotten" => Record(setup => setup.OnChange().WriteToCsv("a.csv"), times, id => id, "a.csv"),
            "every-row" => Record(setup => setup.WriteToParquet("a.parquet"), times, id => $"c{id}", "a.parquet"),
            _ => RecordAll(times),
        };
        var totals = data.Aggregate(a => a.Count().Duration().TimeMean("Items"));
        yield return totals.Column<long>("Count")[0];
        yield return totals.Column<double>("Duration")[0];
        yield return totals.Column<double>("TimeMean_Items")[0];
        yield return data.At(times / 2.0).RowCount;
        yield return data.Resample(times / 10.0).RowCount;
        yield return data.CountOverTime().ToRecording().Column<double>("Max_Rows").Max();
    }

    private static IEnumerable<int> ArrivalsAt(int time, int times) =>
        time >= 0 && time < times ? Enumerable.Range(time * PerTime, PerTime) : [];

    private static Recording Record<TKey>(
        Func<RecorderBuilder<Customer<TKey>>, RecorderBuilder<Customer<TKey>>> setUp,
        int times,
        Func<int, TKey> keyOf,
        string path
    )
    {
        var now = 0.0;
        using (var recorder = setUp(Recorder.For<Customer<TKey>>().WithKey(c => c.Id).WithTime(() => now)).Build())
        {
            for (var time = 0; time < times + Stay; time++)
            {
                now = time;
                foreach (var id in ArrivalsAt(time, times))
                    recorder.Record(new(keyOf(id), id % 2));
                foreach (var id in ArrivalsAt(time - Stay, times))
                    recorder.Forget(new(keyOf(id), id % 2));
            }
        }

        return path == "a.csv" ? CsvRecording.Open(path) : ParquetRecording.Open(path);
    }

    private static Recording RecordAll(int times)
    {
        var now = 0.0;
        var setup = Recorder.For<Customer<string>>().WithKey(c => c.Id).WithTime(() => now).OnChange();
        using (var recorder = setup.WriteToParquet("a.parquet").Build())
        {
            for (var time = 0; time < times + Stay; time++)
            {
                now = time;
                var present = Enumerable.Range(time - Stay + 1, Stay).SelectMany(came => ArrivalsAt(came, times));
                recorder.RecordAll(present.Select(id => new Customer<string>($"c{id}", id % 2)));
            }
        }

        return ParquetRecording.Open("a.parquet");
    }

    private sealed record Customer<TKey>(TKey Id, int Items);
}
