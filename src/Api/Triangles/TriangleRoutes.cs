using System.ComponentModel;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reports;
using Bondy.Reserving.Squares;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Bondy.Api;

internal sealed record TriangleRequest
{
    public required string TriangleName { get; init; }

    public required Triangle TriangleData { get; init; }

    [Description("Replace a triangle of the same name. Models fitted on it keep working."), DefaultValue(false)]
    public bool Overwrite { get; init; }
}

internal sealed record TriangleDetail(string Id, string Name, Triangle? TriangleData = null);

internal sealed record ImportQuery
{
    public required string Name { get; init; }

    [Description("Replace a triangle of the same name."), DefaultValue(false)]
    public bool Overwrite { get; init; }
}

internal sealed record Imported(string Id, string Name, Reading Reading, IReadOnlyList<Notice> Notices);

internal sealed record TriangleQuery
{
    [Description("For a prediction: include the observed cells that it started from."), DefaultValue(false)]
    public bool Squared { get; init; }
}

internal sealed record SummaryQuery
{
    [Description("Probabilities. Default: 0.05, 0.25, 0.5, 0.75, 0.95 and 0.995.")]
    public IReadOnlyList<double>? Quantiles { get; init; }
}

internal static class TriangleRoutes
{
    public static void MapTriangles(this RouteGroupBuilder analytics)
    {
        var routes = analytics.MapGroup("triangle").WithTags("Triangles");
        routes
            .MapPost("", CreateAsync)
            .WithSummary("Store a triangle given as Bermuda JSON.")
            .TakesJson<TriangleRequest>(Examples.Triangle);
        routes
            .MapPost("import", ImportAsync)
            .WithSummary("Store a triangle from a CSV, Excel, Parquet, JSON or .trib file, and say how it was read.")
            .TakesFile(Examples.Import)
            .TakesQuery<ImportQuery>()
            .TakesQuery<ImportOptions>();
        routes
            .MapGet("", (HttpRequest request, Organisation organisation, TriangleStore store) =>
                store.ListAsync(organisation, Paging.Of(request))
            )
            .WithSummary("List triangles and predictions.")
            .TakesQuery<Paging>();
        routes
            .MapGet("{id}", GetAsync)
            .WithSummary("Get a triangle or a prediction.")
            .TakesQuery<TriangleQuery>()
            .Exports<TriangleDetail>();
        routes
            .MapGet("{id}/summary", SummariseAsync)
            .WithSummary("A prediction's reserves by origin and in total, and its payments by calendar period.")
            .TakesQuery<SummaryQuery>();
        routes.MapDelete("{id}", DeleteAsync).WithSummary("Delete a triangle. Models fitted on it keep working.");
    }

    private static async Task<Created<Named>> CreateAsync(
        HttpRequest request,
        Organisation organisation,
        TriangleStore store
    )
    {
        var body = await RequestBody.BindAsync<TriangleRequest>(request);
        var created = await store.CreateAsync(
            organisation,
            body.TriangleName,
            body.TriangleData,
            body.Overwrite,
            "triangle_name"
        );
        return TypedResults.Created($"/analytics/triangle/{created.Id}", created);
    }

    private static async Task<Created<Imported>> ImportAsync(
        HttpRequest request,
        Organisation organisation,
        TriangleStore store
    )
    {
        var upload = await Upload.ReadAsync(request);
        var options = upload.Options.Take<ImportOptions>();
        var query = upload.Options.TakeLast<ImportQuery>();
        var (triangle, reading, notices) = await upload.ImportAsync(options);
        var created = await store.CreateAsync(organisation, query.Name, triangle, query.Overwrite, "name");
        return TypedResults.Created(
            $"/analytics/triangle/{created.Id}",
            new Imported(created.Id, created.Name, reading, notices)
        );
    }

    private static async Task<IResult> GetAsync(
        string id,
        HttpContext context,
        Organisation organisation,
        TriangleStore store,
        MemoryBudget memory
    )
    {
        var flat = QueryOptions.Of(context.Request);
        var export = Download.Options(flat, context.Request);
        var query = flat.TakeLast<TriangleQuery>();
        var row = await store.FindAsync(organisation, id);
        memory.Hold(await memory.ForDrawsAsync(row.Size, context.RequestAborted));
        if (row.Fit is not null && export.IsReport)
        {
            var prediction = await store.PredictionAsync(row);
            var square = new Square(
                Json.Read<FitReport>(row.Fit),
                prediction,
                ReserveSummary.Of(prediction.Reserves, null, context.RequestAborted)
            );
            return new Download(row.Name, prediction.Squared(), square, export);
        }

        var triangle = query.Squared ? await store.SquaredAsync(row) : await store.CellsAsync(row);
        return export.Format is null or FileFormat.Json
            ? new TriangleJsonResult(new TriangleDetail(row.Id, row.Name), triangle)
            : new Download(row.Name, triangle, null, export);
    }

    private static async Task<ReserveSummary> SummariseAsync(
        string id,
        HttpContext context,
        Organisation organisation,
        TriangleStore store,
        MemoryBudget memory
    )
    {
        var quantiles = ReserveSummary.CheckQuantiles(
            QueryOptions.Of(context.Request).TakeLast<SummaryQuery>().Quantiles
        );
        var row = await store.FindAsync(organisation, id);
        using var reservation = await memory.ForDrawsAsync(row.Size, context.RequestAborted);
        return ReserveSummary.Of(await store.ReservesAsync(row), quantiles, context.RequestAborted);
    }

    private static async Task<NoContent> DeleteAsync(string id, Organisation organisation, TriangleStore store)
    {
        await store.DeleteAsync(organisation, id);
        return TypedResults.NoContent();
    }
}
