using Bondy.Reserving.Options;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Bondy.Api;

/// <summary>The routes of one class of model.</summary>
internal sealed class ModelRoutes(ModelClass modelClass)
{
    private readonly string _class = PathOf(modelClass);

    public static string PathOf(ModelClass modelClass) => $"{modelClass.ToString().ToLowerInvariant()}-model";

    public void Map(RouteGroupBuilder analytics)
    {
        var tag = $"{modelClass} models";
        var routes = analytics.MapGroup(_class).WithTags(tag);
        routes
            .MapPost("", CreateAsync)
            .WithSummary("Start a fit on a stored triangle.")
            .TakesJson<FitRequest>(Examples.Fit(modelClass));
        routes
            .MapGet("", (HttpRequest request, Organisation organisation, ModelStore store) =>
                store.ListAsync(organisation, _class, Paging.Of(request))
            )
            .WithSummary("List models.")
            .TakesQuery<Paging>();
        routes
            .MapGet("{id}", async (string id, Organisation organisation, ModelStore store) =>
                new ModelDetail(await store.FindAsync(organisation, _class, id))
            )
            .WithSummary("Get a model with its parameters, diagnostics, factors and notices.");
        routes.MapGet("{id}/draws", DrawsAsync).WithSummary("Each sampled parameter's draws, chain by chain.");
        routes
            .MapPost("{id}/predict", PredictAsync)
            .WithSummary("Start a prediction, which is stored as a triangle of the future cells.")
            .TakesJson<PredictRequest>(Examples.Predict(modelClass));
        routes
            .MapPost("{id}/terminate", TerminateAsync)
            .WithSummary("Stop the model's fit and unfinished predictions. A fit that had finished keeps its draws.")
            .DisableRateLimiting();
        routes
            .MapDelete("{id}", DeleteAsync)
            .WithSummary("Delete a model, stopping its tasks. Its finished predictions stay.");
        analytics.MapGet(_class + "-type", Types).WithTags(tag).WithSummary("List the model types of this class.");
    }

    private Listing<ModelTypeDescription> Types()
    {
        var types = ModelType
            .All.Where(type => type.ModelClass == modelClass)
            .Select(type => new ModelTypeDescription(type.Name, type.Description))
            .ToList();
        return new(types.Count, types);
    }

    private async Task<Created<FitStarted>> CreateAsync(
        HttpRequest request,
        Organisation organisation,
        ModelStore store,
        ITaskQueue queue
    )
    {
        using var json = RequestBody.Parse(await RequestBody.ReadOptionsAsync(request));
        OptionBinder.CheckModelType(json.RootElement, "model_type", modelClass);
        var body = OptionBinder.Bind<FitRequest>(json.RootElement);
        var asSent = body.ModelConfig is null ? "{}" : json.RootElement.GetProperty("model_config").GetRawText();
        var task = await store.AcceptAsync(organisation, modelClass, body, asSent);
        queue.Enqueue(task);
        var id = task.RequiredModelId();
        return TypedResults.Created($"/analytics/{_class}/{id}", new FitStarted(new(id), new(task.Id)));
    }

    private async Task<IReadOnlyDictionary<string, IEnumerable<double[]>>> DrawsAsync(
        string id,
        Organisation organisation,
        ModelStore store
    )
    {
        var draws = await store.DrawsAsync(await store.FindAsync(organisation, _class, id));
        return new OrderedDictionary<string, IEnumerable<double[]>>(
            draws.Names.Zip(draws.Values, (name, values) =>
                KeyValuePair.Create(name, values.Chunk(values.Length / draws.Chains))
            )
        );
    }

    private async Task<Created<PredictionStarted>> PredictAsync(
        string id,
        HttpRequest request,
        Organisation organisation,
        ModelStore models,
        PredictionStore predictions,
        ITaskQueue queue
    )
    {
        var model = await models.FindAsync(organisation, _class, id);
        var (task, triangleId) = await predictions.AcceptAsync(
            organisation,
            model,
            await RequestBody.BindAsync<PredictRequest>(request)
        );
        queue.Enqueue(task);
        return TypedResults.Created(
            $"/analytics/triangle/{triangleId}",
            new PredictionStarted(triangleId, new(task.Id))
        );
    }

    private async Task<TaskState> TerminateAsync(
        string id,
        Organisation organisation,
        ModelStore models,
        TaskStore tasks
    )
    {
        var model = await models.FindAsync(organisation, _class, id);
        await models.TerminateAsync(model);
        return TaskState.Of(await tasks.FindAsync(organisation, model.TaskId));
    }

    private async Task<NoContent> DeleteAsync(string id, Organisation organisation, ModelStore store)
    {
        await store.DeleteAsync(await store.FindAsync(organisation, _class, id));
        return TypedResults.NoContent();
    }
}

internal static class ModelRouteExtensions
{
    public static void MapModels(this RouteGroupBuilder analytics)
    {
        foreach (var modelClass in Enum.GetValues<ModelClass>())
        {
            new ModelRoutes(modelClass).Map(analytics);
        }
    }
}
