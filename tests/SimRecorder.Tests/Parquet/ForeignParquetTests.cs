using System.Globalization;
using Parquet.Schema;
using ParquetSharp;
using Meta = Parquet.Meta;

namespace SimRecorder.Tests;

/// <summary>The encodings and codecs that other programs use, through both readers.</summary>
internal sealed class ForeignParquetTests : FileTest
{
    private const int Rows = 3000;

    private string Stored => PathOf("a.parquet");

    [Test]
    public void Hadoops_LZ4_is_read_or_refused_by_name()
    {
        var numbers = Cells<long?>(row => row % 50);
        Write(numbers, settings => settings.Compression(Compression.Lz4Hadoop));
        AssertReads(numbers, unlessManaged: "Hadoop's LZ4");
    }

    [Test]
    public void Text_outside_ASCII_is_right_in_every_encoding(
        [Values(Encoding.Plain, Encoding.DeltaByteArray, Encoding.DeltaLengthByteArray, null)] Encoding? encoding,
        [Values] ParquetDataPageVersion version
    )
    {
        // Neighbours share the first byte of a character.
        var texts = Cells(row => row % 11 == 0 ? "" : $"Z{"üöé"[row % 3]}rich 東{(char)('京' + (row % 40))} 😀");
        Write(texts, settings => (encoding is { } only ? Only(settings, only) : settings).DataPageVersion(version));
        AssertReads(texts);
    }

    [Test]
    public void RLE_booleans_are_read_or_refused_by_name([Values] ParquetDataPageVersion version)
    {
        var flags = Cells<bool?>(row => row % 40 < 25);
        Write(flags, settings => Only(settings, Encoding.Rle).DataPageVersion(version));
        AssertReads(flags, unlessManaged: "RLE booleans");
    }

    [Test]
    public void Split_byte_streams_and_float16_are_read()
    {
        var doubles = Cells<double?>(row => row / 7.0);
        Write(doubles, settings => Only(settings, Encoding.ByteStreamSplit));
        AssertReads(doubles);

        var integers = Cells<int?>(row => (row * 700_001) - 5);
        Write(integers, settings => Only(settings, Encoding.ByteStreamSplit));
        AssertReads(integers);

        var halves = Cells<Half?>(row => (Half)(row / -3.0));
        var asFloats = Array.ConvertAll(halves, half => (float?)half);
        Write(halves, settings => settings);
        AssertReads(asFloats);
        Write(halves, settings => Only(settings, Encoding.ByteStreamSplit));
        AssertReads(asFloats, unlessManaged: "BYTE_STREAM_SPLIT");
    }

    [Test]
    public void Text_that_outgrows_its_dictionary_is_grouped_rightly()
    {
        var texts = Cells(row => $"group {row * 7 % 400}");
        Write(texts, settings => settings.DictionaryPagesizeLimit(1000));
        AssertReads(texts);
        var counts = ParquetRecording.Open(Stored).Aggregate(a => a.GroupBy("x").Count()).Lines();
        Assert.That(counts, Is.EquivalentTo(texts.CountBy(Spell).Select(count => $"{count.Key}|{count.Value}")));
    }

    [Test]
    public void A_row_group_of_many_batches_keeps_its_order()
    {
        Duck.Query(
            "copy (select i, if(i % 9 = 0, null, 'n' || i % 1000) t from range(600000) r(i)) "
                + $"to '{Stored}' (row_group_size 1000000)"
        );
        var data = ParquetRecording.Open(Stored);
        var rows = Enumerable.Range(0, 600_000);
        Assert.That(data.ReadBatches().Count(), Is.GreaterThan(2));
        Assert.That(data.Column<long>("i").SequenceEqual(rows.Select(i => (long)i)));
        Assert.That(data.Column<string?>("t").SequenceEqual(rows.Select(i => i % 9 == 0 ? null : $"n{i % 1000}")));
    }

    [Test]
    public void A_dictionary_offset_of_zero_means_no_dictionary()
    {
        WritePages(PageOf([7, 8]), rows: 2, chunk => chunk.DictionaryPageOffset = 0);
        AssertReads<int?>([7, 8]);
    }

    [Test]
    public void Version_2_pages_may_be_empty()
    {
        WritePages([.. PageOf([]), .. PageOf([7, 8]), .. PageOf([]), .. PageOf([9])], rows: 3, _ => { });
        AssertReads<int?>([7, 8, 9]);

        // With only nulls, there are no bytes to unpack.
        WritePages(PageOf([], nulls: 3), rows: 3, chunk => chunk.Codec = Meta.CompressionCodec.SNAPPY);
        AssertReads<int?>([null, null, null], unlessManaged: "empty version 2 page");
    }

    [Test]
    public void Flat_columns_are_read_from_among_nested_ones([Values] ParquetReaderKind reader)
    {
        Duck.Query(
            "copy (select [i, i] list, i a, {'p': i, 'q': {'r': 'x'}} nest, map {'k': i} pairs, 'n' || i b "
                + $"from range(2) r(i)) to '{Stored}'"
        );
        Assert.That(reader.Lines(Stored, "b", "a"), Is.EqualTo(new[] { "n0|0", "n1|1" }));
        Refused<InvalidDataException>(() => reader.Lines(Stored), "'list', 'nest', 'pairs' cannot", "of 'a', 'b'");
    }

    [Test]
    public void Text_that_is_not_UTF_8_is_refused([Values] ParquetReaderKind reader)
    {
        using (var file = new ParquetFileWriter(Stored, [new Column<string>("x")], Compression.Uncompressed))
        {
            using var column = file.AppendRowGroup().NextColumn().LogicalWriter<string>();
            column.WriteBatch(["a", "caf?", "z"]);
        }

        var bytes = File.ReadAllBytes(Stored);
        bytes[bytes.AsSpan().IndexOf("caf?"u8) + 3] = 0xE9;
        File.WriteAllBytes(Stored, bytes);
        Refused<InvalidDataException>(() => reader.Lines(Stored), "column 'x'", "not UTF-8");
    }

    [Test]
    public void A_page_that_fails_its_own_checksum_is_refused()
    {
        Write(Cells<long?>(row => row), settings =>
            Only(settings, Encoding.Plain).Compression(Compression.Uncompressed).EnablePageChecksum()
        );
        var bytes = File.ReadAllBytes(Stored);
        bytes[bytes.AsSpan().IndexOf(BitConverter.GetBytes(2990L))]++;
        File.WriteAllBytes(Stored, bytes);
        Refused<InvalidDataException>(() => ParquetRecording.Open(Stored).Lines(), "a.parquet", "checksum");
    }

    // Some pages have no nulls, some a few, and some nothing else.
    private static T?[] Cells<T>(Func<int, T> valueOf) =>
        [
            .. Enumerable
                .Range(0, Rows)
                .Select(row => row is >= 500 and < 1500 || (row < 500 && row % 7 == 3) ? default : valueOf(row)),
        ];

    private static string Spell<T>(T cell) =>
        cell is bool flag
            ? (flag ? "true" : "false")
            : string.Format(CultureInfo.InvariantCulture, "{0}", (object?)cell ?? "null");

    private static WriterPropertiesBuilder Only(WriterPropertiesBuilder settings, Encoding encoding) =>
        settings.DisableDictionary().Encoding(encoding);

    // A version 2 page of optional integers, or of nulls. Its header is in Thrift's compact protocol.
    private static byte[] PageOf(int[] values, int nulls = 0)
    {
        const byte nextNumber = 0x15;
        const byte details = 0x5C;
        var rows = values.Length + nulls;
        byte[] levels = rows == 0 ? [] : [(byte)(2 * rows), (byte)(nulls == 0 ? 1 : 0)];
        byte[] body = [.. levels, .. values.SelectMany(BitConverter.GetBytes)];
        return
        [
            .. Numbers((int)Meta.PageType.DATA_PAGE_V2, body.Length, body.Length),
            details,
            .. Numbers(rows, nulls, rows, (int)Meta.Encoding.PLAIN, levels.Length, 0),
            0,
            0,
            .. body,
        ];

        static IEnumerable<byte> Numbers(params int[] numbers) =>
            numbers.SelectMany(number => new[] { nextNumber, (byte)(2 * number) });
    }

    // No library writes such files on request.
    private void WritePages(byte[] pages, int rows, Action<Meta.ColumnMetaData> edit)
    {
        var chunk = new Meta.ColumnMetaData
        {
            Type = Meta.Type.INT32,
            Encodings = [Meta.Encoding.PLAIN, Meta.Encoding.RLE],
            PathInSchema = ["x"],
            NumValues = rows,
            DataPageOffset = 4,
            TotalCompressedSize = pages.Length,
            TotalUncompressedSize = pages.Length,
        };
        edit(chunk);
        using var file = File.Create(Stored);
        var writer = Synchronously.Run(() =>
            Parquet.ParquetWriter.CreateAsync(new ParquetSchema(new DataField<int?>("x")), file)
        );
        file.Position = 0;
        file.Write([.. "PAR1"u8, .. pages]);
        Footers.Of(writer).RowGroups = [new() { NumRows = rows, Columns = [new() { MetaData = chunk }] }];
        Footers.Of(writer).NumRows = rows;
        Synchronously.Run(() => writer.DisposeAsync().AsTask());
    }

    private void Write<T>(T[] cells, Func<WriterPropertiesBuilder, WriterPropertiesBuilder> choose)
    {
        using var builder = new WriterPropertiesBuilder();
        using var settings = choose(builder.Compression(Compression.Snappy).DataPagesize(64).WriteBatchSize(100))
            .Build();
        using var file = new ParquetFileWriter(Stored, [new Column<T>("x")], settings);
        foreach (var rows in cells.Chunk(2000))
        {
            using var group = file.AppendRowGroup();
            using var column = group.NextColumn().LogicalWriter<T>();
            column.WriteBatch(rows);
        }

        file.Close();
    }

    private void AssertReads<T>(T[] cells, string? unlessManaged = null)
    {
        var expected = Array.ConvertAll(cells, Spell);
        Assert.That(ParquetReaderKind.Native.Lines(Stored), Is.EqualTo(expected));
        if (unlessManaged is null)
        {
            Assert.That(ParquetReaderKind.Managed.Lines(Stored), Is.EqualTo(expected));
        }
        else
        {
            Refused<InvalidDataException>(
                () => ParquetReaderKind.Managed.Lines(Stored),
                "column 'x'",
                unlessManaged,
                "native"
            );
        }
    }
}
