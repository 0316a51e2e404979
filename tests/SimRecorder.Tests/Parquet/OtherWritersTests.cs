using Parquet.Schema;
using ParquetSharp;
using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

/// <summary>Files and folders that other programs have written, or have written again.</summary>
internal sealed class OtherWritersTests : FileTest
{
    private string Stored => PathOf("a.parquet");

    [Test]
    public void A_column_of_an_unknown_type_is_refused_by_name([Values] bool isShape, [Values] ParquetReaderKind reader)
    {
        DataField[] fields =
        [
            new DataField<int>("id"),
            isShape ? new DataField<byte[]>("odd") : new DataField<int>("odd"),
            new DataField<int>("n"),
        ];
        using (var file = File.Create(Stored))
        {
            Synchronously.Run(async () =>
            {
                await using var writer = await Parquet.ParquetWriter.CreateAsync(new ParquetSchema(fields), file);
                using (var group = writer.CreateRowGroup())
                {
                    await group.WriteAsync<int>(fields[0], new[] { 1, 2 });
                    await (
                        isShape
                            ? group.WriteAsync(fields[1], new byte[][] { [1], [2] })
                            : group.WriteAsync<int>(fields[1], new[] { 3, 4 })
                    );
                    await group.WriteAsync<int>(fields[2], new[] { 5, 6 });
                }

                var odd = Footers.Of(writer).Schema[2];
                (odd.ConvertedType, odd.LogicalType) = (null, isShape ? new() { GEOMETRY = new() } : new());
            });
        }

        Refused<InvalidDataException>(() => reader.Lines(Stored), "odd", "unknown types", "names of the columns");
        Assert.That(reader.Lines(Stored, "id", "n"), Is.EqualTo(new[] { "1|5", "2|6" }));
    }

    [Test]
    public void Files_in_a_plain_subfolder_are_not_passed_over(
        [Values("more", "more/deeper")] string subfolder,
        [Values("", "arm=1")] string top
    )
    {
        AnyOutput.Write(Path.Combine(Folder, top, "a.parquet"), 1);
        AnyOutput.Write(PathOf("_temporary/b.parquet"), 2);
        Directory.CreateDirectory(PathOf(subfolder));
        Assert.That(ParquetRecording.Open(Folder).Column<int>("Value"), Is.EqualTo(new[] { 1 }));

        AnyOutput.Write(Path.Combine(Folder, subfolder, "c.parquet"), 3);
        Refused<InvalidDataException>(() => ParquetRecording.Open(Folder), "more", "key=value");
    }

    // Busy for 2 of the first 10 minutes, and then until minute 200.
    [TestCase(3, 0.2)]
    [TestCase(4, 0.96)]
    public void A_copy_with_our_metadata_has_our_end_only_if_it_has_all_rows(int rows, double busy)
    {
        var now = 0.0;
        double[] times = [0, 2, 10, 100];
        int[] states = [1, 0, 1, 1];
        using (var recorder = Recorder.For<int>().WithTime(() => now).WriteToParquet(Stored).Build())
        {
            foreach (var (time, state) in times.Zip(states))
            {
                now = time;
                recorder.Record(state);
            }

            now = 200;
        }

        using (var original = new ParquetFileReader(Stored))
        using (
            var copy = new ParquetFileWriter(
                PathOf("copy.parquet"),
                [new Column<double>("Time"), new Column<int>("Value")],
                keyValueMetadata: original.FileMetaData.KeyValueMetadata
            )
        )
        {
            using (var group = copy.AppendRowGroup())
            {
                using (var column = group.NextColumn().LogicalWriter<double>())
                    column.WriteBatch(times[..rows]);
                using (var column = group.NextColumn().LogicalWriter<int>())
                    column.WriteBatch(states[..rows]);
            }

            copy.Close();
        }

        var mean = ParquetRecording.Open(PathOf("copy.parquet")).Aggregate(a => a.TimeMean("Value", "Busy"));
        Assert.That(mean.Column<double>("Busy")[0], Is.EqualTo(busy).Within(1e-12));
    }
}
