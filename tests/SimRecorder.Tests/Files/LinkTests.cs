using SimRecorder.Tables;

namespace SimRecorder.Tests;

[Platform(Exclude = "Win", Reason = "Creating a link needs a privilege there.")]
internal sealed class LinkTests : FileTest
{
    private static readonly Recording Numbers = Recording.From([41, 42]);

    [Test]
    public void A_recording_is_written_through_a_chain_of_links(
        [Values("parquet", "csv")] string extension,
        [Values] bool dangles
    )
    {
        var (link, target) = Chain(extension, dangles);
        Numbers.WriteTo(extension == "csv" ? new CsvSink(link) : new ParquetSink(link));
        Assert.That(new FileInfo(link).LinkTarget, Is.Not.Null);
        Assert.That(Duck.Query($"from '{target}'"), Is.EqualTo(new[] { "41", "42" }));
        Assert.That(Directory.GetFiles(Folder, ".*", SearchOption.AllDirectories), Is.Empty);
    }

    [Test]
    public void A_table_is_saved_through_a_chain_of_links([Values] bool dangles)
    {
        var (link, target) = Chain("md", dangles);
        Numbers.Style().Build().Save(link);
        Assert.That(new FileInfo(link).LinkTarget, Is.Not.Null);
        Assert.That(File.ReadAllText(target), Does.Contain("42"));
    }

    [Test]
    public void A_mounted_volume_is_not_followed()
    {
        Directory.CreateSymbolicLink(PathOf("data"), $@"Volume{Guid.NewGuid():B}\");
        Assert.That(RealPath.Of(PathOf("data/a.csv")), Is.EqualTo(Path.Combine(RealPath.Of(Folder), "data", "a.csv")));
    }

    [Test]
    public void A_sidecar_is_written_through_its_link()
    {
        File.CreateSymbolicLink(PathOf("a.csv-metadata.json"), "kept.json");
        Numbers.WriteToCsv(PathOf("a.csv"));
        Assert.That(new FileInfo(PathOf("a.csv-metadata.json")).LinkTarget, Is.EqualTo("kept.json"));
        Assert.That(CsvRecording.Open(PathOf("a.csv")).Schema["Value"].Type, Is.EqualTo(typeof(int)));
    }

    [Test]
    public void A_gzip_file_that_is_packed_anew_stays_behind_its_link()
    {
        Numbers.WriteToCsv(PathOf("real.csv.gz"), new() { WriteSidecar = false });
        File.CreateSymbolicLink(PathOf("link.csv.gz"), "real.csv.gz");
        Numbers.WriteToCsv(PathOf("link.csv.gz"), new() { IfExists = ExistingFile.Append });
        Assert.That(CsvRecording.Open(PathOf("real.csv.gz")).Lines(), Is.EqualTo(new[] { "41", "42", "41", "42" }));
    }

    [Test]
    public void A_link_to_a_live_Parquet_file_is_refused()
    {
        var (link, target) = Chain("parquet", dangles: true);
        using var first = Person.Setup.WriteToParquet(target).Build();
        Refused<IOException>(() => Numbers.WriteToParquet(link), "another recorder");
    }

    [Test]
    public void A_failed_build_leaves_a_dangling_link_as_it_was()
    {
        var (link, target) = Chain("csv", dangles: true);
        Refused<IOException>(() => Person.Setup.WriteToCsv(link).WriteToCsv(Folder).Build(), "it is a folder");
        Assert.That(new FileInfo(link).LinkTarget, Is.Not.Null);
        Assert.That(target, Does.Not.Exist);
    }

    [Test]
    public void A_recording_is_not_replayed_over_its_source_through_a_linked_folder()
    {
        Numbers.WriteToCsv(PathOf("real/a.csv"));
        Directory.CreateSymbolicLink(PathOf("alias"), "real");
        var source = CsvRecording.Open(PathOf("real/a.csv"));
        Assert.That(() => source.WriteToCsv(PathOf("alias/a.csv")), Throws.Exception);
        Assert.That(File.ReadAllText(PathOf("real/a.csv")), Is.EqualTo("Value\n41\n42\n"));
    }

    [Test]
    public void Links_in_a_loop_are_refused()
    {
        File.CreateSymbolicLink(PathOf("a.parquet"), "b.parquet");
        File.CreateSymbolicLink(PathOf("b.parquet"), "a.parquet");
        Refused<IOException>(() => Numbers.WriteToParquet(PathOf("a.parquet")), "a.parquet", "loop");
    }

    // The last link lies in a linked folder, and climbs out of that folder's target.
    private (string Link, string Target) Chain(string extension, bool dangles)
    {
        Directory.CreateDirectory(PathOf("store/deep"));
        Directory.CreateSymbolicLink(PathOf("shortcut"), "store/deep");
        File.CreateSymbolicLink(PathOf("store/deep/middle"), $"../real.{extension}");
        var link = File.CreateSymbolicLink(PathOf($"latest.{extension}"), PathOf("shortcut/middle"));
        var target = PathOf($"store/real.{extension}");
        if (!dangles)
            File.WriteAllText(target, "old");
        return (link.FullName, target);
    }
}
