using Bondy.Reserving.Compute;

namespace Bondy.Api;

/// <summary>Makes a prediction that <see cref="PredictionStore"/> accepted, and stores it as a triangle.</summary>
internal sealed class PredictionHandler(TriangleStore triangles, ModelStore models, TaskStore tasks, WorkRunner runner)
    : ITaskHandler
{
    public const string Name = "prediction";

    public string Kind => Name;

    public async Task RunAsync(TaskRow task, Turn turn, CancellationToken cancellation)
    {
        var order = task.OrderAs<PredictionOrder>();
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
        await tasks.FinishAsync(task, blobs, db =>
            TriangleStore.PutAsync(db, row, order.Overwrite, PredictionStore.NameField, accepted: task.Created)
        );
    }
}
