using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace SimRecorder.Tests;

internal sealed class ViewerTests : ViewTest
{
    private static readonly string[] Tabs = ["time", "histogram", "scatter", "grid", "rows"];

    [TestCase("Step,AgentID,Wealth\n0,1,1\n0,2,3\n1,1,0\n1,2,4\n", "Wealth: mean, and least to greatest", "Step")]
    [TestCase("RunId,iteration,Step,N,Gini\n0,0,0,5,0.1\n1,1,0,5,0.2\n", "Gini: mean, and least to greatest", "Step")]
    [TestCase("[run number],growth,[step],count fish\n1,0.2,0,100\n1,0.2,1,110\n", "count fish", "[step]")]
    [TestCase("tick,who,age,state\n0,1,30,ill\n0,2,40,well\n", "Count by state", "tick")]
    [TestCase("# made by md\n0.0  1.5\n0.5  2.5\n1.0  2.0\n", "Column2", "Column1")]
    [TestCase("level,when\n4.5,2024-01-01\n4.1,2024-01-02\n", "level", "when")]
    [TestCase("Step,T,P\n0,300,1\n1,310,2\n", "T", "Step")]
    [TestCase(
        "time,id,type\n1,1,a\n1,2,b\n1,3,c\n1,4,d\n1,5,e\n1,6,f\n1,7,g\n1,8,h\n1,9,i\n",
        "Number of rows",
        "time"
    )]
    [TestCase(",Gini\n0,0.1\n1,0.3\n", "Gini", "Column1")]
    [TestCase("id,height\n1,1.7\n2,1.8\n", "height", "height")]
    [TestCase("x,y,kind\n0.3,0.1,a\n0.2,0.9,b\n", "y against x", "x")]
    [TestCase("step,row,col,snow\n0,0,0,1\n0,0,1,2\n", "snow at step 0", "col")]
    public void The_first_screen_of_a_file_without_roles_is_a_sensible_chart(string text, string title, string across)
    {
        var chart = Chart(ViewerOf(Written("a.csv", text)));
        Assert.That(((string?)chart["title"], (string?)chart["x"]!["title"]), Is.EqualTo((title, across)));
    }

    [Test]
    public void A_guess_is_named_and_can_be_corrected()
    {
        var path = Written("a.csv", "day,id,hour,x\n1,1,5,10\n1,2,6,20\n");
        Assert.That(Notes(ViewerOf(path)), Does.Contain("'day' is taken").And.Contain("'id'"));
        Assert.That(Values(Chart(ViewerOf(path), "time=hour&column=x"), "time"), Is.EqualTo(new[] { 5, 6 }));
        Assert.That(Notes(new Cli.Viewer(new(path) { Time = "HOUR" })), Does.Not.Contain("guess"));
        AssertFails(Simrec("view", path, "--keys", "di"), 1, "The nearest is 'id'");
    }

    [TestCase("a,b\n")]
    [TestCase("t,x\n1,2\n")]
    [TestCase("name\nAda\nBob\n")]
    [TestCase("t,x,y\n1,NaN,\n2,Infinity,\n,3,\n")]
    [TestCase("t,Count,Bin_Count,Until,Mean_Count\n1,2,3,4,5\n1,3,4,5,6\n")]
    [TestCase("t,wait,isLate,clock\nPT1S,PT5M,true,08:00:00\nPT2S,PT7M,false,09:30:00\n")]
    [TestCase("t,x,y\n1,-1e308,5e-324\n2,1e308,0\n")]
    public void Each_view_of_an_odd_table_gives_a_chart_or_says_what_it_needs(string text)
    {
        var viewer = ViewerOf(Written("a.csv", text));
        var names = text.Split('\n')[0].Split(',');
        var queries =
            from tab in Tabs
            from name in names
            from more in new[]
            {
                "",
                "&rows=changes",
                "&all=no",
                $"&by={name}",
                $"&time={name}",
                $"&x={name}&colour={name}",
            }
            select $"view={tab}&column={name}{more}";
        var problems = queries.Select(query => $"{(string?)Reply(viewer, query)["problem"] ?? "Drawn."} ({query})");
        Assert.That(
            problems,
            Has.All.Match("Drawn|Choose|needs|is the time|no point in time|out of order|too far apart")
        );
    }

    [Test]
    public void Chosen_agents_get_a_line_each()
    {
        Fly(Birds.WriteToCsv(PathOf("a.csv")), steps: 4);
        var chart = Chart(ViewerOf(PathOf("a.csv")), "column=Weight&where.Id=4,0");
        Assert.That(
            chart["series"]!.AsArray().Select(series => (string?)series!["name"]),
            Is.EqualTo(new[] { "Id = 0", "Id = 4" })
        );
        Assert.That(Values(chart, "mean", series: 1), Is.EqualTo(new[] { 2, 2, 2.5, 2.5 }));
    }

    [Test]
    public void Any_column_can_be_filtered_and_a_filter_that_is_not_used_says_so()
    {
        Fly(Birds.WriteToCsv(PathOf("a.csv")), steps: 2);
        Fly(Birds.OnChange().WriteToCsv(PathOf("b.csv")));
        var viewer = ViewerOf(PathOf("a.csv"));
        Assert.That(
            Values(Chart(viewer, "column=Weight&where.Mood=Calm&where.Id=2..&each=no"), "mean"),
            Is.EqualTo(new[] { 1.5, 5.0 / 3 })
        );
        Assert.That(Notes(viewer, "where.Wings=2"), Does.Contain("'Wings' is not used"));
        Assert.That(Notes(viewer, "where.Id=99"), Does.Contain("nothing to draw"));
        Assert.That(Notes(viewer, "view=scatter&at=0.5"), Does.Contain("'0.5' is not on offer"));
        Assert.That(Notes(ViewerOf(PathOf("b.csv")), "where.Mood=Cross"), Does.Contain("changes are filtered by key"));
    }

    [Test]
    public void Colours_and_scales_stay_as_the_slider_moves()
    {
        var viewer = ViewerOf(
            Written("a.csv", "step,x,y,state,heat\n0,0,0,S,9\n0,1,0,S,5\n1,0,0,I,0.1\n1,1,0,R,0.2\n")
        );
        foreach (var time in new[] { 0, 1 })
        {
            Assert.That(
                Chart(viewer, $"column=state&at={time}")["value"]!["names"]!.ToJsonString(),
                Is.EqualTo("""["I","R","S"]""")
            );
            Assert.That(Chart(viewer, $"view=scatter&at={time}")["series"]![2]!["name"]!.ToString(), Is.EqualTo("S"));
            Assert.That(
                Chart(viewer, $"column=heat&at={time}")["value"]!["range"]!.ToJsonString(),
                Is.EqualTo("[0.1,9]")
            );
        }

        Assert.That(Chart(viewer, "column=heat&hold=no")["value"]!["range"], Is.Null);
    }

    [Test]
    public void What_would_mislead_is_named()
    {
        var stray = string.Concat(Enumerable.Range(0, 200).Select(t => $"{t},{(t == 150 ? "oops" : t)}\n"));
        var viewer = ViewerOf(Written("a.csv", "t,v\n" + stray));
        Assert.That(Notes(viewer), Does.Contain("'oops' on line 152"));
        Assert.That((string?)Reply(viewer, "column=v")["problem"], Does.Contain("because of 'oops'"));
        Assert.That(
            Notes(ViewerOf(Written("b.csv", "time,id,v\n0.1,1,0\n0.4,2,100\n0.9,1,0\n"))),
            Does.Contain("joins rows of any 'id'")
        );
        Assert.That(
            Notes(ViewerOf(Written("c.csv", "run,density,step,v\n1,5,0,1\n2,9,0,7\n"))),
            Does.Contain("whatever their 'density'")
        );
    }

    [Test]
    public void A_mistyped_setting_keeps_its_control()
    {
        Fly(Birds.WriteToCsv(PathOf("a.csv")));
        var viewer = ViewerOf(PathOf("a.csv"));
        foreach (
            var (name, problem) in new[]
            {
                ("where.Id", "such as 1, 2, 5"),
                ("from", "Type a number"),
                ("keys", "no column"),
            }
        )
        {
            var reply = Reply(viewer, $"{name}=oops");
            Assert.That((string?)reply["problem"], Does.Contain(problem));
            Assert.That(reply["controls"]!.AsArray().Select(control => (string?)control!["name"]), Does.Contain(name));
        }

        Assert.That(Notes(viewer, "column=Gone"), Does.Contain("'Gone' is not on offer"));
    }

    [Test]
    public void A_histogram_of_changes_at_all_times_counts_how_long_they_hold()
    {
        var viewer = ViewerOf(Written("a.csv", "t,queue\n0,0\n1,3\n2,0\n10,0\n"));
        var chart = Chart(viewer, "view=histogram&rows=changes");
        Assert.That((Values(chart, "x"), Values(chart, "y")), Is.EqualTo((new[] { 0, 3 }, new[] { 9, 1 })));
    }

    [Test]
    public void A_grid_of_changes_shows_every_cell_as_it_stood()
    {
        using (var snow = Recorder.ForGrid<int>("Snow").WithTimestep().OnChange().WriteToCsv(PathOf("a.csv")).Build())
        {
            snow.RecordAll(0, [1, 2, 3, 4, 5, 6], width: 3);
            snow.RecordAll(5, [1, 2, 3, 4, 5, 9], width: 3);
        }

        var viewer = ViewerOf(PathOf("a.csv"));
        Assert.That(Cells(Chart(viewer)), Is.EqualTo(new[] { 1, 2, 3, 4, 5, 9 }));
        Assert.That(Cells(Chart(viewer, "at=4")), Is.EqualTo(new[] { 1, 2, 3, 4, 5, 6 }));
    }

    [Test]
    public void Large_tables_give_small_replies_that_keep_their_peaks()
    {
        var random = new Random(1);
        double[] depths =
        [
            .. Enumerable.Range(0, 546 * 546).Select(cell => cell == 12_345 ? 99 : -random.NextDouble() / 1e5),
        ];
        using (var snow = Recorder.ForGrid<double>("Snow").WithTimestep().WriteToParquet(PathOf("a.parquet")).Build())
            snow.RecordAll(0, depths, width: 546);
        Recording
            .From(
                depths.Select(
                    (depth, t) =>
                        new
                        {
                            Time = t / 7.0,
                            Id = t % 100,
                            Depth = depth,
                        }
                )
            )
            .WriteToParquet(PathOf("b.parquet"));
        var (grid, series) = (ViewerOf(PathOf("a.parquet")), ViewerOf(PathOf("b.parquet")));

        Assert.That(Cells(Chart(grid)), Has.Length.EqualTo(273 * 273).And.Contains(99));
        Assert.That(Notes(grid), Does.Contain("up to 4 rows, and shows the greatest"));
        Assert.That(Cells(Chart(grid, "view=scatter&y=Snow")).Where(double.IsFinite).Sum(), Is.EqualTo(depths.Length));
        Assert.That(Values(Chart(series), "max").Max(), Is.EqualTo(99));
        Assert.That(Values(Chart(series, "by=Id&rows=changes"), "max", series: 45).Max(), Is.EqualTo(99));
        Assert.That(grid.Chart(SettingsOf("")), Has.Length.InRange(700_000, 1_000_000));
    }

    [Test]
    public void Wide_tables_and_long_texts_fit_in_a_reply()
    {
        var names = Enumerable.Range(0, 9000).Select(i => $"{i}{new string('n', 100)}").ToList();
        var row = string.Join(',', names.Select((_, i) => i < 40 ? new string('\u0001', 2000) : "1"));
        var viewer = new Cli.Viewer(
            new(Written("a.csv", string.Join('\n', Enumerable.Repeat(row, 60).Prepend(string.Join(',', names)))))
        );
        Assert.That(Chart(viewer, "view=rows")["rows"]!.AsArray(), Has.Count.EqualTo(50));
        Assert.That(viewer.Source(SettingsOf("")), Has.Length.LessThan(1_000_000));
        Assert.That(Notes(viewer, "view=rows"), Does.Contain("--columns").And.Contain("Up to 40 of the 9,000"));
    }

    [Test]
    public void An_experiment_has_a_band_per_set_filters_and_estimates()
    {
        var result = RunStudy(replicates: 4);
        var viewer = ViewerOf(Study);
        Assert.That(Chart(viewer, "column=Weight")["series"]!.AsArray(), Has.Count.EqualTo(3));
        Assert.That(
            Values(Chart(viewer, "column=Weight&where.Size=1"), "count"),
            Has.Length.EqualTo(30).And.All.EqualTo(4)
        );
        Assert.That(Notes(viewer, "sets=no"), Does.Contain("differ in 'Size', 'Place' are pooled"));

        var expected = result
            .Outcomes("birds", a => a.After(10).Max("Weight"))
            .Estimate()
            .Where<string>("Place", place => place == "north");
        var chart = Chart(viewer, "view=estimates&outcome=Max&warmup=10&where.Place=north");
        Assert.That(Values(chart, "x"), Is.EqualTo(new[] { 1, 2 }));
        Assert.That(Values(chart, "low"), Is.EqualTo(expected.Column<double>("Low")));
    }

    [Test]
    public void A_suggested_warm_up_says_when_the_runs_are_too_short([Values] bool drifts)
    {
        Experiment
            .Over([0, drifts ? 1 : 0.001])
            .WithReplicates(2)
            .WithProgress(TextWriter.Null)
            .Run(PathOf("study"), run =>
                Recording
                    .From([
                        .. Enumerable
                            .Range(0, 1000)
                            .Select(time => new
                            {
                                Time = time,
                                Level = run.Random.NextDouble() + (time * Math.Floor(run.Parameters)),
                            }),
                    ])
                    .WithRoles("Time")
                    .WriteTo(run.Table("levels"))
            );
        const string address = "view=estimates&column=Level&warmup=auto";
        var viewer = ViewerOf(PathOf("study"));
        Assert.That(
            ((string)Chart(viewer, address)["title"]!).Contains("too short", StringComparison.Ordinal),
            Is.EqualTo(drifts)
        );
        Assert.That(
            Notes(viewer, address).Contains("too short in 1 of 2", StringComparison.Ordinal),
            Is.EqualTo(drifts)
        );
    }

    private static double[] Cells(JsonNode chart) =>
        [.. MemoryMarshal.Cast<byte, double>(Convert.FromBase64String((string)chart["doubles"]!).AsSpan())];
}
