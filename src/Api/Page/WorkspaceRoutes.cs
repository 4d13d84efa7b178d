using System.Text.Json;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Judgements;

namespace Bondy.Api;

internal static class WorkspaceRoutes
{
    public static void MapWorkspace(this RouteGroupBuilder page)
    {
        page.MapPost("review", ReviewAsync);
        page.MapPost("origin", OriginAsync);
        page.MapPost("download", DownloadAsync);
        page.MapPost("save", SaveAsync);
        page.MapPost("assumptions", ReadAssumptionsAsync);
        page.MapGet("saved", ListAsync);
        page.MapGet("saved/{id}", ReopenAsync);
    }

    private static async Task ReviewAsync(HttpContext context, Organisation organisation)
    {
        var work = await PageWork.ReadAsync(context, organisation);
        await ProgressLines.SendAsync(context.Response, AnswerAsync);

        async Task<object> AnswerAsync(IProgress<ReviewProgress> progress)
        {
            var review = await work.ReviewAsync(progress);
            return new
            {
                Html = await WorkspaceHtml.ReviewAsync(review, work.State.View),
                Assumptions = Editable(review.Assumptions),
                Headlines = WorkspaceView.Headlines(review),
                IsSaved = review.Id is not null,
            };
        }
    }

    private static async Task<IResult> OriginAsync(HttpContext context, Organisation organisation)
    {
        var work = await PageWork.ReadAsync(context, organisation);
        return PageRoutes.Html(await WorkspaceHtml.OriginAsync(await work.ReviewAsync(), work.State.View));
    }

    private static async Task<IResult> DownloadAsync(HttpContext context, Organisation organisation)
    {
        var work = await PageWork.ReadAsync(context, organisation);
        return new ReviewDownload(await work.ReviewAsync(), work.State.Format);
    }

    private static async Task<IResult> SaveAsync(HttpContext context, Organisation organisation)
    {
        var work = await PageWork.ReadAsync(context, organisation);
        return Stored(await work.SaveAsync());
    }

    private static async Task<IResult> ReadAssumptionsAsync(HttpRequest request) =>
        Results.Json(Editable(AssumptionsFile.Read([.. await RequestBody.ReadOptionsAsync(request)])));

    private static async Task<IResult> ListAsync(Organisation organisation, ReviewStore store)
    {
        var listing = await store.ListAsync(organisation, new Paging { Limit = long.MaxValue });
        var saved = listing.Results.Select(row => new SavedReview(row.Id, row.Name, row.ValuationDate, row.Created));
        return PageRoutes.Html(await WorkspaceHtml.SavedAsync([.. saved.Reverse()]));
    }

    private static async Task<IResult> ReopenAsync(string id, Organisation organisation, ReviewStore store) =>
        Stored(await store.ReviewAsync(await store.FindAsync(organisation, id)));

    private static IResult Stored(Review review) =>
        Results.Json(
            new
            {
                review.Id,
                review.Previous,
                Assumptions = Editable(review.Assumptions),
            },
            Json.Options
        );

    private static JsonElement Editable(Assumptions assumptions) =>
        JsonElement.Parse(AssumptionsFile.Write(assumptions));
}
