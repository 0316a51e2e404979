using SimRecorder.Tables;

namespace SimRecorder.Tests.Child;

/// <summary>Jobs whose memory must be bounded, or whose errors must say why it is not.</summary>
internal static class ShortOfMemory
{
    /// <summary>Records new text in each row, copies that, and prints how many characters each file has.</summary>
    public static void LongText(int rows, int length)
    {
        Record(rows, length);
        CsvRecording.Open("a.csv").WriteToParquet("b.parquet");
        ParquetRecording.Open("a").WriteToCsv("b.csv");
        foreach (
            var data in new[]
            {
                ParquetRecording.Open("a.parquet"),
                ParquetRecording.Open("b.parquet"),
                CsvRecording.Open("b.csv"),
            }
        )
        {
            Console.WriteLine(data.Where<string>("Text", text => text.Length == length).RowCount);
        }
    }

    /// <summary>
    /// Records while the heap is now and then full, and prints how many rows were accepted and stored.
    /// </summary>
    public static void FullHeap(int seed)
    {
        var random = new Random(seed);
        var (counter, hog, accepted) = (new Counter(), new List<byte[]>(100_000), 0);
        using (var recorder = Recorder.For<(long, long, long, long)>().WriteTo(counter).Build())
        {
            for (var round = 0; round < 20; round++)
            {
                Try(() =>
                {
                    while (true)
                        hog.Add(new byte[16_000]);
                });
                Try(() =>
                {
                    for (var row = random.Next(5000, 20_000); row > 0; row--, accepted++)
                        recorder.Record(default);
                });
            }

            hog.Clear();
            for (var row = 0; row < 500_000; row++, accepted++)
                recorder.Record(default);
        }

        Console.WriteLine(accepted == counter.Rows);

        static void Try(Action action)
        {
            try
            {
                action();
            }
            catch (OutOfMemoryException)
            {
                // The model goes on.
            }
        }
    }

    /// <summary>Prints the error of each question that needs a table too large for the heap.</summary>
    public static void Questions(int rows)
    {
        using (var recorder = Recorder.For<Item>().WithKey(item => item.Id).WriteToParquet("a.parquet").Build())
            recorder.RecordAll(Enumerable.Range(0, rows).Select(id => new Item(id, 0.5 * id)));
        var data = ParquetRecording.Open("a.parquet");

        Func<object>[] questions =
        [
            () => data.Join(data, "Id"),
            () => data.Aggregate(a => a.GroupBy("Id").Count()),
            data.SortByKey,
            () => data.Aggregate(a => a.Median("X")),
            () => data.SummaryTable("X", Stat.Median).Build(),
            () => data.OverviewTable().Build(),
        ];
        foreach (var question in questions)
        {
            try
            {
                question();
            }
            catch (OutOfMemoryException error)
            {
                Console.WriteLine(error.Message);
            }
        }
    }

    // In a frame of its own, so that a debug build lets go of the recorder.
    private static void Record(int rows, int length)
    {
        var setup = Recorder
            .For<int>()
            .WithColumn("Text", row => row < rows / 10 ? "" : $"{row}".PadRight(length, 'x'));
        using (var recorder = setup.WriteToCsv("a.csv").WriteToParquet("a.parquet").WriteToParquetFolder("a").Build())
            recorder.RecordAll(Enumerable.Range(0, rows).ToArray());
    }

    private readonly record struct Item(long Id, double X);

    private sealed class Counter : ISink
    {
        public long Rows { get; private set; }

        public void Open(Schema schema) { }

        public void Write(RowBatch batch) => Rows += batch.RowCount;

        public void Flush() { }

        public void Dispose() { }
    }
}
