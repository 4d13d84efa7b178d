namespace Bondy.Reserving.Compute;

/// <summary>A computation, with what it needs of the machine. <see cref="WorkRunner"/> runs it.</summary>
internal sealed record Work<T>(Func<IProgress<double>, CancellationToken, T> Run)
{
    /// <summary>True if it is expected to take over a second.</summary>
    public bool IsLong { get; init; }

    /// <summary>The memory that it needs, counted in numbers.</summary>
    public long Numbers { get; init; }

    /// <summary>True if the result needs that memory until the request or the task ends.</summary>
    public bool KeepsMemory { get; init; }

    /// <summary>Throws if it asks for more than the limits allow.</summary>
    public Action<Limits>? Check { get; init; }
}

internal static class Work
{
    // A fit's draws, and what its diagnostics make of them.
    private const int CopiesWhileFitting = 3;

    public static Work<T> Of<T>(Func<IProgress<double>, CancellationToken, T> run) => new(run);

    public static Work<FittedModel> Fit(FitPlan plan) =>
        new(plan.Run)
        {
            IsLong = Processors.IsLong(plan),
            Numbers = CopiesWhileFitting * plan.Size,
            Check = limits => limits.Check(plan),
        };

    /// <summary>A prediction that keeps each cell's draws.</summary>
    public static Work<Prediction> Predict(PredictionPlan plan) =>
        Predict(plan, (progress, stop) => plan.Run(keepDraws: true, progress, stop));

    /// <summary>Work that costs as much as that prediction.</summary>
    public static Work<T> Predict<T>(PredictionPlan plan, Func<IProgress<double>, CancellationToken, T> run) =>
        new(run)
        {
            IsLong = Processors.IsLong(plan),
            Numbers = plan.Size(),
            Check = limits => limits.Check(plan, keepDraws: true),
        };
}
