using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;

namespace SimRecorder.Cli;

/// <summary>Serves the page and a viewer's replies on loopback.</summary>
internal sealed class ViewServer : IAsyncDisposable
{
    // The chart library writes styles of its own, and saves a picture by way of a blob.
    private const string Policy =
        "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; "
        + "img-src data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private const string Json = "application/json; charset=utf-8";

    private readonly Gatekeeper _gatekeeper = new();
    private readonly Viewer _viewer;
    private readonly WebApplication _app;

    private ViewServer(Viewer viewer, int port)
    {
        _viewer = viewer;

        // An empty one takes no address from the environment, nor from settings in the current folder.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        builder.WebHost.UseShutdownTimeout(TimeSpan.FromSeconds(1));
        _app = builder.Build();
        _app.Run(Answer);
    }

    public string Address => $"{_app.Urls.Single()}/{_gatekeeper.Token}/";

    /// <param name="viewer">Gives the replies.</param>
    /// <param name="port">0 for a free one.</param>
    /// <exception cref="IOException">It cannot be had.</exception>
    public static async Task<ViewServer> Start(Viewer viewer, int port)
    {
        var server = new ViewServer(viewer, port);
        try
        {
            await server._app.StartAsync();
            return server;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await server.DisposeAsync();
            var cause =
                error.InnerException is AddressInUseException ? "is in use" : $"cannot be had ({error.Message})";
            throw new IOException($"Port {port} {cause}. Pass another with --port, or none for a free one.", error);
        }
    }

    /// <summary>An address that leads to the page once.</summary>
    public string IssueTicket() => $"{_app.Urls.Single()}/{_gatekeeper.IssueTicket()}/";

    public Task WaitForEnd(CancellationToken stop) => _app.WaitForShutdownAsync(stop);

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private static Settings SettingsOf(HttpRequest request) =>
        new(request.Query.ToDictionary(setting => setting.Key, setting => setting.Value[^1] ?? ""));

    private static Task Refuse(HttpResponse response, int status, string reason)
    {
        response.StatusCode = status;
        response.ContentType = "text/plain; charset=utf-8";
        return response.WriteAsync(reason + "\n");
    }

    private static async Task Send(HttpResponse response, string type, byte[] body)
    {
        (response.ContentType, response.ContentLength) = (type, body.Length);
        await response.Body.WriteAsync(body);
    }

    private static async Task SendFile(HttpResponse response, string name)
    {
        if (PageFiles.Open(name) is not var (content, type))
        {
            await Refuse(response, StatusCodes.Status404NotFound, "There is no such page.");
            return;
        }

        if (name == PageFiles.ChartLibrary)
            response.Headers.CacheControl = "private, max-age=86400";
        (response.ContentType, response.ContentLength) = (type, content.Length);
        await using (content)
            await content.CopyToAsync(response.Body);
    }

    private Task Answer(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "no-referrer";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
        if (!Gatekeeper.IsLocal(request))
            return Refuse(response, StatusCodes.Status403Forbidden, "Only this machine's own pages are served.");
        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
            return Refuse(response, StatusCodes.Status405MethodNotAllowed, "The viewer only reads.");

        var parts = (request.Path.Value ?? "").TrimStart('/').Split('/', 2);
        if (parts is [var token, var name] && _gatekeeper.IsToken(token))
            return Answer(name, SettingsOf(request), response);
        if (!_gatekeeper.IsToken(parts[0]) && !_gatekeeper.TryRedeem(parts[0]))
            return Refuse(response, StatusCodes.Status403Forbidden, "Open the whole address that simrec has printed.");
        response.Redirect($"/{_gatekeeper.Token}/");
        return Task.CompletedTask;
    }

    private Task Answer(string name, Settings settings, HttpResponse response)
    {
        switch (name)
        {
            case "version":
                return Send(response, Json, _viewer.Version());
            case "source":
                return Send(response, Json, _viewer.Source(settings));
            case "chart":
                return Send(response, Json, _viewer.Chart(settings));
            case "numbers.csv":
                var (numbers, problem) = _viewer.Numbers(settings);
                return numbers is null
                    ? Refuse(response, StatusCodes.Status409Conflict, problem!)
                    : Send(response, "text/csv; charset=utf-8", numbers);
            default:
                return SendFile(response, name == "" ? "index.html" : name);
        }
    }
}
