using System.Globalization;

namespace SimRecorder.Tests;

internal sealed class RemainderTests : FileTest
{
    private static readonly DateTimeOffset Morning = new(2024, 3, 1, 8, 0, 0, TimeSpan.FromHours(9));

    private static Payment[] Payments =>
        [
            new(Morning.AddTicks(1), Morning.UtcDateTime, TimeSpan.FromTicks(-19), 100m / 3),
            new(Morning.AddTicks(17), Morning.DateTime.AddTicks(9), TimeSpan.MaxValue, decimal.MinValue),
        ];

    [Test]
    public void Other_readers_see_ordinary_columns()
    {
        Recording.From(Payments).WriteToParquet(PathOf("a.parquet"));
        Assert.That(
            Duck.Query($"select column_type from (describe from '{PathOf("a.parquet")}')"),
            Is.EqualTo(new[] { "TIMESTAMP WITH TIME ZONE", "TIMESTAMP", "BIGINT", "DECIMAL(38,18)" })
        );
        Assert.That(
            Duck.Query($"select Paid::text, Amount::text from '{PathOf("a.parquet")}'"),
            Is.EqualTo(new[] { "2024-02-29 23:00:00+00|33.333333333333333333", "2024-02-29 23:00:00.000001+00|null" })
        );
    }

    [Test]
    public void A_file_that_was_stored_opens_exactly() =>
        Assert.That(
            ParquetRecording
                .Open(Repository.PathOf("tests/SimRecorder.Tests/Formats/Version2/remainders.parquet"))
                .Lines(),
            Is.EqualTo(Recording.From(Payments).Lines())
        );

    [Test]
    public void No_row_group_is_skipped_for_what_is_below_a_microsecond()
    {
        Recording.From(Payments).WriteToParquet(PathOf("a.parquet"), new() { RowGroupBytes = 1 });
        var data = ParquetRecording.Open(PathOf("a.parquet"));
        foreach (var payment in Payments)
        {
            Assert.That(
                data.WhereBetween("Paid", payment.Paid, payment.Paid).Rows<Payment>().Single(),
                Is.EqualTo(payment)
            );
            Assert.That(
                data.WhereBetween("Delay", payment.Delay, payment.Delay).Rows<Payment>().Single(),
                Is.EqualTo(payment)
            );
        }
    }

    [Test]
    public void A_clock_finer_than_a_microsecond_gives_the_answers_of_memory()
    {
        var now = Morning;
        var setup = Recorder.For<Person>().WithKey(p => p.Id).WithTime(() => now).OnChange();
        var recorder = setup.WriteToMemory().WriteToParquet(PathOf("a.parquet")).Build();
        using (recorder)
        {
            for (var step = 0; step < 9; step++, now = now.AddTicks(step))
                recorder.Record(new Person { Age = step / 2 });
        }

        static List<string> Mean(Recording data) => data.Aggregate(a => a.TimeMean("Age")).Lines();
        Assert.That(Mean(ParquetRecording.Open(PathOf("a.parquet"))), Is.EqualTo(Mean(recorder.ToRecording())));
    }

    [Test]
    public void A_damaged_remainder_is_noticed()
    {
        Recording.From([1m / 3]).WriteToParquet(PathOf("a.parquet"));
        var bytes = File.ReadAllBytes(PathOf("a.parquet"));
        var pages = Duck.Query($"select total_compressed_size from parquet_metadata('{PathOf("a.parquet")}')").Single();
        bytes[4 + int.Parse(pages, CultureInfo.InvariantCulture) + 12] ^= 1;
        File.WriteAllBytes(PathOf("a.parquet"), bytes);
        Refused<InvalidDataException>(() => ParquetRecording.Open(PathOf("a.parquet")).Lines(), "checksum");
    }

    private sealed record Payment(DateTimeOffset Paid, DateTime Booked, TimeSpan Delay, decimal Amount);
}
