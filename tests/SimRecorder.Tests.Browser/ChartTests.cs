using Microsoft.Playwright;

namespace SimRecorder.Tests.Browser;

/// <summary>Holds what is drawn to what the libraries' other calls give.</summary>
[Explicit("Needs Chromium.")]
[Category("OutsidePrograms")]
internal sealed class ChartTests : PageTest
{
    private const string Lines = "data.filter(trace => !trace.fill)";

    [Test]
    public async Task Over_time_it_draws_counts_means_bands_and_chosen_agents()
    {
        var data = await ViewWalkers();
        await Assertions.Expect(Page.Locator("#columns button")).ToHaveCountAsync(6);
        Assert.That(await Drawn<string[]>("data.map(trace => trace.name)"), Is.EqualTo(new[] { "Calm", "Cross" }));
        Assert.That(await Drawn<double[]>("data[1].y"), Is.EqualTo(Enumerable.Range(1, 30)));

        await Choose("Column", "Energy");
        await Choose("Split by", "Mood");
        var cross = data.Where<Mood>("Mood", mood => mood == Mood.Cross)
            .Aggregate(a => a.GroupBy("Timestep").Mean("Energy").Min("Energy").Max("Energy"));
        var outline = cross.Column<double>("Max_Energy").Concat(cross.Column<double>("Min_Energy").Reverse());
        Assert.That(
            await Drawn<double[]>($"{Lines}[1].y"),
            Is.EqualTo(cross.Column<double>("Mean_Energy")).Within(1e-12)
        );
        Assert.That(await Drawn<double[]>("data[1].y.slice(0, -1)"), Is.EqualTo(outline));

        await Choose("Split by", "(nothing)");
        await Type("Id", "3, 7");
        Assert.That(
            await Drawn<double[]>("data[1].y"),
            Is.EqualTo(data.WhereBetween("Id", 7, 7).Column<double>("Energy"))
        );
    }

    [Test]
    public async Task Hovering_gives_values_and_dragging_zooms_until_a_double_click()
    {
        await ViewWalkers();
        var plot = (await Page.Locator(".nsewdrag").BoundingBoxAsync())!;
        (float X, float Y) At(double time) =>
            (plot.X + (float)(plot.Width * (time - 1) / 29), plot.Y + (plot.Height / 2));
        await Page.Mouse.MoveAsync(At(10).X, At(10).Y, new() { Steps = 3 });
        await Assertions.Expect(Page.Locator(".hoverlayer")).ToContainTextAsync("Calm : 30");

        await Page.Mouse.MoveAsync(At(9.5).X, At(9.5).Y);
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(At(14.5).X, At(14.5).Y, new() { Steps = 5 });
        await Do(() => Page.Mouse.UpAsync());
        Assert.That(await Drawn<double[]>("data[0].x"), Is.EqualTo(new[] { 10, 11, 12, 13, 14 }));

        await Task.Delay(400); // Or Plotly takes the drag for the first click.
        await Do(() => Page.Mouse.DblClickAsync(At(20).X, At(20).Y, new() { Delay = 20 }));
        Assert.That(await Drawn<double[]>("data[0].x"), Has.Length.EqualTo(30));
        await Do(() => Page.GoBackAsync());
        Assert.That(await Drawn<double[]>("layout.xaxis.range"), Is.EqualTo(new[] { 9.5, 14.5 }).Within(0.1));
    }

    [Test]
    public async Task Changes_are_drawn_as_steps()
    {
        var now = DateTime.UnixEpoch;
        using (var recorder = Recorder.For<Pace>().WithTime(() => now).OnChange().WriteToCsv(PathOf("a.csv")).Build())
        {
            foreach (var (hours, speed) in new[] { (0, 1), (2, 4), (3, 4), (7, 2), (9, 2) })
            {
                now = DateTime.UnixEpoch.AddHours(hours);
                recorder.Record(new Pace(speed, 0));
            }
        }

        await View(PathOf("a.csv"));
        Assert.That(
            await Drawn<string>("data[0].x.map(time => time.slice(11, 13)).join()"),
            Is.EqualTo("00,02,02,07,07,09,09,09")
        );
        Assert.That(await Drawn<double[]>("data[0].y"), Is.EqualTo(new[] { 1, 1, 4, 4, 2, 2, 2, 2 }));
        await Type("From", "1970-01-01 05:00");
        Assert.That(await Drawn<double[]>("data[0].y.slice(0, 3)"), Is.EqualTo(new[] { 4, 4, 2 }));
    }

    [Test]
    public async Task A_line_breaks_where_it_has_no_values()
    {
        var rows = Enumerable.Range(0, 12).Select(t => $"{t},{(t is 8 or 9 ? "" : t)}");
        await File.WriteAllLinesAsync(PathOf("a.csv"), rows.Prepend("t,wolves"));
        await View(PathOf("a.csv"));
        Assert.That(await Drawn<string>("data[0].y.slice(6).join()"), Is.EqualTo("6,7,,10,11"));
    }

    [Test]
    public async Task The_keyboard_alone_reaches_a_scatter_and_a_histogram_at_any_time()
    {
        var data = await ViewWalkers();
        await PressTabUntil("textContent === 'Scatter'");
        await Do(() => Page.Keyboard.PressAsync("Enter"));
        await PressTabUntil("type === 'range'");
        await Do(() => Page.Keyboard.PressAsync("ArrowLeft"));
        await Do(() => Page.Keyboard.PressAsync("ArrowLeft"));
        var walkers = data.At(28);
        var calm = walkers.Where<Mood>("Mood", mood => mood == Mood.Calm);
        Assert.That(
            await Drawn<double[][]>("[data[0].x, data[0].y]"),
            Is.EqualTo(new[] { calm.Column<double>("X"), calm.Column<double>("Y") })
        );

        await PressTabUntil("textContent === 'Histogram'");
        await Do(() => Page.Keyboard.PressAsync("Enter"));
        var (middles, width) = (await Drawn<double[]>("data[0].x"), await Drawn<double>("data[0].width"));
        var counts = middles.Select(middle =>
            walkers.Column<double>("Energy").Count(energy => Math.Abs(energy - middle) < width / 2)
        );
        Assert.That(await Drawn<double[]>("data[0].y"), Is.EqualTo(counts));
        Assert.That(counts.Sum(), Is.EqualTo(40));
    }

    [Test]
    public async Task A_grid_is_a_heat_map_with_its_first_row_on_top()
    {
        using (
            var snow = Recorder.ForGrid<double>("Snow").WithTimestep().OnChange().WriteToCsv(PathOf("a.csv")).Build()
        )
        {
            snow.RecordAll(0, [1, 2, 3, 4, 5, 6], width: 3);
            snow.RecordAll(1, [1, 2, 0.1, 4, 5, 6], width: 3);
        }

        await View(PathOf("a.csv"));
        Assert.That(await Drawn<string>("JSON.stringify(data[0].z)"), Is.EqualTo("[[1,2,0.1],[4,5,6]]"));
        Assert.That(await Drawn<double[]>("layout.yaxis.range"), Is.Ordered.Descending);
        await Do(() => Control("Timestep").PressAsync("Home"));
        Assert.That(await Drawn<double[]>("data[0].z[0]"), Is.EqualTo(new[] { 1, 2, 3 }));
    }

    [Test]
    public async Task An_experiment_has_bands_filters_and_estimates_after_a_warm_up()
    {
        var result = Walkers.Study(PathOf("study"), replicates: 5);
        await View(PathOf("study"), "column=Energy");
        Assert.That(
            await Drawn<string[]>($"{Lines}.map(trace => trace.name)"),
            Is.EqualTo(new[] { "Speed = 1", "Speed = 2" })
        );
        var byTime = result.Outcomes("walkers", a => a.GroupBy("Timestep").Mean("Energy")).Estimate();
        await Choose("Speed", "2");
        Assert.That(
            await Drawn<double[]>($"{Lines}[0].y"),
            Is.EqualTo(byTime.WhereBetween("Speed", 2, 2).Column<double>("Mean")).Within(1e-12)
        );

        await Choose("Speed", "(all)");
        await Tab("Estimates");
        await Type("Warm-up until", "10");
        var estimates = result.Outcomes("walkers", a => a.After(10).Mean("Energy")).Estimate();
        Assert.That(await Drawn<double[]>("data[0].y"), Is.EqualTo(estimates.Column<double>("Mean")));
        Assert.That(
            await Drawn<double[]>("data[0].y.map((mean, i) => mean + data[0].error_y.array[i])"),
            Is.EqualTo(estimates.Column<double>("High")).Within(1e-12)
        );
    }

    [Test]
    public async Task Rows_are_paged_and_a_bookmark_comes_back()
    {
        var data = await ViewWalkers();
        await Tab("Rows");
        await Do(() => Page.GetByRole(AriaRole.Button, new() { Name = "Next" }).ClickAsync());
        await Page.ReloadAsync();
        await Assertions.Expect(Page.Locator("caption")).ToHaveTextAsync("Rows 51 to 100 of 1,200");
        var energies = await Page.Locator("tbody td:last-child").AllTextContentsAsync();
        Assert.That(
            energies.Select(text => double.Parse(text, null)),
            Is.EqualTo(data.Column<double>("Energy")[50..100])
        );
    }

    [Test]
    public async Task A_chart_saves_as_a_picture_and_its_numbers_as_CSV()
    {
        var data = await ViewWalkers("column=Energy");
        Assert.That((await File.ReadAllBytesAsync(await Save("PNG")))[1..4], Is.EqualTo("PNG"u8.ToArray()));
        Assert.That(await File.ReadAllTextAsync(await Save("SVG")), Does.StartWith("<svg").And.Contain("Timestep"));
        var saved = CsvRecording.Open(await Save("CSV"));
        Assert.That(
            saved.Column<double>("Max_Energy"),
            Is.EqualTo(data.Aggregate(a => a.GroupBy("Timestep").Max("Energy")).Column<double>("Max_Energy"))
        );
        await Assertions.Expect(Page.Locator("#code")).ToContainTextAsync(".OverTime(\"Energy\")");
    }

    [Test]
    public async Task It_follows_the_systems_light_or_dark_until_the_button_is_pressed()
    {
        const string Paper = "document.getElementById('chart').layout.paper_bgcolor";
        await ViewWalkers();
        Assert.That(await Drawn<string>("layout.paper_bgcolor"), Is.EqualTo("#ffffff"));
        await Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await Until($"{Paper} === '#15181d'");
        await Page.GetByRole(AriaRole.Button, new() { Name = "Light or dark" }).ClickAsync();
        await Until($"{Paper} === '#ffffff'");
    }

    [Test]
    public async Task Names_and_values_stay_text()
    {
        const string Name = "<a href=x>a</a>&amp;%{y}";
        const string Value = "<img src=x onerror=alert(1)>";
        var rows = Enumerable.Range(0, 8).Select(i => $"{i / 4},{i % 2},{i % 4 / 2},{Value}{i % 2},{i}");
        await File.WriteAllLinesAsync(PathOf("<b>.csv"), rows.Prepend($"t,x,y,state,{Name}"));
        await View(PathOf("<b>.csv"), "view=rows");
        await Assertions.Expect(Page.Locator("tbody td").Nth(3)).ToHaveTextAsync(Value + "0");

        var name = Uri.EscapeDataString(Name);
        string[] views =
        [
            $"view=time&column={name}&by=state",
            $"view=histogram&column={name}&by=state",
            $"view=scatter&y={name}",
            $"view=grid&y={name}&column=state",
        ];
        foreach (var view in views)
        {
            await Show(view);
            await Assertions.Expect(Page.Locator(".legendtext").First).ToHaveTextAsync(Value + "0");
            await Assertions
                .Expect(Page.Locator(".xtitle, .ytitle").Filter(new() { HasText = Name }))
                .ToHaveCountAsync(1);
            await Assertions.Expect(Page.Locator("img, b, svg a")).ToHaveCountAsync(0);
        }

        await Show(views[2]);
        await Page.Locator(".point").First.HoverAsync(new() { Force = true });
        await Assertions.Expect(Page.Locator(".hoverlayer")).ToContainTextAsync(Name);
    }

    private async Task<Recording> ViewWalkers(string settings = "")
    {
        Walkers.Walk(Walkers.Setup.WriteToParquet(PathOf("a.parquet")), new Random(1));
        await View(PathOf("a.parquet"), settings);
        return ParquetRecording.Open(PathOf("a.parquet"));
    }

    private async Task PressTabUntil(string condition)
    {
        for (var presses = 0; !await Page.EvaluateAsync<bool>($"document.activeElement.{condition}"); presses++)
        {
            Assert.That(presses, Is.LessThan(60), condition);
            await Page.Keyboard.PressAsync("Tab");
        }
    }

    private async Task<string> Save(string format)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => Page.GetByText($"Save {format}").ClickAsync());
        Assert.That(download.SuggestedFilename, Is.EqualTo($"a-time.{format.ToLowerInvariant()}"));
        return await download.PathAsync();
    }
}
