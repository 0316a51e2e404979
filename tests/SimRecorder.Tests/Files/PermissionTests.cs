using System.Runtime.Versioning;
using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

internal sealed class PermissionTests : FileTest
{
    private static readonly string[] Outputs = ["a.csv", "a.csv.gz", "a.parquet", "parts", "a.md", "a.xlsx"];

    private string[] Files => Directory.GetFiles(Folder, "*", SearchOption.AllDirectories);

    [Test]
    [Platform(Exclude = "Win")]
    [UnsupportedOSPlatform("windows")]
    public void What_takes_a_files_place_has_its_mode(
        [ValueSource(nameof(Outputs))] string name,
        [Values("600", "666")] string octal
    )
    {
        var mode = (UnixFileMode)Convert.ToInt32(octal, 8);
        Write(name, 1);
        Array.ForEach(Files, file => File.SetUnixFileMode(file, mode));
        Write(name, 2);
        Assert.That(Files.Select(File.GetUnixFileMode), Is.Not.Empty.And.All.EqualTo(mode));
    }

    [Test]
    [Platform(Exclude = "Win")]
    [UnsupportedOSPlatform("windows")]
    public void A_draft_is_as_private_as_the_file_that_it_will_replace()
    {
        const UnixFileMode mode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        Write("a.parquet", 1);
        File.SetUnixFileMode(PathOf("a.parquet"), mode);
        using var recorder = Recorder.For<int>().WriteToParquet(PathOf("a.parquet")).Build();
        Assert.That(File.GetUnixFileMode(FileSwap.DraftOf(PathOf("a.parquet"))), Is.EqualTo(mode));
    }

    [Test]
    public void A_read_only_file_is_refused_and_stays([ValueSource(nameof(Outputs))] string name)
    {
        Write(name, 1);
        var before = Files.ToDictionary(file => file, File.ReadAllBytes);
        var kept = new FileInfo(Files.First(file => !file.EndsWith(".json", StringComparison.Ordinal)))
        {
            IsReadOnly = true,
        };
        Refused<IOException>(() => Write(name, 2), "read-only", kept.Name);
        kept.IsReadOnly = false;
        Assert.That(Files.ToDictionary(file => file, File.ReadAllBytes), Is.EquivalentTo(before));
    }

    private void Write(string name, int value) => AnyOutput.Write(PathOf(name), value);
}
