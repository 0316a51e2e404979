using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace SimRecorder.Tests.Browser;

[Explicit("Needs Chromium.")]
[Category("OutsidePrograms")]
internal sealed class LiveTests : PageTest
{
    private const string Data = "document.getElementById('chart').data";

    [Test]
    public async Task It_follows_a_recorder_and_keeps_what_is_being_typed()
    {
        var random = new Random(1);
        await using var recorder = Walkers.Setup.WriteToCsv(PathOf("a.csv")).Build();
        await View(PathOf("a.csv"), "column=Energy&band=none");
        await Expect(Page.Locator("#notes")).ToContainTextAsync("not closed");
        await Control("Id").PressSequentiallyAsync("1, ");

        // A step is drawn once the next has begun.
        recorder.RecordAll(1, Walkers.At(1, random));
        for (var t = 1; t <= 3; t++)
        {
            recorder.RecordAll(t + 1, Walkers.At(t + 1, random));
            await Until($"{Data}[0]?.x.length === {t}");
        }

        var means = CsvRecording.Open(PathOf("a.csv")).Aggregate(a => a.GroupBy("Timestep").Mean("Energy"));
        Assert.That(
            await Drawn<double[]>("data[0].y"),
            Is.EqualTo(means.Column<double>("Mean_Energy")[..3]).Within(1e-12)
        );
        await Expect(Control("Id")).ToBeFocusedAsync();
        await Expect(Control("Id")).ToHaveValueAsync("1, ");

        await Control("Id").ClearAsync();
        await Tab("Scatter");
        recorder.RecordAll(5, Walkers.At(5, random));
        await Expect(Page.Locator(".slider output")).ToHaveTextAsync("4");
        await recorder.DisposeAsync();
        await Expect(Page.Locator(".slider output")).ToHaveTextAsync("5");
        await Expect(Page.Locator("#notes")).ToBeHiddenAsync();
    }

    [Test]
    public async Task It_follows_an_experiment_and_shows_its_failures()
    {
        using var mayGoOn = new ManualResetEventSlim();
        var study = Task.Run(() => Walkers.Study(PathOf("study"), replicates: 3, run =>
            {
                mayGoOn.Wait();
                if (run is { Replicate: 2, Parameters.Speed: 2 })
                    throw new InvalidOperationException("Too fast");
            }));
        try
        {
            Assert.That(SpinWait.SpinUntil(() => Directory.Exists(PathOf("study/_manifest/plans")), 30_000));
            await View(PathOf("study"));
            await Expect(Page.Locator("#facts")).ToContainTextAsync("0 done, 0 failed, 6 left");
        }
        finally
        {
            mayGoOn.Set();
        }

        await Expect(Page.Locator("#facts")).ToContainTextAsync("5 done, 1 failed, 0 left", new() { Timeout = 30_000 });
        await Until($"{Data}?.length > 0");
        await Assert.ThatAsync(() => study, Throws.TypeOf<ExperimentException>());
        await Tab("Runs");
        await Choose("Status", "Failed");
        await Expect(Page.Locator("tbody tr")).ToContainTextAsync("Too fast");
    }

    [Test]
    public async Task An_open_a_replaced_and_a_deleted_file_each_say_so()
    {
        var (path, problem) = (PathOf("a.parquet"), Page.GetByRole(AriaRole.Alert));
        await using (var recorder = Walkers.Setup.WriteToParquet(path).Build())
        {
            recorder.RecordAll(1, Walkers.At(1, new Random(1)));
            await View(path);
            await Expect(problem).ToContainTextAsync("is still open");
        }

        await Expect(Page.Locator("#facts")).ToHaveTextAsync("40 rows");
        Walkers.Walk(Walkers.Setup.WriteToParquet(path), new Random(1));
        await Expect(Page.Locator("#notes")).ToContainTextAsync("was replaced");
        await Until($"{Data}[0].x.length === 30");
        File.Delete(path);
        await Expect(problem).ToContainTextAsync("has been deleted");
        await Expect(Page.Locator("#chart")).ToBeHiddenAsync();
    }
}
