using System.Net;
using System.Net.NetworkInformation;
using SimRecorder.Cli;

namespace SimRecorder.Tests;

internal sealed class ServerTests : ViewTest
{
    private static readonly HttpClient Http = new(
        new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false }
    );
    private static readonly string[] Pages = ["", "main.js", "plotly.js", "version", "source", "chart", "numbers.csv"];

    [Test]
    public async Task Every_page_needs_the_token_and_this_machines_own_name()
    {
        await using var server = await ViewServer.Start(ViewerOf(Recorded("a.csv")), port: 0);
        var root = new Uri(new Uri(server.Address), "/");
        Assert.That(server.Address, Does.Match(@"\Ahttp://127\.0\.0\.1:\d+/[0-9a-f]{32}/\z"));
        foreach (var page in Pages)
        {
            var address = server.Address + page;
            Assert.That(await Status(address), Is.EqualTo(200), page);
            Assert.That(await Status(address, "Host", "localhost:9000"), Is.EqualTo(200), "through a tunnel");
            Assert.That(await Status(address, "Origin", $"http://{root.Authority}"), Is.EqualTo(200));
            int[] refused =
            [
                await Status($"{root}{page}"),
                await Status($"{root}{new string('0', 32)}/{page}"),
                await Status(address, "Host", "example.test"),
                await Status(address, "Host", $"127.0.0.1.example.test:{root.Port}"),
                await Status(address, "Origin", "http://example.test"),
                await Status(address, "Origin", "http://127.0.0.1:1"),
                await Status(address, "Origin", "null"),
            ];
            Assert.That(refused, Has.All.EqualTo(403), page);
        }
    }

    [Test]
    public async Task It_only_reads_and_only_its_own_path()
    {
        var secret = Written("secret.csv", "password\nhunter2\n");
        RunStudy(replicates: 1);
        await using var server = await ViewServer.Start(ViewerOf(Study), port: 0);
        Assert.That(
            (await Http.PostAsync(server.Address + "chart", null)).StatusCode,
            Is.EqualTo(HttpStatusCode.MethodNotAllowed)
        );
        foreach (var page in new[] { "secret.csv", "..%2fsecret.csv", Uri.EscapeDataString(secret), "SimRecorder.dll" })
            Assert.That(await Status(server.Address + page), Is.EqualTo(404), page);
        var rows = await Http.GetStringAsync($"{server.Address}chart?view=rows&table=../secret.csv&path={secret}");
        Assert.That(rows, Does.Contain("is not on offer").And.Not.Contain("hunter2"));
    }

    [Test]
    public async Task The_browsers_address_works_once()
    {
        await using var server = await ViewServer.Start(ViewerOf(Recorded("a.csv")), port: 0);
        var ticket = server.IssueTicket();
        Assert.That(ticket, Is.Not.EqualTo(server.Address));
        Assert.That(
            (await Http.GetAsync(ticket)).Headers.Location!.ToString(),
            Is.EqualTo(new Uri(server.Address).AbsolutePath)
        );
        Assert.That(await Status(ticket), Is.EqualTo(403));
    }

    [Test]
    [Platform("Linux")]
    [System.Runtime.Versioning.SupportedOSPlatform("linux")]
    public async Task The_command_listens_on_loopback_alone_and_starts_the_browser([Values] bool wantsBrowser)
    {
        var browser = Written(
            "browser",
            $"#!/bin/sh\necho \"$1\" > '{PathOf("draft")}'\nmv '{PathOf("draft")}' '{PathOf("opened")}'\n"
        );
        File.SetUnixFileMode(browser, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        var start = StartInfo(["view", Recorded("a.csv"), .. wantsBrowser ? [] : new[] { "--no-browser" }]);
        (start.Environment["BROWSER"], start.Environment["ASPNETCORE_URLS"]) = (browser, "http://127.0.0.2:0");
        using var tool = System.Diagnostics.Process.Start(start)!;
        try
        {
            var address = new Uri((await tool.StandardOutput.ReadLineAsync())!);
            var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
            Assert.That(
                listeners.Where(end => end.Port == address.Port).Select(end => end.Address),
                Is.EqualTo(new[] { IPAddress.Loopback })
            );
            Assert.That(await Status($"{address}chart"), Is.EqualTo(200));
            if (wantsBrowser)
                Eventually(() => File.Exists(PathOf("opened")));
            Assert.That(File.Exists(PathOf("opened")), Is.EqualTo(wantsBrowser));
            if (wantsBrowser)
                Assert.That(await Status(File.ReadAllText(PathOf("opened")).Trim()), Is.EqualTo(302));
        }
        finally
        {
            tool.Kill();
        }
    }

    private static async Task<int> Status(string address, string? header = null, string? value = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, address);
        if (header is not null)
            request.Headers.Add(header, value);
        using var response = await Http.SendAsync(request);
        return (int)response.StatusCode;
    }
}
