using System.Globalization;
using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

internal sealed class PackKillTests : ExperimentTest
{
    [Test]
    public void A_few_kills_lose_and_repeat_no_run() => KillAndResume(kills: 4);

    [Test]
    [Explicit("Slow.")]
    [Category("OutsidePrograms")]
    public void A_hundred_kills_lose_and_repeat_no_run()
    {
        var stored = KillAndResume(kills: 100);
        Assert.That(stored, Has.Some.InRange(KilledStudy.LooseRuns + 1, KilledStudy.Runs - 1));
    }

    [Test]
    public void While_old_files_go_other_programs_get_an_error_and_opening_completes_the_packing()
    {
        Walk.Study.Run(Study, Walk.Simulate);
        var before = PathOf("before");
        CopyFolder(Study, before);
        Experiment.Pack(Study);

        // As a kill would leave it: the pack has been added, and one old file has gone.
        var folder = new ExperimentFolder(before);
        CopyFolder(Path.Combine(Study, "_manifest", "packs"), folder.Packs);
        foreach (var table in new[] { "starts", "steps" })
        {
            File.Copy(
                Path.Combine(Study, table, "pack-000001.parquet"),
                ExperimentFolder.Unpublished(folder.PackEntry(1), table)
            );
        }

        File.Delete(Directory.GetFiles(folder.TableFolder("steps"))[0]);
        File.WriteAllText(folder.PackingMark("steps"), "Being packed");

        Refused<InvalidDataException>(() => ParquetRecording.Open(folder.TableFolder("steps")), "being-packed");
        Assert.That(() => Duck.Query($"select count(*) from '{before}/steps/*.parquet'"), Throws.Exception);
        Assert.That(Everything(Experiment.Open(before)), Is.EqualTo(Walked));
        AssertOthersReadTheSame(Experiment.Open(Study), before);
    }

    /// <returns>How many runs were stored at each kill.</returns>
    private int[] KillAndResume(int kills)
    {
        var unbroken = KilledStudy.Study.Run(PathOf("unbroken"), Walk.Simulate);
        var expected = Everything(unbroken);
        var stored = new int[kills];
        Parallel.For(0, kills, new ParallelOptions { MaxDegreeOfParallelism = 2 }, seed =>
        {
            var (folder, isPacking) = (PathOf($"kill-{seed}"), seed % 2 == 1);
            var share = new Random(seed).NextDouble().ToString(CultureInfo.InvariantCulture);
            using (var child = new ChildModel(["killed-study", folder, isPacking ? "packing" : "running", share]))
                Assert.That(child.WaitForExit().ExitCode, Is.Not.Zero);

            var visible = VisibleRuns(folder);
            var simulated = 0;
            var resumed = KilledStudy
                .Study.WithPackedRuns()
                .WithParallelism(1)
                .Run(folder, run =>
                {
                    simulated++;
                    Walk.Simulate(run);
                });
            stored[seed] = resumed.ReusedRuns;
            Assert.That(resumed.ReusedRuns, Is.AtLeast(isPacking ? KilledStudy.Runs : visible ?? KilledStudy.Runs));
            Assert.That(simulated, Is.EqualTo(KilledStudy.Runs - resumed.ReusedRuns + 1), "With the repeat check");
            Assert.That(Everything(resumed), Is.EqualTo(expected));
            AssertOthersReadTheSame(unbroken, folder);
            Assert.That(Everything(Experiment.Pack(folder)), Is.EqualTo(expected));
            Assert.That(Directory.GetFiles(folder, "*.parquet", SearchOption.AllDirectories), Has.Length.EqualTo(2));
            Assert.That(Directory.GetFileSystemEntries(new ExperimentFolder(folder).Drafts), Is.Empty);

            int? VisibleRuns(string study)
            {
                if (File.Exists(new ExperimentFolder(study).PackingMark("starts")))
                    return null;
                var rows = ParquetRecording.Open(Path.Combine(study, "starts"));
                var runs = rows.Column<string>("Run").Distinct().Count();
                Assert.That(rows.Select("Run", "Id").Lines(), Is.Unique);
                Assert.That(runs, Is.AtLeast(isPacking ? KilledStudy.Runs : KilledStudy.LooseRuns));
                return runs;
            }
        });
        return stored;
    }
}
