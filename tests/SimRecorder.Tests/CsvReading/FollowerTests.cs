using System.Text;
using CsCheck;

namespace SimRecorder.Tests;

internal sealed class FollowerTests : FileTest
{
    private string Path => PathOf("run.csv");

    [Test]
    public void Our_file_cut_anywhere_gives_its_whole_rows_so_far() => ForAll(Gen.Int, 10, seed =>
        {
            var random = new Random(seed);
            using (var recorder = Recorder.For<Box<string>>().WithTimestep().WriteToCsv(Path).Build())
            {
                var sidecar = File.ReadAllText(Sidecar.PathFor(Path));
                for (var t = 0; t < 60; t++)
                    recorder.Record(t, new(new string(random.GetItems<char>("a,\"\né", random.Next(6)))));
                recorder.Dispose();
                File.WriteAllText(Sidecar.PathFor(Path), sidecar);
            }

            FollowPieces(File.ReadAllBytes(Path), from: 20, random, (follower, _) =>
                Assert.That(new Recording(follower.Now.Table).Lines(), Is.EqualTo(CsvRecording.Open(Path).Lines()))
            );
        });

    [Test]
    public void Another_programs_file_cut_anywhere_gives_its_whole_lines_so_far(
        [Values(",", ";", "   ")] string separator,
        [Values("\n", "\r\n")] string lineEnd
    )
    {
        var lines = Enumerable.Range(0, 1200).Select(t => t % 50 == 7 ? "# restarted" : $"{t}{separator}{t}.25");
        var text = Encoding.UTF8.GetBytes(
            string.Concat(lines.Prepend($"t{separator}x").Select(line => line + lineEnd))
        );
        var growths = new List<Growth>();
        FollowPieces(text, from: text.Length - 1500, new Random(1), (follower, growth) =>
        {
            var now = File.ReadAllText(Path);
            File.WriteAllText(PathOf("whole.csv"), now[..(now.LastIndexOf('\n') + 1)]);
            Assert.That(
                new Recording(follower.Now.Table).Lines(),
                Is.EqualTo(CsvRecording.Open(PathOf("whole.csv")).Lines())
            );
            Assert.That(follower.LeavesOutOpenLine, Is.EqualTo(!now.EndsWith('\n')));
            growths.Add(growth);
        });
        Assert.That(growths.Skip(1), Is.Not.Empty.And.All.EqualTo(Growth.Added));
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "It lets nobody else write to a live file.")]
    public void Only_new_bytes_are_read([Values] bool hasSidecar)
    {
        using var recorder = Person.Setup.WriteToCsv(Path, new CsvWriteOptions { WriteSidecar = hasSidecar }).Build();
        recorder.RecordAll(1, Person.Crowd(50_000));
        recorder.Flush();
        var follower = new CsvFollower(Path, new CsvReadOptions());

        // Anything that read the middle would now fail, or count other rows.
        using (var file = new FileStream(Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
        {
            file.Position = file.Length / 2;
            file.Write("\"\n\n"u8);
        }

        recorder.RecordAll(2, Person.Crowd(2));
        recorder.Flush();
        Assert.That(follower.Update(), Is.EqualTo(Growth.Added));
        Assert.That(
            new Recording(LaterRows.Of(follower.Now.Table, 50_000)).Lines(),
            Is.EqualTo(new[] { "2|0|0", "2|1|1" })
        );
    }

    [TestCase("2000,0.5", "t: long, x: double")]
    [TestCase("2000,", "t: long, x: long?")]
    [TestCase("2000,none left", "t: long, x: string")]
    public void A_cell_that_changes_a_type_has_the_file_read_again(string line, string schema)
    {
        File.WriteAllLines(Path, Enumerable.Range(0, 2000).Select(t => $"{t},{t}").Prepend("t,x"));
        var follower = new CsvFollower(Path, new CsvReadOptions());
        File.AppendAllLines(Path, [line]);
        Assert.That(follower.Update(), Is.EqualTo(Growth.Reread));
        Assert.That((follower.Now.Table.Schema.ToString(), follower.Now.Table.RowCount), Is.EqualTo((schema, 2001)));
    }

    [Test]
    public void A_faulty_new_line_is_named_by_its_place_in_the_whole_file()
    {
        File.WriteAllLines(Path, Enumerable.Range(0, 2000).Select(t => $"{t},{t}").Prepend("t,x"));
        var follower = new CsvFollower(Path, new CsvReadOptions());
        File.AppendAllLines(Path, ["1,2", "1,2,3"]);
        Refused<InvalidDataException>(() => follower.Update(), "line 2003");
    }

    [Test]
    public void A_last_line_without_its_end_is_a_row_until_the_file_is_seen_to_grow()
    {
        File.WriteAllText(Path, "t,x\n1,5\n2,6");
        var follower = new CsvFollower(Path, new CsvReadOptions());
        Assert.That(new Recording(follower.Now.Table).Lines(), Is.EqualTo(new[] { "1|5", "2|6" }));
        File.AppendAllText(Path, "7\n3,8");
        follower.Update();
        Assert.That(new Recording(follower.Now.Table).Lines(), Is.EqualTo(new[] { "1|5", "2|67" }));
    }

    [Test]
    public void Closing_and_replacing_are_told_apart()
    {
        var recorder = Person.Setup.WriteToCsv(Path).Build();
        recorder.RecordAll(1, Person.Crowd(3));
        recorder.Flush();
        var follower = new CsvFollower(Path, new CsvReadOptions());
        Assert.That((follower.Update(), follower.Now.Table.IsComplete), Is.EqualTo((Growth.None, false)));
        recorder.Dispose();
        Assert.That((follower.Update(), follower.Now.Table.IsComplete), Is.EqualTo((Growth.Added, true)));

        using (var again = Person.Setup.WriteToCsv(Path).Build())
            again.RecordAll(7, Person.Crowd(9));
        Assert.That((follower.Update(), follower.Now.Table.RowCount), Is.EqualTo((Growth.Replaced, 9)));
    }

    private void FollowPieces(byte[] text, int from, Random random, Action<CsvFollower, Growth> check)
    {
        File.WriteAllBytes(Path, text[..from]);
        var follower = new CsvFollower(Path, new CsvReadOptions());
        while (from < text.Length)
        {
            var (before, end) = (follower.Now.Table.RowCount, Math.Min(text.Length, from + random.Next(1, 90)));
            File.AppendAllBytes(Path, text[from..end]);
            from = end;
            var growth = follower.Update();
            check(follower, growth);
            var all = new Recording(follower.Now.Table).Lines();
            Assert.That(
                new Recording(LaterRows.Of(follower.Now.Table, before)).Lines(),
                Is.EqualTo(all.Skip((int)before))
            );
        }
    }
}
