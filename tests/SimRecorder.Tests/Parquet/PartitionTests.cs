namespace SimRecorder.Tests;

internal sealed class PartitionTests : FileTest
{
    [Test]
    public void The_keys_are_columns_of_their_own_types_as_DuckDB_wrote_them([Values] ParquetReaderKind reader)
    {
        const string rows =
            "select i, i % 12 arm, if(i % 5 = 0, null, 'a/b=é ' || i % 2) site, (i % 2) / 4 dose, "
            + "date '2024-02-29' as day from range(60) r(i)";
        Duck.Query($"copy ({rows}) to '{PathOf("t")}' (format parquet, partition_by (arm, site, dose, day))");

        Assert.That(
            ParquetRecording.Open(PathOf("t")).Schema.ToString(),
            Is.EqualTo("i: long?, arm: long, site: string, dose: double, day: DateOnly")
        );
        Assert.That(
            reader.Lines(PathOf("t")),
            Is.EqualTo(Duck.Query($"select * replace (day::varchar as day) from ({rows}) order by arm, site, dose, i"))
        );
        Assert.That(reader.Lines(PathOf("t"), "ARM"), Is.EqualTo(Duck.Query($"select arm from ({rows}) order by 1")));
    }

    [TestCase("007", "8")]
    [TestCase("1.1", "1.10")]
    [TestCase("1", "one")]
    public void A_key_stays_text_if_a_number_would_lose_something(string first, string second)
    {
        Write($"k={first}", 1);
        Write($"k={second}", 2);
        Assert.That(ParquetRecording.Open(Folder).Column<string>("k"), Is.EqualTo(new[] { first, second }));
    }

    [Test]
    public void A_column_that_the_files_have_is_not_added_again()
    {
        Write("Value=1", 1);
        Write("Value=__HIVE_DEFAULT_PARTITION__", 5);
        Directory.CreateDirectory(PathOf("Value=3"));
        Assert.That(ParquetRecording.Open(Folder).Lines(), Is.EqualTo(new[] { "1", "5" }));
    }

    [TestCase("", "same keys")]
    [TestCase("site=2", "same keys")]
    [TestCase("arm=2/site=1", "same keys")]
    [TestCase("arm=2/arm=3", "twice")]
    [TestCase("old", "not named as a partition")]
    public void Files_that_are_partitioned_in_another_way_are_refused(string folder, string cause)
    {
        Write("arm=1", 1);
        Write(folder, 2);
        Refused<InvalidDataException>(() => ParquetRecording.Open(Folder), cause);
    }

    [Test]
    public void A_range_of_a_key_opens_no_other_partition()
    {
        Write("arm=1", 10);
        Write("arm=2", 20);
        var data = ParquetRecording.Open(Folder);
        File.Delete(PathOf("arm=1/a.parquet"));
        Assert.That(data.WhereBetween("arm", 2, 9).Lines(), Is.EqualTo(new[] { "20|2" }));
    }

    [Test]
    public void Runs_in_partitions_are_series_of_their_own_unless_their_times_differ()
    {
        Record(arm: 1, steps: 3);
        Record(arm: 2, steps: 3);
        Assert.That(ParquetRecording.Open(Folder).At(1).Lines(), Is.EqualTo(new[] { "1|7|11|1", "1|7|21|2" }));
        Refused<InvalidOperationException>(() => ParquetRecording.Open(Folder, "Timestep", "Id").At(1), "'arm'");

        Record(arm: 3, steps: 9);
        Refused<InvalidOperationException>(() => ParquetRecording.Open(Folder).At(5), "different lengths");

        void Record(int arm, int steps)
        {
            var setup = Recorder.For<Fish>().WithKey(fish => fish.Id).WithTimestep();
            using var recorder = setup.WriteToParquetFolder(PathOf($"arm={arm}")).Build();
            for (var t = 0; t < steps; t++)
                recorder.RecordAll(t, [new Fish(7, (10 * arm) + t)]);
        }
    }

    private void Write(string folder, int value) =>
        Recording.From([value]).WriteToParquet(Path.Combine(Folder, folder, "a.parquet"));

    private sealed record Fish(int Id, int Size);
}
