using Bondy.Reserving.Faults;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace Bondy.Api;

/// <summary>
/// Finds the organisation of every request under /analytics. The page's files, Swagger UI and the health routes hold no
/// data, and need no key.
/// </summary>
internal static class SignIn
{
    public const string Scheme = "Api-Key";

    public static IServiceCollection AddSignIn(this IServiceCollection services)
    {
        services.AddOptions<SocketTransportOptions>().Configure<KeyStore>(KeylessGuards.ListenOnLoopbackUnlessKeyed);
        return services.AddSingleton<KeyStore>();
    }

    public static void UseSignIn(this WebApplication app, string prefix)
    {
        var keys = app.Services.GetRequiredService<KeyStore>();
        app.Use(
            async (context, next) =>
            {
                context.Response.Headers.XContentTypeOptions = "nosniff";
                context.Response.Headers.XFrameOptions = "DENY";
                if (context.Request.Path.StartsWithSegments(prefix))
                {
                    context.Features.Set(await IdentifyAsync(context.Request, keys));
                }
                else
                {
                    await CheckHostAsync(context.Request.Host, keys);
                }

                await next(context);
            }
        );
    }

    /// <summary>A probe may send no Host at all; a browser always sends one.</summary>
    private static async Task CheckHostAsync(HostString host, KeyStore keys)
    {
        if (host.HasValue && KeylessGuards.IsForeign(host) && !await keys.CheckRequiredAsync())
        {
            throw KeylessGuards.ForeignHost(host);
        }
    }

    private static async Task<Organisation> IdentifyAsync(HttpRequest request, KeyStore keys)
    {
        if (!await keys.CheckRequiredAsync())
        {
            KeylessGuards.Check(request);
            return Organisation.Default;
        }

        // Not 401: the Python client would take that for success.
        var words = request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries);
        if (words is not [var scheme, var key] || !scheme.Equals(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            throw new RefusalException(
                403,
                "missing_key",
                "This service needs an API key. Send it as the header 'Authorization: Api-Key KEY'."
            );
        }

        return await keys.FindAsync(key)
            ?? throw new RefusalException(
                403,
                "invalid_key",
                "The API key is unknown or revoked. Check it, or make another with 'bondy keys create'."
            );
    }
}
