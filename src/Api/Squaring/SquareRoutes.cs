namespace Bondy.Api;

internal static class SquareRoutes
{
    public static void MapSquare(this RouteGroupBuilder analytics) => analytics.MapPost("square", SquareAsync)
        .WithTags("Square")
        .WithSummary("Fit, predict and summarise in one call. Stores nothing.")
        .WithDescription("Send a JSON request, or choose multipart/form-data under Request body and pick a file. With a file, options go in the query; with JSON, only the output's do.")
        .TakesJson<SquareRequest>(Examples.Square)
        .TakesFile()
        .Exports<SquareResponse>()
        .TakesQuery<SquareRequest>()
        .TakesQuery<ImportOptions>();

    private static async Task<IResult> SquareAsync(HttpContext context, Organisation organisation, TriangleStore store, Squarer squarer)
    {
        var upload = await Upload.ReadAsync(context.Request);
        var (request, import, export) = upload.IsJsonRequest() ? FromJson(upload, context.Request) : await FromFileAsync(upload, context.Request);
        var triangle = await store.GivenAsync(organisation, request.TriangleData, request.TriangleName);
        var target = request.PredictConfig?.TargetTriangle is { } name ? (await store.NamedAsync(organisation, name, "target_triangle")).Triangle : null;

        var run = request with { CellValues = export.Quantile is not null ? CellValues.Draws : export.NeedsDraws ? request.CellValues : CellValues.Mean };
        var square = await squarer.RunAsync(triangle, target, run, context.Hold, context.RequestAborted) with { Import = import };
        context.Response.Headers["Bondy-Notices"] = string.Join(", ", square.Notices.Select(notice => notice.Code));
        return export.Format is null or FileFormat.Json
            ? new TriangleJsonResult(SquareResponse.Of(square), request.CellValues == CellValues.None ? null : square.Prediction.Squared())
            : new Export("square", square.Prediction.Squared(), square, export);
    }

    private static (SquareRequest, Import?, ExportOptions) FromJson(Upload upload, HttpRequest http)
    {
        using var json = RequestBody.Parse(upload.File);
        return (OptionBinder.Bind<SquareRequest>(json.RootElement), null, upload.Options.TakeLast<ExportOptions>("With a JSON request, the query").For(http));
    }

    private static async Task<(SquareRequest, Import?, ExportOptions)> FromFileAsync(Upload upload, HttpRequest http)
    {
        var (request, reading) = upload.Options.Take<SquareRequest>().Matching(upload.Options.Take<ImportOptions>());
        var export = upload.Options.TakeLast<ExportOptions>().For(http);
        var import = await upload.ImportAsync(reading);
        return (request with { TriangleData = import.Triangle }, import, export);
    }
}
