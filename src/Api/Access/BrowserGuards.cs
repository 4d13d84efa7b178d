using System.Net;

namespace Bondy.Api;

/// <summary>A service on loopback is still within reach of any page that its user's browser opens.</summary>
internal static class BrowserGuards
{
    public static void UseBrowserGuards(this WebApplication app) => app.Use((context, next) =>
    {
        var request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.XFrameOptions = "DENY";

        // A foreign name that resolves here is DNS rebinding.
        if (!IsLoopback(request.Host.Host))
        {
            throw new RefusalException(400, "foreign_host", $"The Host {InputException.Quote(request.Host.Host)} is not this machine. Use localhost or 127.0.0.1.");
        }

        return request.Path.StartsWithSegments("/analytics") && IsCrossSite(request)
            ? throw new RefusalException(403, "cross_site", "Requests from other sites' pages are refused. Call the service from its own page, or from a program.")
            : next(context);
    });

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static bool IsCrossSite(HttpRequest request) => request.Headers["Sec-Fetch-Site"].ToString() switch
    {
        "same-origin" or "none" => false,
        "" => request.Headers.Origin.ToString() is { Length: > 0 } origin
            && !(Uri.TryCreate(origin, UriKind.Absolute, out var uri) && uri.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)),
        _ => true,
    };
}
