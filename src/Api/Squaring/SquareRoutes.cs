using Bondy.Reserving.Reports;
using Bondy.Reserving.Squares;

namespace Bondy.Api;

internal static class SquareRoutes
{
    public static void MapSquare(this RouteGroupBuilder analytics) =>
        analytics
            .MapPost("square", SquareAsync)
            .WithTags("Square")
            .WithSummary("Fit, predict and summarise in one call. Stores nothing.")
            .WithDescription(
                "Send a JSON request, or choose multipart/form-data under Request body and pick a file. "
                    + "With a file, options go in the query or the options part; with JSON, only the output's do."
            )
            .TakesJson<SquareRequest>(Examples.Square)
            .TakesFile()
            .Exports<SquareResponse>()
            .TakesQuery<SquareRequest>()
            .TakesQuery<ImportOptions>();

    private static async Task<IResult> SquareAsync(
        HttpContext context,
        Organisation organisation,
        TriangleStore store,
        Squarer squarer
    )
    {
        var upload = await Upload.ReadAsync(context.Request);
        var export = Download.Options(upload.Options, context.Request);
        var (request, import) = await upload.BindAsync<SquareRequest>();
        var triangle = await store.GivenAsync(organisation, request.TriangleData, request.TriangleName);
        var target = request.PredictConfig?.TargetTriangle is { } name
            ? (await store.NamedAsync(organisation, name, "target_triangle")).Triangle
            : null;

        var square = await squarer.RunAsync(triangle, target, export.Run(request), context.RequestAborted);
        square = square with { Import = import };
        Download.Announce(context.Response, square.Notices);
        return export.Format is null or FileFormat.Json
            ? new TriangleJsonResult(
                SquareResponse.Of(square),
                request.CellValues == CellValues.None ? null : square.Prediction.Squared()
            )
            : new Download("square", square.Prediction.Squared(), square, export);
    }
}
