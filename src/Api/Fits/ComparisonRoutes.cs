using System.ComponentModel;
using Bondy.Reserving.Compute;

namespace Bondy.Api;

internal sealed record ComparisonRequest
{
    [Description("1 to 20 fitted models of the same losses.")]
    public required IReadOnlyList<string> ModelIds { get; init; }
}

internal sealed record ComparedModel(string Id, string Name, string ModelType, LooScore Loo);

internal sealed record ComparisonResponse(
    int Steps,
    [property: Description("Best first.")] IReadOnlyList<ComparedModel> Models,
    IReadOnlyList<Notice> Notices
);

internal static class ComparisonRoutes
{
    private const int MostModels = 20;
    private const int MostQuickSteps = 2000;

    public static void MapComparison(this RouteGroupBuilder analytics) =>
        analytics
            .MapPost("tail-model/compare", CompareAsync)
            .WithTags("Tail models")
            .WithSummary("Rank fitted models by how well they predict steps left out (PSIS-LOO).")
            .TakesJson<ComparisonRequest>();

    private static async Task<ComparisonResponse> CompareAsync(
        HttpContext context,
        Organisation organisation,
        ModelStore store,
        WorkRunner runner
    )
    {
        var ids = (await RequestBody.BindAsync<ComparisonRequest>(context.Request)).ModelIds;
        if (ids.Count is < 1 or > MostModels)
        {
            throw InputException.Option("model_ids", $"must be a list of 1 to {MostModels} ids.");
        }

        var rows = new List<ModelRow>();
        var fits = new List<FittedModel>();
        foreach (var id in ids)
        {
            rows.Add(await store.FindAnyAsync(organisation, id, "model_ids"));
            fits.Add(await store.LoadAsync(rows[^1]));
        }

        var work = Work.Of((_, stop) => Comparison.Of(fits, stop)) with
        {
            IsLong = fits.Sum(fit => fit.Report.StepsFitted) > MostQuickSteps,
        };
        var (steps, scores, notices) = await runner.RunAsync(work, context.RequestAborted);
        return new ComparisonResponse(
            steps,
            [
                .. rows.Zip(scores, (row, score) => new ComparedModel(row.Id, row.Name, row.Type, score))
                    .OrderByDescending(model => model.Loo.Elpd),
            ],
            notices
        );
    }
}
