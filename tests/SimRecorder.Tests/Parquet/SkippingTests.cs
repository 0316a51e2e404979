using CsCheck;

namespace SimRecorder.Tests;

/// <summary><c>At</c> reads only the row groups that matter, and answers as if it had read all.</summary>
internal sealed class SkippingTests : FileTest
{
    private static readonly ParquetWriteOptions SmallGroups = new() { RowGroupBytes = 200 };

    private static RecorderBuilder<Fish> Setup => Recorder.For<Fish>().WithKey(fish => fish.Id).WithTimestep();

    private string Stored => PathOf("a.parquet");

    [Test]
    public void Every_time_is_as_it_is_in_memory([Values] bool isOnChange) => ForAll(Gen.Int, 8, seed =>
        {
            var random = new Random(seed);
            using var memory = new MemorySink();
            var setup = (isOnChange ? Setup.OnChange() : Setup).WriteTo(memory).WriteToParquet(Stored, SmallGroups);
            using (var recorder = setup.Build())
            {
                for (var t = 0; t < 30; t += random.Next(1, 4))
                {
                    recorder.RecordAll(
                        t,
                        Enumerable.Range(t / 4, random.Next(9)).Select(id => new Fish(id, random.Next(2)))
                    );
                }
            }

            var stored = ParquetRecording.Open(Stored).AsPopulations();
            for (var t = -1.0; t < 32; t += 0.5)
            {
                Assert.That(
                    stored.At(t).Lines(),
                    Is.EqualTo(memory.ToRecording().AsPopulations().At(t).Lines()),
                    $"{t}"
                );
            }
        });

    [Test]
    public void Row_groups_of_other_times_are_not_read()
    {
        Record(Enumerable.Range(0, 20));
        var offsets = Duck.Query(
            $"select data_page_offset from parquet_metadata('{Stored}') where path_in_schema = 'Size'"
        );
        var bytes = File.ReadAllBytes(Stored);
        foreach (var offset in new[] { offsets[0], offsets[^1] })
            bytes[int.Parse(offset, System.Globalization.CultureInfo.InvariantCulture)] ^= 0xFF;
        File.WriteAllBytes(Stored, bytes);

        var data = ParquetRecording.Open(Stored);
        Assert.That(data.At(10).Column<int>("Size"), Is.EqualTo(Enumerable.Repeat(10, 50)));
        Refused<InvalidDataException>(() => data.At(0), "checksum");
        Refused<InvalidDataException>(() => data.At(19), "checksum");
    }

    [Test]
    public void A_clock_that_began_again_is_still_noticed([Values(0, 2, 4)] int time)
    {
        Record([.. Enumerable.Range(0, 5), .. Enumerable.Range(0, 5)]);
        Refused<InvalidOperationException>(() => ParquetRecording.Open(Stored).At(time), "out of order");
    }

    private void Record(IEnumerable<int> times)
    {
        using var recorder = Setup.WriteToParquet(Stored, SmallGroups).Build();
        foreach (var t in times)
            recorder.RecordAll(t, Enumerable.Range(0, 50).Select(id => new Fish(id, t)));
    }

    private sealed record Fish(int Id, int Size);
}
