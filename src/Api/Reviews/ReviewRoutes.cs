using Bondy.Reserving.Reports;
using Bondy.Reserving.Reviews.Contracts;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Bondy.Api;

internal static class ReviewRoutes
{
    public static void MapReviews(this RouteGroupBuilder analytics)
    {
        var routes = analytics.MapGroup("review").WithTags("Reviews");
        routes
            .MapPost("", RunAsync)
            .WithSummary("Compare methods, apply judgement, and say what is unpaid. With a name, it is stored.")
            .WithDescription(
                "Send a JSON request, or choose multipart/form-data under Request body and pick a file. "
                    + "Several file parts are joined, and a part named assumptions may hold their JSON. "
                    + "With files, other options go in the query; with JSON, only format does."
            )
            .TakesJson<ReviewRequest>(Examples.Review)
            .TakesFile()
            .Produces<Review>()
            .TakesQuery<ReviewOutput>()
            .TakesQuery<ReviewRequest>()
            .TakesQuery<ImportOptions>();
        routes
            .MapGet("", (HttpRequest request, Organisation organisation, ReviewStore store) =>
                store.ListAsync(organisation, Paging.Of(request))
            )
            .WithSummary("List stored reviews.")
            .TakesQuery<Paging>();
        routes
            .MapGet("{id}", GetAsync)
            .WithSummary("Get a stored review as it was answered, or its workbook, report or assumptions.")
            .Produces<Review>()
            .TakesQuery<ReviewOutput>();
        routes
            .MapGet("{id}/triangle", GetTriangleAsync)
            .WithSummary("Get the triangle that was reviewed. The answer can be posted as a file.")
            .Exports<TriangleDetail>();
        routes.MapDelete("{id}", DeleteAsync).WithSummary("Delete a review. Those rolled forward from it stay whole.");
    }

    private static async Task<IResult> RunAsync(HttpContext context, Organisation organisation, ReviewRunner runner)
    {
        var upload = await Upload.ReadReviewAsync(context.Request);
        var format = upload.Options.Take<ReviewOutput>().For(context.Request);
        var review = await runner.RunAsync(organisation, await upload.BindReviewAsync(), context.RequestAborted);
        var ofSegments = review.Segments.SelectMany(segment => segment.Notices);
        Download.Announce(context.Response, review.Notices.Concat(ofSegments));
        return new ReviewDownload(review, format);
    }

    private static async Task<IResult> GetAsync(
        string id,
        HttpRequest request,
        Organisation organisation,
        ReviewStore store
    )
    {
        var format = QueryOptions.Of(request).TakeLast<ReviewOutput>().For(request);
        var row = await store.FindAsync(organisation, id);
        return format == ReviewFormat.Json
            ? Results.Bytes(await store.AnswerAsync(row), "application/json; charset=utf-8")
            : new ReviewDownload(await store.ReviewAsync(row), format);
    }

    private static async Task<IResult> GetTriangleAsync(
        string id,
        HttpRequest request,
        Organisation organisation,
        ReviewStore store
    )
    {
        var flat = QueryOptions.Of(request);
        var export = Download.Options(flat, request);
        flat.RefuseRest();
        var row = await store.FindAsync(organisation, id);
        var triangle = await store.TriangleAsync(row);
        return export.Format is null or FileFormat.Json
            ? new TriangleJsonResult(new TriangleDetail(row.Id, row.Name), triangle)
            : new Download(row.Name, triangle, null, export);
    }

    private static async Task<NoContent> DeleteAsync(string id, Organisation organisation, ReviewStore store)
    {
        await store.DeleteAsync(organisation, id);
        return TypedResults.NoContent();
    }
}
