using Bondy.Reserving.Industry;

namespace Bondy.Api;

internal static class PriorRoutes
{
    public static void MapPriors(this RouteGroupBuilder analytics) =>
        analytics
            .MapGet("priors", (HttpRequest request) => QueryOptions.Of(request).TakeLast<PriorQuery>().Find())
            .WithTags("Priors and backtests")
            .WithSummary("The industry priors of each line and loss definition, with their data and method.")
            .TakesQuery<PriorQuery>();
}
