using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;

namespace SimRecorder.Cli;

/// <summary>Keeps out the machine's other users, and other sites' pages in the user's own browser.</summary>
internal sealed class Gatekeeper
{
    private const int SecretLength = 32;
    private const int TicketMilliseconds = 120_000;

    // With any port, as a tunnel may start at another one.
    private static readonly string[] Hosts = ["127.0.0.1", "localhost", "[::1]"];

    private Ticket? _ticket;

    /// <summary>The first part of every path. A cookie would be sent to any other server on this host.</summary>
    public string Token { get; } = NewSecret();

    public static bool IsLocal(HttpRequest request)
    {
        var origin = request.Headers.Origin;
        return Hosts.Contains(request.Host.Host, StringComparer.OrdinalIgnoreCase)
            && (origin.Count == 0 || origin == $"http://{request.Host}");
    }

    public bool IsToken(string text) => AreSame(text, Token);

    /// <summary>
    /// Stands in for the token once. Other users can read a browser's command line for as long as it runs.
    /// </summary>
    public string IssueTicket() => (_ticket = new(NewSecret(), Environment.TickCount64 + TicketMilliseconds)).Secret;

    public bool TryRedeem(string text) =>
        _ticket is { } ticket
        && AreSame(text, ticket.Secret)
        && Interlocked.Exchange(ref _ticket, null) is not null
        && Environment.TickCount64 < ticket.Expires;

    private static string NewSecret() => RandomNumberGenerator.GetHexString(SecretLength, lowercase: true);

    private static bool AreSame(string left, string right) =>
        CryptographicOperations.FixedTimeEquals(
            MemoryMarshal.AsBytes(left.AsSpan()),
            MemoryMarshal.AsBytes(right.AsSpan())
        );

    private sealed record Ticket(string Secret, long Expires);
}
