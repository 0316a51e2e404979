using System.IO.Compression;
using System.Text;

namespace SimRecorder.Tests;

/// <summary>How often another program's file is read on opening, and which of several faults is reported.</summary>
internal sealed class OnePassTests : FileTest
{
    // Far more than is looked at to find the layout.
    private const int RowCount = 40_000;

    private static readonly string Rows = string.Concat(
        Enumerable.Range(0, RowCount).Select(row => $"{row};\"Zo\u00EB\"\n")
    );
    private static readonly string Text = "Id;Name\n" + Rows;

    [Test]
    public void An_ordinary_file_is_read_once([Values] bool isGzip, [Values("utf-8", "utf-16")] string encoding)
    {
        foreach (var text in new[] { Text, Text[..^1], "sep=;\n" + Text, "Title\n\n" + Text })
        {
            var saved = Encoding.GetEncoding(encoding);
            byte[] bytes = [.. saved.Preamble, .. saved.GetBytes(text)];
            Assert.That(Infer(isGzip ? Gzip(bytes) : bytes), Is.EqualTo((Passes: 1, RowCount)));
        }
    }

    [Test]
    public void A_file_that_ends_within_the_first_look_is_read_once() =>
        Assert.That(Infer(Gzip([.. "A,B\n1,2"u8])), Is.EqualTo((Passes: 1, RowCount: 1)));

    [Test]
    public void A_code_page_is_read_once()
    {
        var read = Infer(Gzip(Encoding.Latin1.GetBytes(Text)), new() { Encoding = Encoding.Latin1 });
        Assert.That(read, Is.EqualTo((Passes: 1, RowCount)));
    }

    [Test]
    public void A_footer_takes_one_more_pass()
    {
        var withNote = Gzip(Encoding.UTF8.GetBytes(Text + "Source: us\n"));
        Assert.That(Infer(withNote, new() { FooterRows = 1 }), Is.EqualTo((Passes: 2, RowCount)));
    }

    [Test]
    public void A_start_too_long_to_keep_is_read_again()
    {
        var blankLines = string.Concat(Enumerable.Repeat(new string(' ', 1 << 20) + "\n", 17));
        var (passes, rowCount) = Infer(Encoding.UTF8.GetBytes(blankLines + Text), new() { Separator = ';' });
        Assert.That((passes, rowCount), Is.EqualTo((2, RowCount)));
    }

    [Test]
    public void A_fault_of_the_whole_file_is_reported_before_that_of_an_earlier_row()
    {
        var ragged = Encoding.UTF8.GetBytes(Text + "1;2;3\n" + Rows);
        Refused<InvalidDataException>(() => Infer(Gzip(ragged)), "has 3 fields");

        var packed = Gzip([.. ragged, (byte)'1']);
        const int trailerBytes = 8;
        Refused<InvalidDataException>(() => Infer(packed[..^trailerBytes]), "cut off");

        packed[^trailerBytes] ^= 1;
        Refused<InvalidDataException>(() => Infer(packed), "damaged");
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    private (int Passes, long RowCount) Infer(byte[] bytes, CsvReadOptions? options = null)
    {
        var path = PathOf("a.csv");
        File.WriteAllBytes(path, bytes);
        using var file = SharedFile.OpenRead(path);
        var content = new CountedContent(CsvContent.Of(path, file));
        var source = ForeignCsv.Infer(content, options ?? new CsvReadOptions(), outdated: null).Source;
        return (content.Passes, source.CountRows());
    }

    // The text cannot be rewound, so each opening is at most one pass.
    private sealed record CountedContent : CsvContent
    {
        public CountedContent(CsvContent content)
            : base(content) { }

        public int Passes { get; private set; }

        public override Stream Open()
        {
            Passes++;
            return base.Open();
        }
    }
}
