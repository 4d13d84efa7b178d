using Bondy.Reserving.Compute;

namespace Bondy.Api;

/// <summary>Fits a model that <see cref="ModelStore"/> accepted.</summary>
internal sealed class FitHandler(ModelStore models, WorkRunner runner) : ITaskHandler
{
    public const string Name = "fit";

    public string Kind => Name;

    public async Task RunAsync(TaskRow task, Turn turn, CancellationToken cancellation)
    {
        var model = await models.OfTaskAsync(task);
        var work = Work.Fit(await models.PlanAsync(model)) with { KeepsMemory = true };
        var fit = await runner.RunInTurnAsync(work, turn, cancellation);
        await models.FinishAsync(task, model, fit);
    }
}
