using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

internal abstract class ExperimentTest : FileTest
{
    private static List<string>? _walked;

    protected string Study => PathOf("study");

    /// <summary>What the walks give on one thread, undisturbed.</summary>
    protected List<string> Walked =>
        _walked ??= Everything(Walk.Study.WithParallelism(1).Run(PathOf("reference"), Walk.Simulate));

    protected static List<string> Everything(ExperimentResult result) =>
        [
            .. result.Runs.Select("Run", "Seed", "Status").Lines(),
            .. result.TableNames.SelectMany(name =>
                result.Table(name).Lines().Prepend(result.Table(name).Schema.ToString())
            ),
        ];

    protected static ExperimentBuilder<T> Over<T>(params T[] sets) =>
        Experiment.Over(sets).WithProgress(TextWriter.Null);

    protected static void Draw<T>(ExperimentRun<T> run) =>
        Recording.From([new { Draw = run.Random.Next(1000) }]).WriteTo(run.Table("draws"));

    /// <summary>Holds the tables' folders, as DuckDB and a plain reader see them, to the rows of a result.</summary>
    protected void AssertOthersReadTheSame(ExperimentResult expected, string? study = null)
    {
        foreach (var name in expected.TableNames)
        {
            var folder = Path.Combine(study ?? Study, name);
            var lines = expected.Table(name).Lines().Order().ToList();
            Assert.That(Duck.Query($"from '{folder}/*.parquet'").Order(), Is.EqualTo(lines));
            Assert.That(ParquetRecording.Open(folder).Lines().Order(), Is.EqualTo(lines));
        }
    }

    /// <summary>Each Parquet file with its time of writing.</summary>
    protected List<string> Files() =>
        [
            .. Directory
                .GetFiles(Study, "*.parquet", SearchOption.AllDirectories)
                .Order()
                .Select(file => $"{Path.GetRelativePath(Study, file)} {File.GetLastWriteTimeUtc(file).Ticks}"),
        ];
}
