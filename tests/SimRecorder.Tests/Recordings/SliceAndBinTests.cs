namespace SimRecorder.Tests;

internal sealed class SliceAndBinTests : ExperimentTest
{
    private const int Rows = 150_000;

    [Test]
    public void A_slice_is_those_rows_of_any_source(
        [Values("memory", "own.csv", "own.csv.gz", "foreign.csv", "parsed.csv", "file.parquet", "parts", "study")]
            string kind
    )
    {
        var data = Open(kind).Select("Timestep", "Id");
        foreach (var start in new[] { 0, 1, 9_999, 49_999, 70_000, Rows - 3, Rows, Rows + 5 })
        {
            var expected = Enumerable
                .Range(start, Math.Clamp(Rows - start, 0, 7))
                .Select(row => $"{row / 1000 % 50}|{row % 1000}");
            Assert.That(data.Slice(start, 7).Lines(), Is.EqualTo(expected), $"from {start}");
        }
    }

    [Test]
    public void A_slice_is_not_taken_for_a_whole_run()
    {
        var data = Open("memory");
        Refused<InvalidOperationException>(() => data.Slice(Rows - 5, 100).At(3), "left out rows");
        Refused<ArgumentOutOfRangeException>(() => data.Slice(-1, 1));
    }

    [Test]
    public void Bins_have_a_round_width_and_leave_out_what_is_not_finite()
    {
        double?[] values = [0.05, 0.3, 0.31, 3.9, null, double.NaN, double.PositiveInfinity];
        var binned = Recording.From(values.Select(value => new { X = value })).WithBins("x");
        Assert.That(binned.Schema["Bin_X"].Metadata["width"], Is.EqualTo("0.1"));
        Assert.That(
            binned.Column<double?>("Bin_X"),
            Is.EqualTo(new double?[] { 0.05, 0.35, 0.35, 3.95, null, null, null })
        );
    }

    [Test]
    public void Bins_of_whole_numbers_have_as_many_each_and_durations_are_in_seconds()
    {
        var data = Recording.From(
            Enumerable
                .Range(0, 10)
                .Select(i => new
                {
                    N = i,
                    Wait = TimeSpan.FromMinutes(i),
                    Name = "",
                })
        );
        Assert.That(
            data.WithBins("N", 5).Aggregate(a => a.GroupBy("Bin_N").Count()).Lines(),
            Is.EqualTo(new[] { "0.5|2", "2.5|2", "4.5|2", "6.5|2", "8.5|2" })
        );
        Assert.That(data.WithBins("Wait", 2).Column<double>("Bin_Wait").Distinct(), Is.EqualTo(new[] { 135, 405 }));
        Refused<ArgumentException>(() => data.WithBins("Name"), "GroupBy(\"Name\")");
        Refused<ArgumentOutOfRangeException>(() => data.WithBins("N", 0), "10,000");
    }

    private static Recording Record(RecorderBuilder<Person> setup, int steps)
    {
        var crowd = Person.Crowd(1000);
        using var recorder = setup.WriteToMemory().Build();
        for (var t = 0; t < steps; t++)
            recorder.RecordAll(t % 50, crowd);
        return recorder.ToRecording();
    }

    private Recording Open(string kind)
    {
        var (path, small) = (PathOf(kind), new ParquetWriteOptions { RowGroupBytes = 100_000, PartBytes = 10_000 });
        if (kind == "study")
        {
            var study = Over(new Box<int>(1)).WithReplicates(3);
            return study.Run(Study, run => Record(Person.Setup.WriteTo(run.Table("t")), 50)).Table("t");
        }

        var setup = kind switch
        {
            "memory" => Person.Setup,
            "parts" => Person.Setup.WriteToParquetFolder(path, small),
            "file.parquet" => Person.Setup.WriteToParquet(path, small),
            _ => Person.Setup.WriteToCsv(path, new CsvWriteOptions { WriteSidecar = kind.StartsWith("own", default) }),
        };
        var memory = Record(setup, Rows / 1000);
        if (kind.Contains(".csv"))
            return CsvRecording.Open(path, new CsvReadOptions { UseTemporaryFile = kind != "parsed.csv" });
        return kind == "memory" ? memory : ParquetRecording.Open(path);
    }
}
