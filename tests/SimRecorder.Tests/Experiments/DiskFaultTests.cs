using System.Globalization;

namespace SimRecorder.Tests;

/// <summary>Makes each write, sync, close and rename fail in turn, below .NET. No stored run may be lost.</summary>
[Explicit("Needs Linux and a C compiler.")]
[Category("OutsidePrograms")]
internal sealed class DiskFaultTests : FileTest
{
    [Test]
    public void No_fault_loses_a_stored_run(
        [Values("loose", "packed", "pack", "change", "return")] string job,
        [Values("once", "late", "dead")] string kind
    ) => Assert.That(Inject(job, kind).Faults, Is.AtLeast(kind == "late" ? 3 : 15));

    [Test]
    public void Packing_notices_a_cut_file_that_the_file_system_does_not_report() =>
        Assert.That(Inject("pack", "mute").Errors, Is.AtLeast(3));

    [Test]
    public void Runs_that_wait_for_a_pack_outlast_one_fault([Values("once", "late")] string kind) =>
        Assert.That(Inject("packed", kind).Unstored, Is.Zero);

    [Test]
    public void A_file_that_fails_to_close_replaces_nothing([Values("a.parquet", "a.md", "a.xlsx")] string name) =>
        Assert.That(RunWithFaults("faulty-output", Folder, name).Trim().Split('\n'), Is.All.EqualTo("kept"));

    [Test]
    public void A_CSV_file_that_fails_to_close_fails_its_sink([Values("a.csv", "a.csv.gz")] string name) =>
        Assert.That(RunWithFaults("faulty-output", Folder, name).Trim().Split('\n'), Is.All.AnyOf("kept", "reported"));

    private (int Faults, int Errors, int Unstored) Inject(string job, string kind)
    {
        var words = RunWithFaults("faulty-study", Folder, job, kind).Split(' ');
        int NumberAt(int index) => int.Parse(words[index], CultureInfo.InvariantCulture);
        return (NumberAt(0), NumberAt(2), NumberAt(4));
    }

    private string RunWithFaults(params string[] arguments)
    {
        Run(
            "cc",
            "-shared",
            "-fPIC",
            "-o",
            "faults.so",
            Repository.PathOf("tests/SimRecorder.Tests/Experiments/faults.c")
        );
        return Run(ChildModel.Command(arguments).With("LD_PRELOAD", PathOf("faults.so")));
    }
}
