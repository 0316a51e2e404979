using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Playwright;

namespace SimRecorder.Tests.Browser;

/// <summary>Starts the tool on a test's own files, and opens its page in the Chromium on the PATH.</summary>
internal abstract class PageTest
{
    private static readonly string[] StayOffline =
    [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
    ];

    private readonly ConcurrentQueue<string> _faults = [];
    private IPlaywright _playwright = null!;
    private IBrowser _browser = null!;
    private Process? _tool;
    private string _folder = "";

    protected IPage Page { get; private set; } = null!;

    protected string Address { get; private set; } = "";

    [OneTimeSetUp]
    public async Task StartBrowser()
    {
        var folders = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator);
        var chromium = folders.Select(folder => Path.Combine(folder, "chromium")).First(File.Exists);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = StayOffline });
    }

    [OneTimeTearDown]
    public async Task StopBrowser()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
    }

    [SetUp]
    public async Task OpenPage()
    {
        _folder = Directory.CreateTempSubdirectory("simrecorder-page-").FullName;
        _faults.Clear();
        Page = await _browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1280, Height = 800 },
            }
        );
        Page.PageError += (_, error) => _faults.Enqueue(error);
        Page.Dialog += (_, dialog) => _faults.Enqueue($"A script has run: {dialog.Message}");
        Page.Console += (_, message) => NoteIf(message.Type is "error" or "warning", message.Text);
        Page.Request += (_, request) => NoteIf(!IsOwn(request.Url), $"It asked for {request.Url}");
    }

    [TearDown]
    public async Task ClosePage()
    {
        await Page.CloseAsync();
        _tool?.Kill();
        _tool?.Dispose();
        _tool = null;
        Directory.Delete(_folder, recursive: true);
        Assert.That(_faults, Is.Empty);
    }

    protected string PathOf(string name) => Path.Combine(_folder, name);

    protected async Task View(string path, string settings = "")
    {
        string[] arguments = [typeof(Cli.Program).Assembly.Location, "view", path, "--no-browser"];
        _tool = Process.Start(
            new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        Address = (await _tool.StandardOutput.ReadLineAsync())!;
        await Show(settings);
    }

    protected Task Show(string settings) => Do(() => Page.GotoAsync($"{Address}#{settings}"));

    /// <summary>Does something that changes the address, and waits until the page shows that view.</summary>
    protected async Task Do(Func<Task> action)
    {
        const string Settings = "`${new URLSearchParams(location.hash.slice(1))}`";
        var before = System.Text.Json.JsonSerializer.Serialize(Page.Url);
        await action();
        await Until($"location.href !== {before} && document.body.dataset.shows === {Settings}");
    }

    // The page's policy forbids the evaluation that Playwright's own waiting needs.
    protected async Task Until(string condition)
    {
        var start = Stopwatch.GetTimestamp();
        while (!await Page.EvaluateAsync<bool>($"Boolean({condition})"))
        {
            if (Stopwatch.GetElapsedTime(start) > TimeSpan.FromSeconds(30))
                Assert.Fail($"It never happened: {condition}. {await Page.Locator("#problem").TextContentAsync()}");
            await Task.Delay(25);
        }
    }

    /// <summary>A property of what Plotly has been given to draw, whose traces are <c>data</c>.</summary>
    protected Task<T> Drawn<T>(string expression) =>
        Page.EvaluateAsync<T>(
            $"(() => {{ const {{ data, layout }} = document.getElementById('chart'); return {expression}; }})()"
        );

    protected ILocator Control(string label) => Page.GetByLabel(label, new() { Exact = true });

    protected Task Choose(string label, string option) =>
        Do(() => Control(label).SelectOptionAsync(new SelectOptionValue { Label = option }));

    protected async Task Type(string label, string text)
    {
        await Control(label).FillAsync(text);
        await Do(() => Page.Keyboard.PressAsync("Enter"));
    }

    protected Task Tab(string name) =>
        Do(() => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).ClickAsync());

    private bool IsOwn(string url) => url.Replace("blob:", "").StartsWith(Address[..^34], StringComparison.Ordinal);

    private void NoteIf(bool isFault, string text)
    {
        if (isFault)
            _faults.Enqueue(text);
    }
}
