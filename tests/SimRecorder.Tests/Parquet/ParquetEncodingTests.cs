namespace SimRecorder.Tests;

/// <summary>Each way of encoding a column, read back by us and by DuckDB.</summary>
internal sealed class ParquetEncodingTests : FileTest
{
    private string File => PathOf("a.parquet");

    // Around the widths of a code, and the point from which a dictionary does not pay.
    [TestCase(1, 1, "PLAIN, RLE")]
    [TestCase(1, 9, "PLAIN, RLE, RLE_DICTIONARY")]
    [TestCase(256, 1001, "PLAIN, RLE, RLE_DICTIONARY")]
    [TestCase(257, 1002, "PLAIN, RLE, RLE_DICTIONARY")]
    [TestCase(900, 1003, "PLAIN, RLE")]
    [TestCase(65_536, 100_000, "PLAIN, RLE, RLE_DICTIONARY")]
    [TestCase(65_537, 100_007, "PLAIN, RLE, RLE_DICTIONARY")]
    public void Text_comes_back_with_any_number_of_distinct_values(int distinct, int count, string encodings)
    {
        var random = new Random(1);
        var texts = Enumerable
            .Range(0, count)
            .Select(i => $"é{(i < distinct || i % 3 == 0 ? i % distinct : random.Next(distinct))}")
            .SelectMany(text => random.Next(5) == 0 ? new[] { null, text } : [text])
            .ToArray();
        Recording.From(texts).WriteToParquet(File);

        Assert.That(ParquetRecording.Open(File).Column<string?>("Value").SequenceEqual(texts), Is.True);
        Assert.That(Duck.Query($"from '{File}'").SequenceEqual(texts.Select(text => text ?? "null")), Is.True);
        Assert.That(
            Duck.Query(
                    "select encodings, stats_null_count, stats_min_value, "
                        + $"stats_max_value from parquet_metadata('{File}')"
                )
                .Single(),
            Is.EqualTo($"{encodings}|{texts.Length - count}|é0|{texts.Max(StringComparer.Ordinal)}")
        );
    }

    [Test]
    public void Text_that_is_all_null_or_empty_or_long_comes_back()
    {
        var tome = new string('x', 100_000);
        Recording
            .From(
                Enumerable.Repeat(
                    new
                    {
                        None = (string?)null,
                        Empty = "",
                        Long = tome,
                    },
                    20
                )
            )
            .WriteToParquet(File);
        Assert.That(ParquetRecording.Open(File).Lines(), Is.EqualTo(Enumerable.Repeat($"null||{tome}", 20)));
        Assert.That(
            Duck.Query($"select count(*) from '{File}' where None is null and Empty = '' and Long > 'xx'"),
            Is.EqualTo(new[] { "20" })
        );
        Assert.That(new FileInfo(File).Length, Is.LessThan(2000), "The footer has no long bounds.");
    }

    [Test]
    public void Numbers_are_compressed_hard_only_while_that_pays()
    {
        var random = new Random(1);
        var weights = Enumerable.Range(0, 9000).Select(_ => random.NextDouble()).ToArray();
        var rows = Enumerable
            .Range(0, 200_000)
            .Select(i =>
                (
                    weights[i % 9000],
                    random.NextDouble(),
                    (int?)unchecked((int)random.NextInt64()),
                    random.NextInt64() - random.NextInt64(),
                    (ulong)random.NextInt64()
                )
            )
            .ToArray();
        Recording.From(rows).WriteToParquet(File, new() { RowGroupBytes = 2_150_000 });

        Assert.That(
            Duck.Query(
                "select string_agg(compression[1], '' order by row_group_id) from "
                    + $"parquet_metadata('{File}') group by column_id order by column_id"
            ),
            Is.EqualTo(new[] { "ZZZZ", "ZUUU", "ZUUU", "ZUUU", "ZSSS" })
        );
        var expected = Recording.From(rows).Lines();
        Assert.That(ParquetRecording.Open(File).Lines().SequenceEqual(expected), Is.True);
        Assert.That(Duck.Query($"from '{File}'").SequenceEqual(expected), Is.True);
    }

    // Around the sizes of a miniblock and a block, with differences of every width that is packed, and some that wrap
    // around.
    [Test]
    public void Packed_differences_give_their_integers_back([Values(1, 2, 32, 33, 34, 128, 129, 130, 9000)] int count)
    {
        var random = new Random(count);
        var rows = Enumerable
            .Range(0, count)
            .Select(i => new
            {
                Long = long.MinValue + (random.NextInt64() >> (36 + (i / 128 % 28))),
                Int = unchecked((int)random.NextInt64()) >> (5 + (i / 128 % 27)),
                Ends = i % 2 == 0 ? long.MaxValue : long.MinValue,
                Some = i % 3 == 0 ? (int?)null : int.MinValue + i,
            })
            .ToArray();
        var data = AsKeys(rows, setup =>
            setup.WithKey(p => p.Long).WithKey(p => p.Int).WithKey(p => p.Ends).WithKey(p => p.Some)
        );
        data.WriteToParquet(File);

        var encodings = Duck.Query($"select encodings from parquet_metadata('{File}') where column_id < 3");
        Assert.That(encodings, Has.All.Contain("DELTA_BINARY_PACKED"));
        var expected = data.Lines();
        Assert.That(Duck.Query($"from '{File}'"), Is.EqualTo(expected));
        Assert.That(ParquetReaderKind.Native.Lines(File), Is.EqualTo(expected));
        Assert.That(ParquetReaderKind.Managed.Lines(File), Is.EqualTo(expected));
    }

    [TestCase(28, true)]
    [TestCase(29, false)]
    [TestCase(62, false)]
    public void Wide_differences_are_stored_plainly(int bits, bool isPacked)
    {
        var rows = Enumerable
            .Range(0, 500)
            .Select(i => new Box<long?>(
                i % 7 == 0 ? null
                : i < 400 ? 0
                : 1L << (bits - 1)
            ));
        var data = AsKeys([.. rows], setup => setup.WithKey(box => box.Value));
        data.WriteToParquet(File);
        var encodings = Duck.Query($"select encodings from parquet_metadata('{File}')").Single();
        Assert.That(encodings.Contains("DELTA", StringComparison.Ordinal), Is.EqualTo(isPacked));
        Assert.That(Duck.Query($"from '{File}'"), Is.EqualTo(data.Lines()));
    }

    private static Recording AsKeys<T>(T[] rows, Func<RecorderBuilder<T>, RecorderBuilder<T>> withKeys)
    {
        using var recorder = withKeys(Recorder.For<T>()).Build();
        recorder.RecordAll(rows);
        return recorder.ToRecording();
    }
}
