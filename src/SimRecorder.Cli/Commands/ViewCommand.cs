using System.CommandLine;
using System.Net;

namespace SimRecorder.Cli;

internal sealed class ViewCommand : ReadingCommand
{
    private readonly Shell _shell;
    private readonly Option<bool> _noBrowser = new("--no-browser") { Description = "Only print the address" };

    private readonly Option<int> _port = new("--port")
    {
        Description = "The port, as for an SSH tunnel; by default a free one",
        HelpName = "number",
    };

    private readonly Option<string> _time = new("--time")
    {
        Description = "The column of times, if the file does not say or the guess is wrong",
        HelpName = "name",
    };

    private readonly Option<string[]> _keys = new("--keys")
    {
        Description = "The columns that tell agents apart, with commas between them",
        HelpName = "names",
    };

    public ViewCommand(Shell shell)
        : base(
            "view",
            "PATH",
            "Shows charts and rows in the browser, and keeps them up to date, until Ctrl+C.",
            "simrec view people.csv",
            "simrec view mesa.csv --time Step --keys AgentID",
            "simrec view out/sweep --port 8765 --no-browser   # then: ssh -L 8765:127.0.0.1:8765 cluster"
        )
    {
        _shell = shell;
        AddOptions(_port, _noBrowser, _time, _keys);
        SetAction(View);
    }

    private async Task View(ParseResult line, CancellationToken stop)
    {
        var port = line.GetValue(_port);
        if (port is < IPEndPoint.MinPort or > IPEndPoint.MaxPort)
            throw new UsageException($"--port cannot be {port}. Pass a number up to {IPEndPoint.MaxPort}.");
        var request = RequestIn(line) with { Time = line.GetValue(_time), Keys = NamesIn(line, _keys) };
        var viewer = await Task.Run(() => new Viewer(request), stop);

        // While the server and the browser start.
        _ = Task.Run(() => viewer.Chart(Settings.None), stop);
        await using var server = await ViewServer.Start(viewer, port);
        _shell.Print(server.Address);
        _shell.Say("Open that address in a browser. Ctrl+C stops the viewer.");
        if (!line.GetValue(_noBrowser) && !Browser.TryOpen(server.IssueTicket()))
            _shell.Say("No browser could be started.");
        await server.WaitForEnd(stop);
    }
}
