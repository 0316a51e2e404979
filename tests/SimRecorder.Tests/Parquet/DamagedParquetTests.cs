namespace SimRecorder.Tests;

internal sealed class DamagedParquetTests : FileTest
{
    private const int Cases = 300;

    private string Stored => PathOf("a.parquet");

    [Test]
    public void Damage_to_a_file_of_ours_never_gives_a_wrong_value([Values] ParquetReaderKind reader)
    {
        Recording.From(Person.Crowd(200)).WriteToParquet(Stored, new() { RowGroupBytes = 4000 });
        var whole = reader.Lines(Stored);
        var results = ReadDamaged(reader).ToList();
        Assert.That(results.OfType<List<string>>(), Has.All.EqualTo(whole));
        Assert.That(results.Count(lines => lines is null), Is.GreaterThan(Cases * 0.9));
    }

    // Without checksums, a changed value may be a sound one.
    [Test]
    public void Damage_to_another_programs_file_gives_no_other_error(
        [Values] ParquetReaderKind reader,
        [Values("V1", "V2")] string version
    )
    {
        Duck.Query(
            "copy (select i, i::int n, i / 7 x, if(i % 5 = 0, null, 'n' || i % 9) t, 'u' || i u, i % 2 = 0 b "
                + $"from range(60) r(i)) to '{Stored}' (compression uncompressed, parquet_version {version})"
        );
        var results = ReadDamaged(reader).ToList();
        Assert.That(results.OfType<List<string>>(), Has.All.Count.EqualTo(60));
        Assert.That(results, Has.Some.Null);
    }

    [Test]
    public void A_footer_that_ends_inside_a_number_is_refused([Values] ParquetReaderKind reader)
    {
        // The field for the number of rows, and a byte that says that another follows.
        File.WriteAllBytes(Stored, [.. "PAR1"u8, 0x36, 0x80, 2, 0, 0, 0, .. "PAR1"u8]);
        Refused<InvalidDataException>(() => reader.Lines(Stored), "a.parquet", "damaged");
    }

    /// <summary>Changes one byte at a time. A null stands for a refusal, which must name the file.</summary>
    private IEnumerable<List<string>?> ReadDamaged(ParquetReaderKind reader)
    {
        var whole = File.ReadAllBytes(Stored);
        var random = new Random(1);
        for (var i = 0; i < Cases; i++)
        {
            byte[] bytes = [.. whole];
            bytes[random.Next(bytes.Length)] ^= (byte)random.Next(1, 256);
            File.WriteAllBytes(Stored, bytes);
            List<string>? lines = null;
            try
            {
                lines = reader.Lines(Stored);
            }
            catch (InvalidDataException error)
            {
                Assert.That(error.Message, Does.Contain("a.parquet"));
            }

            yield return lines;
        }
    }
}
