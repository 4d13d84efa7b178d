using Bondy.Reserving.Compute;
using Bondy.Reserving.Industry;

namespace Bondy.Api;

internal static class BacktestRoutes
{
    private const int MostQuickSlices = 50;

    public static void MapBacktest(this RouteGroupBuilder analytics) =>
        analytics
            .MapPost("backtest", RunAsync)
            .WithTags("Priors and backtests")
            .WithSummary(
                "Cut each slice at a date, fit it, and score its prediction against what happened, "
                    + "beside Mack's method. Stores nothing."
            )
            .TakesJson<BacktestRequest>(Examples.Backtest)
            .TakesFile()
            .TakesQuery<BacktestRequest>()
            .TakesQuery<ImportOptions>();

    private static async Task<BacktestResponse> RunAsync(
        HttpContext context,
        Organisation organisation,
        TriangleStore store,
        Processors processors,
        Limits limits
    )
    {
        var upload = await Upload.ReadAsync(context.Request);
        var (request, import) = await upload.BindAsync<BacktestRequest>();
        var triangle = await store.GivenAsync(organisation, request.TriangleData, request.TriangleName);
        using var turn = await processors.WaitAsync(
            isLong: triangle.Slices.Count > MostQuickSlices,
            context.RequestAborted
        );
        return BacktestResponse.Of(turn.Run((progress, stop) => request.Run(triangle, limits, progress, stop)), import);
    }
}
