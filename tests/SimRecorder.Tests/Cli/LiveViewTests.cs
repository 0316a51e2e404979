using System.Text;
using SimRecorder.Cli;

namespace SimRecorder.Tests;

internal sealed class LiveViewTests : ViewTest
{
    private const int SealBytes = 120;

    private static readonly string[] Queries =
    [
        "",
        "column=Weight&by=Mood",
        "column=Weight&where.Id=1,2&from=1",
        "column=+&where.Id=399",
        "view=histogram&column=Weight",
        "view=histogram&column=Weight&all=yes",
        "view=scatter&at=1",
        "view=scatter",
        "view=grid",
        "view=rows&start=last",
    ];

    [Test]
    public void Each_view_of_a_growing_file_is_that_of_the_file_opened_anew(
        [Values("own", "changes", "foreign", "gzip", "parts")] string kind
    )
    {
        var path = PathOf(kind == "gzip" ? "a.csv.gz" : "a.csv");
        var setup = kind == "changes" ? Birds.OnChange() : Birds;
        var options = new CsvWriteOptions { WriteSidecar = kind != "foreign" };
        var recorder = (kind == "parts" ? setup.WriteToParquetFolder(path) : setup.WriteToCsv(path, options)).Build();
        var viewers = Array.ConvertAll(Queries, _ => ViewerOf(path));
        for (var t = 0; t < 6; t++)
        {
            // A time may be read when only some of its rows are there. At the end, some birds leave.
            foreach (var half in Flock(t, t < 5 ? 400 : 300).Chunk(200))
            {
                recorder.RecordAll(t, half);
                recorder.Flush();
                AssertAsOpenedAnew(path, Queries, viewers);
            }
        }

        recorder.RecordAll(6, Flock(6, 300));
        recorder.Dispose();
        AssertAsOpenedAnew(path, Queries, viewers);
    }

    [Test]
    public void Each_view_of_a_running_experiment_is_that_of_its_folder_opened_anew([Values] bool onChange)
    {
        string[] queries = [.. Queries, "view=estimates&warmup=3", "view=runs"];
        RunStudy(replicates: 1, onChange);
        var viewers = Array.ConvertAll(queries, _ => ViewerOf(Study));
        foreach (var replicates in new[] { 1, 2, 3, 4 })
        {
            RunStudy(replicates, onChange, isPacked: replicates == 3);
            AssertAsOpenedAnew(Study, queries, viewers);
        }

        Experiment.Pack(Study);
        AssertAsOpenedAnew(Study, queries, viewers);
    }

    [TestCase("")]
    [TestCase("view=histogram")]
    [TestCase("view=grid")]
    [TestCase("view=rows&start=last")]
    [Platform(Exclude = "Win", Reason = "It lets nobody else write to a live file.")]
    public void An_update_reads_no_earlier_row(string query)
    {
        var path = PathOf("a.csv");
        using var recorder = Birds.OnChange().WriteToCsv(path).Build();
        for (var t = 0; t < 2000; t++)
            recorder.RecordAll(t, Flock(t, 20));
        recorder.Flush();
        var viewer = ViewerOf(path);
        var before = Chart(viewer, query).ToJsonString();
        using (var file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
        {
            file.Position = file.Length / 2;
            file.Write("damage,damage,damage"u8);
        }

        recorder.RecordAll(2000, Flock(2000, 20));
        recorder.Flush();
        Assert.That(Chart(viewer, query).ToJsonString(), Is.Not.EqualTo(before));
        Refused<InvalidDataException>(() => ViewerOf(path), "line");
    }

    [TestCase("column=Weight")]
    [TestCase("view=estimates")]
    public void An_update_reads_no_earlier_run(string query)
    {
        RunStudy(replicates: 1);
        var (viewer, earlier) = (ViewerOf(Study), Directory.GetFiles(Path.Combine(Study, "birds")));
        var before = Chart(viewer, query).ToJsonString();
        RunStudy(replicates: 2);
        foreach (var file in earlier)
        {
            // The footer stays, as the first file's gives the table its columns.
            var bytes = File.ReadAllBytes(file);
            var beforeFooter = bytes.Length - 8 - BitConverter.ToInt32(bytes.AsSpan(^8));
            bytes.AsSpan(4..(beforeFooter - SealBytes)).Clear();
            File.WriteAllBytes(file, bytes);
        }

        Assert.That(Chart(viewer, query).ToJsonString(), Is.Not.EqualTo(before));
        Assert.That((string?)Reply(ViewerOf(Study), query)["problem"], Does.Contain("damaged"));
    }

    [Test]
    public void Nothing_is_written_even_where_a_killed_run_has_left_work()
    {
        RunStudy(replicates: 1);
        var loose = Directory.GetFiles(Path.Combine(Study, "birds")).ToDictionary(file => file, File.ReadAllBytes);
        Experiment.Pack(Study);
        var rows = RunStudy(replicates: 2).Table("birds").RowCount;

        // A file that is yet to be moved, and others that a pack has made superfluous.
        var last = Directory.GetFiles(Path.Combine(Study, "birds"), "*-1.parquet")[0];
        File.Move(
            last,
            Path.Combine(Study, "_manifest", "finished", Path.GetFileNameWithoutExtension(last), "birds.rows")
        );
        foreach (var (file, bytes) in loose)
            File.WriteAllBytes(file, bytes);

        var before = Listing();
        var viewer = ViewerOf(Study);
        Assert.That((string?)Chart(viewer, "view=rows")["title"], Does.EndWith($"of {rows}"));
        Assert.That(Values(Chart(viewer, "view=estimates&where.Place=north"), "runs"), Is.EqualTo(new[] { 2, 2 }));
        Assert.That(Simrec("describe", Study).Code, Is.Zero);
        Assert.That(Listing(), Is.EqualTo(before));
    }

    [Test]
    public void Damage_that_a_chart_meets_is_no_news_that_would_have_it_asked_for_again()
    {
        var path = Recorded("a.parquet", people: 1000);
        var bytes = File.ReadAllBytes(path);
        bytes.AsSpan(4, 40).Clear();
        File.WriteAllBytes(path, bytes);
        var viewer = ViewerOf(path);
        var version = viewer.Version();
        Assert.That((string?)Reply(viewer)["problem"], Does.Contain("damaged"));
        Assert.That(viewer.Version(), Is.EqualTo(version));
    }

    [Test]
    public void Changes_without_their_key_are_refused_rather_than_taken_for_one_series()
    {
        Fly(Birds.OnChange().WriteToCsv(PathOf("a.csv")));
        var viewer = new Viewer(new(PathOf("a.csv")) { Columns = ["Timestep", "Weight"] });
        Assert.That((string?)Reply(viewer)["problem"], Does.Contain("'Id' has been left out"));
    }

    [Test]
    public void An_open_file_shows_who_has_left_and_leaves_out_its_last_time()
    {
        var recorder = Birds.OnChange().WriteToCsv(PathOf("a.csv")).Build();
        for (var t = 0; t < 3; t++)
            recorder.RecordAll(t, Flock(t, 5 - t));
        recorder.Flush();
        var viewer = ViewerOf(PathOf("a.csv"));
        Assert.That(Values(Chart(viewer, "column=+"), "mean"), Is.EqualTo(new[] { 5, 4 }));
        Assert.That(Notes(viewer), Does.Contain("its last time, 2, may lack rows"));

        recorder.Dispose();
        Assert.That(Values(Chart(viewer, "column=+"), "mean"), Is.EqualTo(new[] { 5, 4, 3 }));
        Assert.That(Notes(viewer), Is.Empty);
    }

    [Test]
    public void A_Parquet_file_that_is_still_open_says_so_and_appears_when_closed()
    {
        var path = PathOf("a.parquet");
        var recorder = Birds.WriteToParquet(path).Build();
        recorder.RecordAll(1, Flock(1));
        AssertFails(Simrec("head", path), 1, "is still open");
        var viewer = ViewerOf(path);
        Assert.That((string?)Reply(viewer)["problem"], Does.Contain("is still open"));
        recorder.Dispose();
        Eventually(() => Reply(viewer)["chart"] is not null);
        Assert.That(Notes(viewer), Is.Empty);

        using var again = Birds.WriteToParquet(path).Build();
        Assert.That(Notes(viewer), Does.Contain("still open").And.Contain("the old one"));
    }

    [Test]
    public void What_is_replaced_or_deleted_says_so([Values("a.csv", "a.parquet")] string name)
    {
        var viewer = ViewerOf(Recorded(name, steps: 4));
        Assert.That(Values(Chart(viewer), "time"), Has.Length.EqualTo(4));
        Recorded(name, people: 9, steps: 2);
        Assert.That(Values(Chart(viewer), "count"), Is.EqualTo(new[] { 9, 9 }));
        Assert.That(Notes(viewer), Does.Contain("was replaced"));

        File.Delete(PathOf(name));
        Assert.That((string?)Reply(viewer)["problem"], Does.Contain("has been deleted"));
        Recorded(name, steps: 1);
        Eventually(() => Reply(viewer)["chart"] is not null);
    }

    [Test]
    public void An_experiment_that_is_run_anew_in_its_folder_is_not_mixed_with_the_old()
    {
        RunStudy(replicates: 2);
        var viewer = ViewerOf(Study);
        Chart(viewer);
        Directory.Delete(Study, recursive: true);
        RunStudy(replicates: 2, onChange: true);
        AssertAsOpenedAnew(Study, [""], [viewer]);
        Assert.That(Notes(viewer), Does.Contain("was replaced"));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public async Task A_recorder_can_start_while_the_tool_reads_its_file()
    {
        var path = Recorded("a.csv", people: 1000, steps: 100);

        // Nobody takes its output, so it waits with the file open.
        using var reader = Start("convert", path, "-");
        await reader.StandardOutput.ReadLineAsync();
        await reader.StandardOutput.ReadLineAsync();
        try
        {
            Assert.That(CsvRecording.Open(Recorded("a.csv")).RowCount, Is.EqualTo(12));
        }
        finally
        {
            reader.Kill();
        }
    }

    // Sums in another order may differ in their last digits.
    private static void AssertAsOpenedAnew(string path, string[] queries, Viewer[] viewers)
    {
        var anew = ViewerOf(path);
        foreach (var (query, viewer) in queries.Zip(viewers))
        {
            Assert.That(Rounded(viewer, query), Is.EqualTo(Rounded(anew, query)), query);
            Assert.That((string?)Reply(viewer, query)["code"], Is.EqualTo((string?)Reply(anew, query)["code"]), query);
        }

        static IEnumerable<string> Rounded(Viewer viewer, string query)
        {
            var (csv, problem) = viewer.Numbers(SettingsOf(query));
            Assert.That(problem, Is.Null, query);
            var lines = Encoding.UTF8.GetString(csv!).Split('\n');
            string Round(string cell) => double.TryParse(cell, null, out var number) ? $"{number:F9}" : cell;
            return lines.Select(line => string.Join(',', line.Split(',').Select(Round))).Order();
        }
    }
}
