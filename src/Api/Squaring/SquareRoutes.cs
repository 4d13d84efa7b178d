namespace Bondy.Api;

internal static class SquareRoutes
{
    public static void MapSquare(this RouteGroupBuilder analytics) => analytics.MapPost("square", SquareAsync)
        .WithTags("Square")
        .WithSummary("Fit, predict and summarise in one call. Stores nothing.")
        .TakesJson<SquareRequest>(Examples.Square)
        .Produces<SquareResponse>();

    private static async Task<IResult> SquareAsync(HttpContext context, Organisation organisation, TriangleStore store, Squarer squarer)
    {
        var request = await RequestBody.BindAsync<SquareRequest>(context.Request);
        var triangle = await store.GivenAsync(organisation, request.TriangleData, request.TriangleName);
        var target = request.PredictConfig?.TargetTriangle is { } name ? (await store.NamedAsync(organisation, name, "target_triangle")).Triangle : null;
        var square = await squarer.RunAsync(triangle, target, request, context.Hold, context.RequestAborted);
        return new TriangleJsonResult(new SquareResponse(square.Summary, square.Fit.Report, square.Notices), request.CellValues == CellValues.None ? null : square.Prediction.Squared());
    }
}
