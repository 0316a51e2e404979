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

    [Test]
    public void Zero_and_infinity_themselves_fit_a_float()
    {
        File.WriteAllText(Csv, "X\n0.0\n-Infinity\n0.1\n");
        Assert.That(CsvRecording.Open(Csv).Column<float>("X"), Is.EqualTo(new[] { 0, float.NegativeInfinity, 0.1f }));
    }
}
