using System.Net;
using Bondy.Reserving.Faults;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace Bondy.Api;

/// <summary>
/// Keeps a service that has no keys to its own machine, and away from other sites' pages in its user's browser.
/// </summary>
internal static class KeylessGuards
{
    /// <summary>Checked as each socket is about to be bound, so it holds however the address was configured.</summary>
    public static void ListenOnLoopbackUnlessKeyed(SocketTransportOptions sockets, KeyStore keys) =>
        sockets.CreateBoundListenSocket = endpoint =>
        {
            if (endpoint is IPEndPoint { Address: var address } && !IPAddress.IsLoopback(address) && !keys.Required)
            {
                throw new SetupException(
                    $"Bondy has no API keys, so it listens on loopback only, not on {endpoint}. "
                        + "Make one with 'bondy keys create', or give one as Bondy__Keys__default, and start again."
                );
            }

            return SocketTransportOptions.CreateDefaultBoundListenSocket(endpoint);
        };

    /// <summary>A foreign name that resolves here is DNS rebinding.</summary>
    public static bool IsForeign(HostString host) =>
        !host.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        && !(IPAddress.TryParse(host.Host, out var address) && IPAddress.IsLoopback(address));

    public static RefusalException ForeignHost(HostString host) =>
        new(
            400,
            "foreign_host",
            $"The Host {InputException.Quote(host.Host)} is not this machine. "
                + "Use localhost or 127.0.0.1, or make a key with 'bondy keys create'."
        );

    public static void Check(HttpRequest request)
    {
        if (IsForeign(request.Host))
        {
            throw ForeignHost(request.Host);
        }

        if (IsCrossSite(request))
        {
            throw new RefusalException(
                403,
                "cross_site",
                "Requests from other sites' pages are refused. Call the service from its own page, or from a program."
            );
        }
    }

    private static bool IsCrossSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"].ToString() switch
        {
            "same-origin" or "none" => false,
            "" => request.Headers.Origin.ToString() is { Length: > 0 } origin
                && !(
                    Uri.TryCreate(origin, UriKind.Absolute, out var uri)
                    && uri.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
                ),
            _ => true,
        };
}
