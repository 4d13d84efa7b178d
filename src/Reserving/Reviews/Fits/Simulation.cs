using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Fits;

/// <summary>What a review keeps of one fit: far less than its cells, and enough for any judgement that needs no refit.</summary>
internal sealed record Simulation
{
    public required IReadOnlyList<Notice> Notices { get; init; }

    /// <summary>Those that could be projected.</summary>
    public required IReadOnlyDictionary<Period, SimulatedOrigin> Origins { get; init; }

    public required int DrawCount { get; init; }

    public required double TotalSd { get; init; }

    public required FittedFactors Factors { get; init; }

    /// <summary>It was fitted to a history restated for a change in the handling of claims.</summary>
    public bool IsRestated { get; init; }

    /// <summary>Only a fit of one loss has them.</summary>
    public IReadOnlyDictionary<Period, OriginEffects> Effects { get; init; } = new Dictionary<Period, OriginEffects>();

    public IReadOnlyList<Residual> Residuals { get; init; } = [];

    /// <summary>In a fit of both losses, the mean weight of the reported ones.</summary>
    public double CaseWeight { get; init; }

    /// <summary>By field. Only the main fit has them.</summary>
    public IReadOnlyDictionary<string, List<Fan>> Fans { get; init; } = new Dictionary<string, List<Fan>>();

    /// <summary>Only the main fit has it, and only with paid losses.</summary>
    public PaymentPattern? Payments { get; init; }

    public long Bytes => 2L * sizeof(double) * DrawCount * (Origins.Count + 1);
}

/// <param name="OneYear">The change in the best estimate, draw by draw.</param>
internal sealed record SimulatedOrigin(double[] Ultimate, double[] OneYear)
{
    public double Mean { get; } = Ultimate.Mean();

    public double Sd { get; } = Ultimate.Sd();
}

/// <param name="Links">Null while exposure is still being earned, which the model does not cover.</param>
internal sealed record FittedFactors(IReadOnlyList<Spread?> Links, Spread? Tail, IReadOnlyList<TailLink> Beyond);

/// <summary>A segment's fits. The main one, on all the losses that could be fitted, is the default selection.</summary>
/// <param name="Faults">Why the others could not be made.</param>
internal sealed record Simulations(
    LossKinds MainLosses,
    IReadOnlyDictionary<LossKinds, Simulation> Fits,
    IReadOnlyDictionary<LossKinds, string> Faults
)
{
    public Simulation Main => Fits[MainLosses];

    public Simulation? Alone(LossHistory history) => Fits.GetValueOrDefault(history.Kind);
}
