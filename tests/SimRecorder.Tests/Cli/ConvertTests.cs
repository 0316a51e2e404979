using System.Runtime.Versioning;
using SimRecorder.Cli;

namespace SimRecorder.Tests;

internal sealed class ConvertTests : CommandTest
{
    [Test]
    public void A_copy_has_the_rows_the_roles_and_the_timeline(
        [Values("in.csv", "in.parquet")] string input,
        [Values("out.csv", "out.TSV", "out.csv.gz", "out.parquet")] string output
    )
    {
        var setup = Person.Setup.OnChange().WriteToMemory();
        var recorder = (
            input == "in.csv" ? setup.WriteToCsv(PathOf(input)) : setup.WriteToParquet(PathOf(input))
        ).Build();
        recorder.RecordAll(1, Person.Crowd(3));
        recorder.RecordAll(9, Person.Crowd(2));
        recorder.RecordAll(10, Person.Crowd(2));
        recorder.Dispose();

        Assert.That(
            Simrec("convert", PathOf(input), PathOf(output)),
            Is.EqualTo(new Ended(0, "", $"Wrote 3 rows to '{PathOf(output)}'.\n"))
        );
        var copy = output == "out.parquet" ? ParquetRecording.Open(PathOf(output)) : CsvRecording.Open(PathOf(output));
        Assert.That(copy.Lines(), Is.EqualTo(recorder.ToRecording().Lines()));
        Assert.That(copy.Aggregate(a => a.GroupBy("Id").Duration()).Lines(), Is.EqualTo(new[] { "0|9", "1|9", "2|8" }));
        Assert.That(copy.IsComplete);
        Assert.That(Directory.GetFileSystemEntries(Folder, ".*"), Is.Empty);
    }

    [Test]
    public void Other_programs_read_the_copy()
    {
        Simrec("convert", Written("in.dat", "t   x\n1  1.5D+00\n2  2.5D+00\n"), PathOf("out.parquet"));
        Assert.That(Duck.Query($"from '{PathOf("out.parquet")}'"), Is.EqualTo(new[] { "1|1.5", "2|2.5" }));
        Assert.That(Simrec("convert", PathOf("out.parquet"), "-"), Is.EqualTo(new Ended(0, "t,x\n1,1.5\n2,2.5\n", "")));
    }

    [Test]
    public void A_file_is_replaced_only_by_force_and_never_by_itself()
    {
        var (input, output) = (Recorded("in.parquet"), Written("out.csv", "precious"));

        // Creating a link needs a privilege on Windows.
        var alias = OperatingSystem.IsWindows()
            ? PathOf("IN.parquet")
            : File.CreateSymbolicLink(PathOf("link.parquet"), input).FullName;
        var before = Listing();
        AssertFails(Simrec("convert", input, output), 1, "it exists", "--force");
        AssertFails(Simrec("convert", input, alias, "--force"), 1, "it is the input");
        AssertFails(Simrec("convert", Folder, PathOf("all.parquet")), 1, "there twice");
        AssertFails(Simrec("convert", input, PathOf("none/out.csv")), 1, "folder does not exist");
        Assert.That(Listing(), Is.EqualTo(before));

        Assert.That(Simrec("convert", input, output, "--force").Code, Is.Zero);
        Assert.That(CsvRecording.Open(output).RowCount, Is.EqualTo(12));
        using var recorder = Person.Setup.WriteToCsv(output).Build();
        AssertFails(Simrec("convert", input, output, "--force"), 1, "another recorder");
    }

    [Test]
    public void What_a_killed_command_has_left_is_removed()
    {
        var input = Recorded("in.parquet");
        Directory.CreateDirectory(PathOf(".simrec-out.csv"));
        var left = Written(".simrec-out.csv/out.csv", "half");
        AssertFails(Simrec("convert", left, PathOf("out.csv")), 1, "unfinished copy");
        Assert.That(Simrec("convert", input, PathOf("out.csv")).Code, Is.Zero);
        Assert.That(Directory.GetFileSystemEntries(Folder, ".*"), Is.Empty);
    }

    [Test]
    [Platform(Exclude = "Win")]
    [UnsupportedOSPlatform("windows")]
    public void A_private_file_stays_private([Values("out.csv", "out.parquet")] string name)
    {
        const UnixFileMode mode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var output = Written(name, "old");
        File.SetUnixFileMode(output, mode);
        Assert.That(Simrec("convert", Recorded("in.parquet"), output, "--force").Code, Is.Zero);
        Assert.That(File.GetUnixFileMode(output), Is.EqualTo(mode));
    }

    [Test]
    public void The_advice_for_another_code_page_works()
    {
        File.WriteAllBytes(PathOf("in.csv"), [.. "n,v\n1,caf"u8, 0xE9]);
        AssertFails(
            Simrec("convert", PathOf("in.csv"), "-"),
            1,
            "set --encoding. The likely one is windows-1252",
            "CodePagesEncodingProvider"
        );
        Assert.That(
            Simrec("convert", PathOf("in.csv"), "-", "--encoding", "windows-1252"),
            Is.EqualTo(new Ended(0, "n,v\n1,café\n", ""))
        );
    }

    [Test]
    public void A_failure_halfway_leaves_everything_as_it_was(
        [Values("old.csv", "new.csv", "new.parquet")] string output
    )
    {
        var input = Recorded("in.csv", people: 1000, steps: 100);
        var bytes = File.ReadAllBytes(input);
        bytes[Array.IndexOf(bytes, (byte)',', bytes.Length / 2) + 1] = (byte)'x';
        File.WriteAllBytes(input, bytes);
        Written("old.csv", "precious");
        var before = Listing();
        AssertFails(Simrec("convert", input, PathOf(output), "--force"), 1, "in.csv", "line ");
        Assert.That(Listing(), Is.EqualTo(before));
    }

    [Test]
    public void A_third_is_copied_exactly()
    {
        Recording.From([new Box<decimal>(1m / 3)]).WriteToCsv(PathOf("in.csv"));
        Assert.That(Simrec("convert", PathOf("in.csv"), PathOf("out.parquet")).Code, Is.Zero);
        Assert.That(ParquetRecording.Open(PathOf("out.parquet")).Column<decimal>("Value").Single(), Is.EqualTo(1m / 3));
    }

    [Test]
    public void Stopping_leaves_nothing()
    {
        var table = CsvRecording.Open(Recorded("in.csv", people: 1000, steps: 50));
        var before = Listing();
        using var stop = new CancellationTokenSource();
        var output = new NewOutput(PathOf("out.csv"), PathOf("in.csv"), mayReplace: false);
        Refused<OperationCanceledException>(() =>
            output.Write(draft => table.WriteTo(new WatchedSink(new CsvSink(draft), _ => stop.Cancel(), stop.Token)))
        );
        Assert.That(Listing(), Is.EqualTo(before));
        Assert.That(
            Simrec(stop.Token, "convert", PathOf("in.csv"), PathOf("out.csv")),
            Is.EqualTo(new Ended(130, "", ""))
        );
    }

    [Test]
    public void What_a_copy_lacks_is_said([Values("out.csv", "out.parquet")] string output)
    {
        using var recorder = Recorder.For<Box<DateTimeOffset>>().WriteToCsv(PathOf("in.csv")).Build();
        recorder.Record(new(new DateTimeOffset(2024, 1, 1, 0, 0, 0, TimeSpan.FromHours(2))));
        recorder.Flush();
        var ended = Simrec("convert", PathOf("in.csv"), PathOf(output));
        var copy = output == "out.csv" ? CsvRecording.Open(PathOf(output)) : ParquetRecording.Open(PathOf(output));
        Assert.That((copy.RowCount, copy.IsComplete), Is.EqualTo((1, false)));
        Assert.That(ended.Messages, Does.Contain("incomplete"));
        Assert.That(copy.Column<DateTimeOffset>("Value")[0].Offset, Is.EqualTo(TimeSpan.FromHours(2)));
    }
}
