namespace Bondy.Api;

internal sealed record Square(FitReport Fit, Prediction Prediction, ReserveSummary Summary)
{
    /// <summary>How the triangle was read, when it came from a file.</summary>
    public Import? Import { get; init; }

    /// <summary>The fit with its draws, when it is at hand.</summary>
    public FittedModel? Model { get; init; }

    public IReadOnlyList<Notice> Notices => [.. (Import?.Notices ?? []).Concat(Fit.Notices.Concat(Summary.Notices).DistinctBy(notice => notice.Code))];
}

/// <summary>Fits, predicts and summarises in one go, within the limits and taking turns with the queued tasks.</summary>
internal sealed class Squarer(Processors processors, MemoryBudget memory, Limits limits)
{
    /// <param name="hold">Takes the reservation of the result's memory, to be released when the result has been sent.</param>
    public async Task<Square> RunAsync(Triangle triangle, Triangle? target, SquareRequest request, Action<IDisposable?> hold, CancellationToken cancellation)
    {
        limits.Check(triangle);
        request.PredictConfig?.Validate();
        var (quantiles, keepDraws) = (ReserveSummary.CheckQuantiles(request.Quantiles), request.CellValues == CellValues.Draws);
        var fit = await FitAsync(ModelType.Named(request.ModelType).Plan(triangle, request.ModelConfig), cancellation);

        var plan = fit.PlanPrediction(null, request.PredictConfig, target);
        limits.Check(plan, keepDraws);
        using var turn = await processors.WaitAsync(Processors.IsLong(plan), cancellation);
        hold(await memory.ForDrawsAsync(plan.Size(keepDraws), cancellation));
        return turn.Run((progress, stop) =>
        {
            var prediction = plan.Run(keepDraws, progress, stop);
            return new Square(fit.Report, prediction, ReserveSummary.Of(prediction.Reserves, quantiles, stop)) { Model = fit };
        });
    }

    private async Task<FittedModel> FitAsync(FitPlan plan, CancellationToken cancellation)
    {
        limits.Check(plan);
        using var turn = await processors.WaitAsync(Processors.IsLong(plan), cancellation);
        using var reservation = await memory.ForDrawsAsync(3 * plan.Size, cancellation);
        return turn.Run(plan.Run);
    }
}
