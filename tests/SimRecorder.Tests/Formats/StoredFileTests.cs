namespace SimRecorder.Tests;

/// <summary>Files as each format version wrote them, which every later release must open.</summary>
internal sealed class StoredFileTests : FileTest
{
    public static readonly Scalars[] Rows =
    [
        new(
            true,
            -8,
            200,
            -300,
            60_000,
            1,
            4_000_000_000,
            -5_000_000_000,
            ulong.MaxValue,
            0.1f,
            0.1 + 0.2,
            -1.25m,
            ',',
            Guid.AllBitsSet,
            new DateTime(1960, 2, 29, 1, 2, 3, 4, 5),
            new DateTimeOffset(2024, 1, 1, 0, 0, 0, TimeSpan.FromHours(2)),
            new DateOnly(2024, 2, 29),
            new TimeOnly(1, 2, 3),
            TimeSpan.FromHours(30),
            Health.Recovered,
            Huge.Largest,
            Tiny.Left | Tiny.Right,
            "=\"é\"\n",
            null,
            null,
            null,
            null,
            null,
            7,
            null,
            null,
            null,
            null,
            double.NaN,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            Health.Infected,
            null,
            null
        ),
    ];

    [Test]
    public void Version_1_opens_whole([Values("all.csv", "all.csv.gz", "all.parquet", "parts")] string name)
    {
        var data = ChildModel.Open(Path.Combine(TestContext.CurrentContext.TestDirectory, "Formats", "Version1", name));
        Scalars.AssertRecorded(
            data,
            Rows,
            name.Contains("csv", StringComparison.Ordinal)
                ? value => value is Enum ? value.ToString() : value
                : ParquetFileTests.WithoutRemainder
        );
        Assert.That(
            (data.IsComplete, data.Schema["Long"].Role, data.Schema["Int"].Role, data.Schema["Double"].Label),
            Is.EqualTo((true, ColumnRole.Time, ColumnRole.Key, "Weight (kg)"))
        );
        Assert.That(data.Schema["Enum"].Levels, Is.EqualTo(new[] { "Susceptible", "Infected", "Recovered" }));
    }

    // In several row groups, with dictionaries, deltas, Zstandard and Snappy.
    [Test]
    public void Version_1_opens_whole_in_every_Parquet_encoding()
    {
        var data = ParquetRecording.Open(
            Path.Combine(TestContext.CurrentContext.TestDirectory, "Formats", "Version1", "encodings.parquet")
        );
        Assert.That(
            data.Lines(),
            Is.EqualTo(
                Enumerable
                    .Range(0, 2000)
                    .Select(i => $"{i}|{i * i % 1009}|{(i % 7 == 0 ? "null" : $"é{i % 3}")}|n{i % 300}")
            )
        );
    }

    [Test]
    public void An_experiment_of_version_1_opens_whole_and_resumes()
    {
        CopyStored(Path.Combine("Version1", "study"), Folder);
        var study = Experiment.Open(Folder);
        Assert.That(
            study.Runs.Select("Item1", "Item2", "Replicate", "Status", "Error").Lines(),
            Is.EqualTo(new[] { "0.5|Infected|0|Finished|null", "0.5|Infected|1|Failed|FormatException: No." })
        );
        Assert.That(study.Table("draws").Select("Replicate", "Value").Lines(), Is.EqualTo(new[] { "0|570" }));

        var resumed = Draws(replicates: 2);
        Assert.That((resumed.ReusedRuns, resumed.IsComplete), Is.EqualTo((1, true)));
        Assert.That(
            resumed.Table("draws").Select("Replicate", "Value").Lines(),
            Is.EqualTo(new[] { "0|570", "1|941" })
        );
    }

    [Test]
    public void An_experiment_of_version_1_packs_and_then_resumes()
    {
        CopyStored(Path.Combine("Version1", "study"), Folder);
        var before = Experiment.Open(Folder);
        var (runs, draws) = (before.Runs.Lines(), before.Table("draws").Lines());
        var packed = Experiment.Pack(Folder);
        Assert.That(packed.Runs.Lines(), Is.EqualTo(runs));
        Assert.That(packed.Table("draws").Lines(), Is.EqualTo(draws));
        Assert.That(
            Directory.GetFiles(PathOf("draws")).Select(Path.GetFileName),
            Is.EqualTo(new[] { "pack-000001.parquet" })
        );

        var resumed = Draws(replicates: 2);
        Assert.That(resumed.ReusedRuns, Is.EqualTo(1));
        Assert.That(resumed.Table("draws").Column<int>("Value"), Is.EqualTo(new[] { 570, 941 }));
    }

    // It has a pack that has replaced two others, a later pack, and a loose run.
    [Test]
    public void An_experiment_of_version_2_opens_whole_and_resumes()
    {
        CopyStored(Path.Combine("Version2", "study"), Folder);
        var study = Experiment.Open(Folder);
        int[] draws = [.. study.Runs.Column<long>("Seed").Select(seed => new SeededRandom(seed).Next(1000))];
        Assert.That(study.Table("draws").Column<int>("Value"), Is.EqualTo(draws).And.Length.EqualTo(5));
        Assert.That(draws[..2], Is.EqualTo(new[] { 570, 941 }));

        var resumed = Draws(replicates: 6);
        Assert.That((resumed.ReusedRuns, resumed.IsComplete), Is.EqualTo((5, true)));
        Assert.That(resumed.Table("draws").Column<int>("Value")[..5], Is.EqualTo(draws));
    }

    private ExperimentResult Draws(int replicates) =>
        Experiment
            .Over([(0.5, Health.Infected)])
            .WithReplicates(replicates)
            .WithSeed(7)
            .WithVersion("a")
            .WithProgress(TextWriter.Null)
            .Run(Folder, run => Recording.From([run.Random.Next(1000)]).WriteTo(run.Table("draws")));
}
