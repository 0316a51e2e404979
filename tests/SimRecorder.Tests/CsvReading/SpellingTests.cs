namespace SimRecorder.Tests;

/// <summary>Numbers and missing values as other languages and spreadsheets write them.</summary>
internal sealed class SpellingTests : TextFileTest
{
    [TestCase("1.0D+00 2.5d-3 1D+02 -1.D0", "double = 1 0.0025 100 -1")]
    [TestCase("1.0E+00 1.5-100 0.25+101", "double = 1 1.5E-100 2.5E+100")]
    [TestCase("1 -nan(ind) nan(0x8000) -nan 1.#QNAN -1.#IND00 -1.#INF", "double = 1 NaN NaN NaN NaN NaN -Infinity")]
    [TestCase("1 missing None nothing <NA> NA_real_", "long? = 1 null null null null null")]
    [TestCase("True None False", "bool? = true null false")]
    [TestCase("2024-02-29 NaT", "DateOnly? = 2024-02-29 null")]
    [TestCase("None missing", "string = None missing")]
    [TestCase("１２ －３．５ 4", "double = 12 -3.5 4")]
    [TestCase("5 (12) (1,234.5)", "double = 5 -12 -1234.5")]
    [TestCase("5 12- （３）", "long = 5 -12 -3")]
    [TestCase("7.25- 3-", "double = -7.25 -3")]
    public void These_are_values(string cells, string expected) =>
        Assert.That(Table(Column(cells).Recording.Select("V")), Is.EqualTo("V: " + expected));

    [TestCase("1 3d6 4", "3d6")]
    [TestCase("1.5 1.5-100", "1.5-100")]
    [TestCase("(1) (2) (3)", "(1)")]
    [TestCase("5 (12) -3", "(12)")]
    [TestCase("0-17 18-64 65-", "0-17")]
    [TestCase("1 (12) x", "x")]
    [TestCase("1 ００７", "００７")]
    [TestCase("1.5 2 2,5", "2,5")]
    [TestCase("0.5 9007199254740993", "9007199254740993")]
    [TestCase("-1 18446744073709551615", "18446744073709551615")]
    [TestCase("true false 1", "1")]
    [TestCase("2024-02-01T13:05 2024-02-01T13:05Z", "2024-02-01T13:05Z")]
    public void These_stay_text_and_the_cause_is_named(string cells, string cause)
    {
        var report = Column(cells);
        Assert.That(report.Recording.Column<string>("V"), Is.EqualTo(cells.Split(' ')));
        Assert.That(
            report.TextCauses[^1],
            Is.EqualTo(new CsvTextCause("V", 2 + cells.Split(' ').IndexOf(cause), cause))
        );
    }

    [Test]
    public void Standard_errors_in_brackets_are_not_negatives() =>
        Assert.That(Open("term,b\nage,0.5\n,(0.1)\nsex,0.3\n,(0.2)\n").Schema["b"].Type, Is.EqualTo(typeof(string)));

    [Test]
    public void The_user_can_settle_brackets_and_missing_words()
    {
        Assert.That(
            Column("(1) (2)", new() { AccountingNegatives = true }).Recording.Column<long>("V"),
            Is.EqualTo(new[] { -1, -2 })
        );
        Assert.That(Column("1 (2)", new() { AccountingNegatives = false }).TextCauses[^1].Cell, Is.EqualTo("(2)"));
        Assert.That(Column("1 None", new() { MissingValues = ["NA"] }).TextCauses[^1].Cell, Is.EqualTo("None"));
        Assert.That(
            Column("-1 1 -999", new() { MissingValues = ["-999"] }).Recording.Column<long?>("V"),
            Is.EqualTo(new long?[] { -1, 1, null })
        );
    }

    private CsvReport Column(string cells, CsvReadOptions? options = null) =>
        CsvRecording.Inspect(Save("K\tV\n" + string.Concat(cells.Split(' ').Select(cell => $"k\t{cell}\n"))), options);
}
