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
        WorkRunner runner
    )
    {
        var upload = await Upload.ReadAsync(context.Request);
        var (request, import) = await upload.BindAsync<BacktestRequest>();
        var triangle = await store.GivenAsync(organisation, request.TriangleData, request.TriangleName);
        var work = Work.Of((progress, stop) => request.Run(triangle, runner.Limits, progress, stop)) with
        {
            IsLong = triangle.Slices.Count > MostQuickSlices,
        };
        return BacktestResponse.Of(await runner.RunAsync(work, context.RequestAborted), import);
    }
}
