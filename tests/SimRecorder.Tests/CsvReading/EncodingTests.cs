using System.Text;

namespace SimRecorder.Tests;

internal sealed class EncodingTests : TextFileTest
{
    private string Csv => PathOf("a.csv");

    [TestCase(1250, "dzień,prędkość")]
    [TestCase(1251, "день,скорость")]
    [TestCase(1252, "journée,größe")]
    [TestCase(932, "日,速さ")]
    public void A_code_page_is_refused_until_it_is_named(int page, string names)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(page)!;
        File.WriteAllText(Csv, $"{names}\n1,0.5\n", encoding);
        Refused<InvalidDataException>(() => CsvRecording.Open(Csv), "line 1 ", "Encoding", "CSV UTF-8", "1252");
        var data = CsvRecording.Open(Csv, new() { Encoding = encoding });
        Assert.That(data.Schema.Columns.Select(column => column.Name), Is.EqualTo(names.Split(',')));
    }

    [Test]
    public void UTF_16_without_its_mark_is_refused_until_it_is_named(
        [Values] bool isBigEndian,
        [Values("Name", "Имя")] string name
    )
    {
        var encoding = new UnicodeEncoding(isBigEndian, byteOrderMark: false);
        File.WriteAllText(Csv, $"{name}\nAnn\n", encoding);
        Refused<InvalidDataException>(() => CsvRecording.Open(Csv), "Encoding", "UTF-16");
        Assert.That(Table(CsvRecording.Open(Csv, new() { Encoding = encoding })), Is.EqualTo($"{name}: string = Ann"));
    }

    [Test]
    public void A_zero_in_a_cell_is_text() =>
        Assert.That(Open("Id,Sign\n1,a\0b\n2,c\n").Column<string>("Sign"), Is.EqualTo(new[] { "a\0b", "c" }));

    [Test]
    public void A_byte_order_mark_wins_over_the_option()
    {
        File.WriteAllText(Csv, "Name\nZoë\n", Encoding.UTF8);
        Assert.That(
            Table(CsvRecording.Open(Csv, new() { Encoding = Encoding.Latin1 })),
            Is.EqualTo("Name: string = Zoë")
        );
    }

    [Test]
    public void The_line_of_other_bytes_is_named(
        [Values(1, 300_000)] int rows,
        [Values("\n", "\r\n", "\r")] string end,
        [Values] bool hasMark
    )
    {
        var text = (hasMark ? "\uFEFF" : "") + $"Id,Name{end}" + string.Concat(Enumerable.Repeat($"1,Zoë{end}", rows));
        File.WriteAllBytes(Csv, [.. Encoding.UTF8.GetBytes(text), .. Encoding.Latin1.GetBytes("2,Zoë")]);
        Refused<InvalidDataException>(() => CsvRecording.Open(Csv), $"line {rows + 2} is not text in UTF-8");
    }

    [Test]
    public void A_character_is_whole_wherever_a_block_ends(
        [Range(0, 3)] int shift,
        [Values("utf-8", "utf-16")] string encoding
    )
    {
        var name = new string('a', shift) + string.Concat(Enumerable.Repeat("😀", 100_000));
        File.WriteAllText(Csv, $"Name\n{name}\n", Encoding.GetEncoding(encoding));
        Assert.That(CsvRecording.Open(Csv).Column<string>("Name"), Is.EqualTo(new[] { name }));
    }
}
