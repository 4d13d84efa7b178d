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

/// <summary>Predictions, from request to stored triangle.</summary>
internal sealed class PredictionStore(
    Database database,
    TriangleStore triangles,
    ModelStore models,
    TaskStore tasks,
    WorkRunner runner
)
{
    private const string NameField = "prediction_name";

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
            ModelId = model.Id,
            IsLong = work.IsLong,
            Prediction = Json.Write(order),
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

    public async Task PredictAsync(TaskRow task, PredictionOrder order, Turn turn, CancellationToken cancellation)
    {
        var model = await models.OfTaskAsync(task);
        var source = await triangles.InputAsync(task.Id, Roles.Cells) ?? throw new TaskEndedException();
        var plan = (await models.LoadAsync(model)).PlanPrediction(
            source,
            order.Config,
            order.Config.TargetTriangle is null ? null : await triangles.InputAsync(task.Id, Roles.Target)
        );
        var work = Work.Predict(plan) with { KeepsMemory = true };
        var (observed, future, reserves) = await runner.RunInTurnAsync(work, turn, cancellation);

        var row = new TriangleRow
        {
            Id = order.TriangleId,
            Organisation = task.Organisation,
            Name = order.Name,
            Size = plan.Size() + TriangleSize.Of(observed),
            Fit = model.Fit,
        };
        Blob[] blobs =
        [
            Blob.Of(row.Id, Roles.Cells, future),
            Blob.Of(row.Id, Roles.Observed, observed),
            new(row.Id, Roles.Reserves, writer => DrawsCodec.Write(writer, reserves)),
        ];
        await tasks.FinishAsync(task, blobs, async db =>
        {
            await TriangleStore.PutAsync(db, row, order.Overwrite, NameField, accepted: task.Created);
            await db.DeleteBlobsAsync(task.Id);
        });
    }

    private static Task<bool> IsStoredAsync(BondyContext db, string organisation, string name) =>
        db.Triangles.AnyAsync(row => row.Organisation == organisation && row.Name == name);
}
