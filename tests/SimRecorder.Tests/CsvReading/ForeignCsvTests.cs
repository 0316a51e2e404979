using System.IO.Compression;
using System.Text;

namespace SimRecorder.Tests;

internal sealed class ForeignCsvTests : TextFileTest
{
    private const string Clean =
        "Code,Name,Dose,Day,Ill,N\n007,Zoë,1.5,2024-02-29,true,3\n012,\"a, b; c\",,2024-03-01,false,\n";

    private static IEnumerable<TestCaseData> SameTables()
    {
        var utf8 = new UTF8Encoding(false);
        TestCaseData Saved(string name, string text, Encoding? encoding = null) =>
            new TestCaseData(
                (byte[])[.. (encoding ?? utf8).GetPreamble(), .. (encoding ?? utf8).GetBytes(text)]
            ).SetArgDisplayNames(name);
        const string semicolons =
            "Code;Name;Dose;Day;Ill;N\r\n007;Zoë;1,5;29.02.2024;TRUE;3\r\n012;\"a, b; c\";;01.03.2024;FALSE;\r\n";
        yield return Saved("clean", Clean);
        yield return Saved("byte-order mark", Clean, Encoding.UTF8);
        yield return Saved("UTF-16", Clean, Encoding.Unicode);
        yield return Saved("UTF-16 big-endian", Clean, Encoding.BigEndianUnicode);
        yield return Saved("UTF-32", Clean, Encoding.UTF32);
        yield return Saved("CR", Clean.Replace('\n', '\r'));
        yield return Saved("no final line end", Clean[..^1]);
        yield return Saved("semicolons and decimal commas", semicolons);
        yield return Saved("sep line", "sep=;\r\n" + semicolons, Encoding.Unicode);
        yield return Saved(
            "tabs",
            "Code\tName\tDose\tDay\tIll\tN\n007\tZoë\t1,5\t2/29/2024\tTrue\t3\n012\ta, b; c\tNA\t3/1/2024\tFalse\tNA\n"
        );
        yield return Saved("title", "Trial results\n\n" + Clean);
        yield return Saved("title with a comma", "Trial, wave 2\nExported: today\n" + Clean);
        yield return Saved("comment as wide as the table", "# a=1, b=2, c=3, d=4, e=5, f=6\n" + Clean);
        yield return Saved("padded title", "Trial;;;;;\r\nExported;today;;;;\r\n;;;;;\r\n" + semicolons);
        yield return Saved("blank rows", "\n" + Clean.Replace("\n", "\n\n,,,,,\n  \n", StringComparison.Ordinal));
        yield return Saved("margins", "," + Clean.Replace("\n", ",,\n,", StringComparison.Ordinal));
        yield return Saved(
            "padded cells",
            " Code , Name,Dose,Day,Ill,N\n 007 , Zoë ,\u00A01.5 , 29 Feb 2024 ,true, 3\n012, \"a, b; c\" , "
                + "NA ,\"March 1, 2024\",false,#N/A\n"
        );
        yield return Saved(
            "all quoted",
            "\"Code\",\"Name\",\"Dose\",\"Day\",\"Ill\",\"N\"\n\"007\",\"Zoë\",\"1.5\",\"29/02/2024\",\"true\",\"3\"\n\"012\",\"a, b; c\",\"\",\"01/03/2024\",\"false\",\"NA\"\n"
        );
    }

    [TestCaseSource(nameof(SameTables))]
    [SetCulture("de-DE")]
    public void These_read_the_same_as_a_clean_file(byte[] bytes)
    {
        File.WriteAllBytes(PathOf("a.csv"), bytes);
        var data = CsvRecording.Open(PathOf("a.csv"));
        Assert.That(
            data.Schema.ToString(),
            Is.EqualTo("Code: string, Name: string, Dose: double?, Day: DateOnly, Ill: bool, N: long?")
        );
        Assert.That(
            data.Lines(),
            Is.EqualTo(new[] { "007|Zoë|1.5|2024-02-29|true|3", "012|a, b; c|null|2024-03-01|false|null" })
        );
    }

    [TestCase("1 2 x", "string: 1 2 x")]
    [TestCase("1 2.5 1e3 NaN -Inf \u22122", "double: 1 2.5 1000 NaN -Infinity -2")]
    [TestCase("1,234.5 12", "double: 1234.5 12")]
    [TestCase("1.234,5 12", "double: 1234.5 12")]
    [TestCase("1,234,567 1,000", "long: 1234567 1000")]
    [TestCase("1.234 0.5", "double: 1.234 0.5")]
    [TestCase("1.234 2.500", "double: 1.234 2.5")]
    [TestCase("0,123 1,234", "double: 0.123 1.234")]
    [TestCase("1.5 2,5", "string: 1.5 2,5")]
    [TestCase("9007199254740993 0", "long: 9007199254740993 0")]
    [TestCase("18446744073709551615 0", "ulong: 18446744073709551615 0")]
    [TestCase("123456789012345678901 0", "string: 123456789012345678901 0")]
    [TestCase("9007199254740993 1.0", "string: 9007199254740993 1.0")]
    [TestCase("1E999 12", "string: 1E999 12")]
    [TestCase("1.2.3 1.2.10", "string: 1.2.3 1.2.10")]
    [TestCase("2024-02-30 2024-02-01", "string: 2024-02-30 2024-02-01")]
    [TestCase("2024/2/1 2024-02-01T13:05", "DateTime: 2024-02-01T00:00:00.0000000 2024-02-01T13:05:00.0000000")]
    [TestCase("2024-02-01T13:05:00.5Z", "DateTime: 2024-02-01T13:05:00.5000000Z")]
    [TestCase("2024-02-01T13:05:00-0330", "DateTimeOffset: 2024-02-01T13:05:00.0000000-03:30")]
    [TestCase("12:05am 1:05:09PM", "TimeOnly: 00:05:00.0000000 13:05:09.0000000")]
    [TestCase("P1DT6H PT0S", "TimeSpan: P1DT6H PT0S")]
    [TestCase("P1 P2D", "string: P1 P2D")]
    [TestCase("NA \"NA\" \"\" '=1 5\"", "string: null NA  =1 5\"")]
    public void A_column_takes_the_narrowest_type_that_changes_no_value(string cells, string expected)
    {
        var data = Open("K\tV\n" + string.Concat(cells.Split(' ').Select(cell => $"k\t{cell}\n"))).Select("V");
        Assert.That($"{data.Schema.ToString()[3..]}: {string.Join(' ', data.Lines())}", Is.EqualTo(expected));
    }

    [Test]
    public void Types_come_from_the_whole_file()
    {
        var rows = string.Concat(Enumerable.Repeat("1,2,01/02/2024,a\n", 60_000));
        File.WriteAllText(PathOf("a.csv"), "A,B,C,D\n" + rows + "1.5,x,13/02/2024,é\n");
        var data = CsvRecording.Open(PathOf("a.csv"));
        Assert.That(data.Schema.ToString(), Is.EqualTo("A: double, B: string, C: DateOnly, D: string"));
        Assert.That(data.Lines().Distinct(), Is.EqualTo(new[] { "1|2|2024-02-01|a", "1.5|x|2024-02-13|é" }));
    }

    [Test]
    public void An_inferred_number_can_be_read_as_any_type_that_holds_it()
    {
        var data = Open("A,B\n3,0.1\n3000000000,2\n");
        Assert.That(data.Column<double>("A"), Is.EqualTo(new[] { 3, 3e9 }));
        Assert.That(data.Column<decimal>("B"), Is.EqualTo(new[] { 0.1m, 2 }));
        Refused<InvalidCastException>(() => data.Column<int>("A"), "3000000000");
        Refused<InvalidCastException>(() => data.Column<int>("B"), "0.1");
    }

    [Test]
    public void An_ambiguous_form_names_the_file_the_column_the_cause_and_the_option_that_settles_it()
    {
        const string days = "Id,Day\n1,01/01/2024\n2,01/02/2024\n",
            counts = "Id,N\n1,\"1,234\"\n",
            years = "Id,Day\n1,29-Feb-60\n";
        Refused<InvalidDataException>(
            () => Open(days),
            "a.csv",
            "column 'Day'",
            "'01/02/2024' on line 3",
            "could be the day",
            "DayFirst"
        );
        Assert.That(Open(days, new() { DayFirst = false }).Lines()[1], Is.EqualTo("2|2024-01-02"));
        Assert.That(Open(days, new() { TextColumns = ["day"] }).Lines()[1], Is.EqualTo("2|01/02/2024"));
        Refused<InvalidDataException>(() => Open(counts), "column 'N'", "'1,234'", "thousands", "DecimalSeparator");
        Assert.That(Open(counts, new() { DecimalSeparator = '.' }).Lines(), Is.EqualTo(new[] { "1|1234" }));
        Assert.That(Open(counts, new() { DecimalSeparator = ',' }).Lines(), Is.EqualTo(new[] { "1|1.234" }));
        Refused<InvalidDataException>(() => Open("Id;N\n1;1.234\n"), "DecimalSeparator");
        Refused<InvalidDataException>(() => Open(years), "no century", "TwoDigitYearMax");
        Assert.That(Open(years, new() { TwoDigitYearMax = 2030 }).Lines(), Is.EqualTo(new[] { "1|1960-02-29" }));
        Refused<InvalidDataException>(() => Open("1,2\n3,4\n"), "HeaderLine");
        Assert.That(Open("1,2\n3,4\n", new() { HeaderLine = 0 }).Lines(), Is.EqualTo(new[] { "1|2", "3|4" }));
        Assert.That(Open("x\n1,2\n3,4\n", new() { HeaderLine = 2 }).Schema.Names(), Is.EqualTo("1 2"));
    }

    [Test]
    public void Another_column_can_settle_an_ambiguous_one()
    {
        Assert.That(
            Open("A;B;C;D\n1.234;0,5;01/02/2024;13/02/2024\n").Lines(),
            Is.EqualTo(new[] { "1234|0.5|2024-02-01|2024-02-13" })
        );
        Refused<InvalidDataException>(() => Open("A,B\n0.5,\"1,2\"\n"), "column 'B'", "as well as");
    }

    [Test]
    public void One_column_may_have_decimal_commas_or_a_title()
    {
        Assert.That(Open("Dose\n1,5\n2\nNA\n\"\"\n").Lines(), Is.EqualTo(new[] { "1.5", "2", "null", "null" }));
        Assert.That(Open("Results\n\nDose\n1\n").Schema.ToString(), Is.EqualTo("Dose: long"));
        Assert.That(Open("Name\nAl\nBo\n").Lines(), Is.EqualTo(new[] { "Al", "Bo" }));
    }

    [Test]
    public void In_one_column_a_blank_line_between_values_is_ambiguous()
    {
        const string text = "Name\nAnn\n\nCy\n";
        Refused<InvalidDataException>(() => Open(text), "line 3 is blank", "BlankLinesAreMissing");
        Assert.That(
            Open(text, new() { BlankLinesAreMissing = true }).Lines(),
            Is.EqualTo(new[] { "Ann", "null", "Cy" })
        );
        Assert.That(Open(text, new() { BlankLinesAreMissing = false }).Lines(), Is.EqualTo(new[] { "Ann", "Cy" }));
    }

    [Test]
    public void Unnamed_and_repeated_columns_get_names() =>
        Assert.That(Open(",A,A,A_2\n0,1,2,3\n").Schema.Names(), Is.EqualTo("Column1 A A_3 A_2"));

    [TestCase("A,B\n1,\"x\ny\"\n2\n3,4\n", "line 4 has 1 field, not 2")]
    [TestCase("A,B\n1,2\n1,2,3\n", "line 3 has 3 fields, not 2")]
    [TestCase("A,B\nr1,1,2\nr2,3,4\n", "line 2 has 3 fields, not 2")]
    [TestCase("A,B\nx,y,z\nu,v,w\n", "line 2 has 3 fields, not 2")]
    [TestCase("A,B\n1,2\n3,\"x\n4,y\n", "line 3 has a quote that is not closed")]
    [TestCase("A,B\n1,\"x\n2,\"y\"\n", "line 2 has a quote that is not closed")]
    [TestCase("name,,\nAnn,F,30\nBob,M,40\n", "line 2 has values where names were expected")]
    [TestCase("", "empty")]
    [TestCase("PK\u0003\u0004", "Save the sheet as CSV")]
    public void A_malformed_file_is_refused_by_its_line(string text, string message) =>
        Refused<InvalidDataException>(() => Open(text), "a.csv", message);

    [Test]
    public void Limits_are_stated_and_held()
    {
        Assert.That(
            Open(string.Join(',', Enumerable.Range(0, 10_000).Select(i => $"c{i}"))).Schema.Columns,
            Has.Count.EqualTo(10_000)
        );
        Refused<InvalidDataException>(
            () => Open(string.Join(',', Enumerable.Range(0, 10_001).Select(i => $"c{i}"))),
            "more than 10000 columns"
        );
        Refused<InvalidDataException>(() => Open("A,B\n1,2\n3,\"" + new string('x', 20 << 20)), "line 3", "8 MiB");
        Refused<InvalidDataException>(() => Open("A,B\n3," + new string('x', (8 << 20) + 1) + "\n"), "line 2", "8 MiB");
    }

    [Test]
    public void Gzip_is_unpacked_and_refused_when_it_ends_inside_a_row()
    {
        using (
            var writer = new StreamWriter(new GZipStream(File.Create(PathOf("a.gz")), CompressionLevel.NoCompression))
        )
        {
            writer.Write("A,B\n1,234");
        }

        Assert.That(CsvRecording.Open(PathOf("a.gz")).Lines(), Is.EqualTo(new[] { "1|234" }));
        var bytes = File.ReadAllBytes(PathOf("a.gz"));
        File.WriteAllBytes(PathOf("a.gz"), bytes[..bytes.AsSpan().IndexOf("34"u8)]);
        Refused<InvalidDataException>(() => CsvRecording.Open(PathOf("a.gz")), "cut off");
    }

    [Test]
    public void A_total_or_a_note_at_the_end_is_never_taken_for_data_unasked()
    {
        const string text = "Id,N\n1,5\n2,6\nTotal,11\n";
        Refused<InvalidDataException>(() => Open(text), "line 4", "FooterRows");
        Assert.That(Open(text, new() { FooterRows = 0 }).RowCount, Is.EqualTo(3));
        Assert.That(
            Open(text + "\nSource: us\n", new() { FooterRows = 2 }).Column<long>("Id"),
            Is.EqualTo(new[] { 1, 2 })
        );
    }
}
