namespace SimRecorder.Tests;

/// <summary>Files as each format version wrote them, which every later release must open.</summary>
internal sealed class StoredFileTests
{
    public static readonly Scalars[] Rows =
    [
        new(
            true, -8, 200, -300, 60_000, 1, 4_000_000_000, -5_000_000_000, ulong.MaxValue, 0.1f, 0.1 + 0.2, -1.25m, ',', Guid.AllBitsSet, new DateTime(1960, 2, 29, 1, 2, 3, 4, 5),
            new DateTimeOffset(2024, 1, 1, 0, 0, 0, TimeSpan.FromHours(2)), new DateOnly(2024, 2, 29), new TimeOnly(1, 2, 3), TimeSpan.FromHours(30), Health.Recovered, Huge.Largest,
            Tiny.Left | Tiny.Right, "=\"é\"\n", null, null, null, null, null, 7, null, null, null, null, double.NaN, null, null, null, null, null, null, null, null, Health.Infected, null, null),
    ];

    [Test]
    public void Version_1_opens_whole([Values("all.csv", "all.csv.gz", "all.parquet", "parts")] string name)
    {
        var data = ChildModel.Open(Path.Combine(TestContext.CurrentContext.TestDirectory, "Formats", "Version1", name));
        Scalars.AssertRecorded(data, Rows, name.Contains("csv", StringComparison.Ordinal) ? value => value is Enum ? value.ToString() : value : ParquetFileTests.InParquet);
        Assert.That((data.IsComplete, data.Schema["Long"].Role, data.Schema["Int"].Role, data.Schema["Double"].Label), Is.EqualTo((true, ColumnRole.Time, ColumnRole.Key, "Weight (kg)")));
        Assert.That(data.Schema["Enum"].Levels, Is.EqualTo(new[] { "Susceptible", "Infected", "Recovered" }));
    }
}
