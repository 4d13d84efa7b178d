using System.ComponentModel;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Options;
using Microsoft.EntityFrameworkCore;

namespace Bondy.Api;

internal sealed record PredictRequest
{
    [Description("The triangle whose latest cells the paths start from.")]
    public required string TriangleName { get; init; }

    public PredictConfig? PredictConfig { get; init; }

    [Description("Default: the model's name, an underscore, and the triangle's.")]
    public string? PredictionName { get; init; }

    [Description("Replace a triangle of that name, once the prediction has succeeded."), DefaultValue(false)]
    public bool Overwrite { get; init; }
}

internal sealed record PredictionStarted(
    [property: Description("The id that the prediction has once its task succeeds.")] string Predictions,
    Identified ModalTask
);

/// <summary>What a prediction's task stores, beside copies of its triangles.</summary>
internal sealed record PredictionOrder(string TriangleId, string Name, bool Overwrite, PredictConfig Config);

internal sealed record AcceptedPrediction(TaskRow Task, string TriangleId);

/// <summary>Checks requests for predictions, and stores their tasks.</summary>
internal sealed class PredictionStore(
    Database database,
    TriangleStore triangles,
    ModelStore models,
    TaskStore tasks,
    WorkRunner runner
)
{
    public const string NameField = "prediction_name";

    public async Task<AcceptedPrediction> AcceptAsync(Organisation organisation, ModelRow model, PredictRequest request)
    {
        var config = request.PredictConfig ?? new PredictConfig();
        var (_, source) = await triangles.NamedAsync(organisation, request.TriangleName, "triangle_name");
        var target = config.TargetTriangle is { } wanted
            ? (await triangles.NamedAsync(organisation, wanted, "target_triangle")).Triangle
            : null;
        var name = Names.Check(
            request.PredictionName ?? $"{model.Name}_{request.TriangleName}",
            NameField,
            lookup: request.PredictionName is null
        );
        var plan = (await models.LoadAsync(model)).PlanPrediction(source, config, target);
        var work = Work.Predict(plan);
        runner.Check(work);

        var order = new PredictionOrder(Names.NewId(), name, request.Overwrite, config);
        var task = new TaskRow
        {
            Organisation = organisation.Name,
            Kind = PredictionHandler.Name,
            ModelId = model.Id,
            IsLong = work.IsLong,
            Order = Json.Write(order),
            PredictionName = name,
        };
        Blob[] copies =
        [
            Blob.Of(task.Id, Roles.Cells, source),
            .. target is null ? [] : (Blob[])[Blob.Of(task.Id, Roles.Target, target)],
        ];
        await database.WriteAsync(task.Organisation, copies, async db =>
        {
            var latestRival = await TaskStore
                .PendingPredictions(db, task.Organisation, name)
                .MaxAsync(row => (long?)row.Created);
            if (!order.Overwrite && (latestRival is not null || await IsStoredAsync(db, task.Organisation, name)))
            {
                throw Names.Taken("triangle", name, NameField);
            }

            task.Follow(latestRival);
            await tasks.AddAsync(db, task);
        });
        return new AcceptedPrediction(task, order.TriangleId);
    }

    private static Task<bool> IsStoredAsync(BondyContext db, string organisation, string name) =>
        db.Triangles.AnyAsync(row => row.Organisation == organisation && row.Name == name);
}
