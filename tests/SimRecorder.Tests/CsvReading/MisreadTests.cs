namespace SimRecorder.Tests;

/// <summary>Files that could be read as something plausible, and wrong.</summary>
internal sealed class MisreadTests : FileTest
{
    private string Csv => PathOf("a.csv");

    [Test]
    public void A_vector_is_not_split_at_its_spaces()
    {
        File.WriteAllText(Csv, "# Probe 0 (2 0 0)\n#  Probe  0\n#  Time\n  0.5  (1.5 0.1 0)\n  1.0  (1.6 0.2 0)\n");
        Refused<InvalidDataException>(() => CsvRecording.Open(Csv), "line 4", "vector in brackets");
    }

    [Test]
    public void A_number_beyond_a_narrower_type_is_refused([Values("1E+300", "-1E+300", "1E-300")] string number)
    {
        File.WriteAllText(Csv, $"X\n0.5\n{number}\n");
        var data = CsvRecording.Open(Csv);
        Refused<InvalidCastException>(() => data.Column<float>("X"), number, "float cannot hold");
        Refused<InvalidCastException>(() => data.Column<decimal?>("X"), number, "decimal cannot hold");
    }

    [TestCase("16777217", "9007199254740993")]
    [TestCase("-16777219", "123456789012345678901234567890")]
    public void An_integer_is_never_rounded_to_fit(string beyondFloat, string beyondDouble)
    {
        File.WriteAllText(Csv, $"X,Y\n16777216,9007199254740992\n{beyondFloat},{beyondDouble}\n");
        var data = CsvRecording.Open(Csv);
        Refused<InvalidCastException>(() => _ = data.Rows<HasX>().ToList(), beyondFloat, "float cannot hold");
        Refused<InvalidCastException>(() => _ = data.Rows<HasY>().ToList(), beyondDouble, "double cannot hold");
        Refused<InvalidCastException>(() => data.Column<float>("X"), beyondFloat, "float cannot hold");
        Refused<InvalidCastException>(() => data.Column<double>("Y"));
        Assert.That(
            (data.Rows<HasX>().First().X, data.Rows<HasY>().First().Y),
            Is.EqualTo((16777216f, 9007199254740992d))
        );
    }

    [Test]
    public void A_fraction_takes_the_nearest_value()
    {
        File.WriteAllText(Csv, "X\n0.1\n16777217\n");
        Assert.That(CsvRecording.Open(Csv).Rows<HasX>().Select(row => row.X), Is.EqualTo(new[] { 0.1f, 16777216f }));
    }

    [Test]
    public void Zero_and_infinity_themselves_fit_a_float()
    {
        File.WriteAllText(Csv, "X\n0.0\n-Infinity\n0.1\n");
        Assert.That(CsvRecording.Open(Csv).Column<float>("X"), Is.EqualTo(new[] { 0, float.NegativeInfinity, 0.1f }));
    }

    private sealed record HasX(float X);

    private sealed record HasY(double Y);
}
