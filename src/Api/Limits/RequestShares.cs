using System.Threading.RateLimiting;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Faults;

namespace Bondy.Api;

/// <summary>
/// Bounds the POST requests that a node has in hand, in all and for each organisation. Reading, polling and deleting
/// are never limited.
/// </summary>
internal static class RequestShares
{
    public static IServiceCollection AddRequestShares(this IServiceCollection services, Limits limits) =>
        services.AddRateLimiter(options =>
        {
            options.GlobalLimiter = PartitionedRateLimiter.CreateChained(
                Share(organisation => organisation.Name, limits.RequestsPerOrganisation),
                Share(_ => "all", limits.Requests)
            );
            options.OnRejected = (_, _) =>
                throw RefusalException.QueueFull(
                    $"Too many requests are in hand: the most is {limits.Requests:N0} "
                        + $"(Bondy__Limits__Requests), and {limits.RequestsPerOrganisation:N0} for one organisation "
                        + "(Bondy__Limits__RequestsPerOrganisation)."
                );
        });

    public static void UseRequestShares(this WebApplication app)
    {
        var memory = app.Services.GetRequiredService<MemoryBudget>();
        var processors = app.Services.GetRequiredService<Processors>();
        app.UseRateLimiter()
            .Use(
                async (context, next) =>
                {
                    using var scope = memory.BeginScope(null, context.RequestAborted);
                    processors.WorkFor(context.Features.Get<Organisation>()?.Name);
                    await next(context);
                }
            );
    }

    private static PartitionedRateLimiter<HttpContext> Share(Func<Organisation, string> key, int limit) =>
        PartitionedRateLimiter.Create<HttpContext, string>(context =>
            HttpMethods.IsPost(context.Request.Method) && context.Features.Get<Organisation>() is { } organisation
                ? RateLimitPartition.GetConcurrencyLimiter(key(organisation), _ => new() { PermitLimit = limit })
                : RateLimitPartition.GetNoLimiter("")
        );
}
