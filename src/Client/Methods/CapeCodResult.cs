namespace Bondy.Client;

/// <summary>Cape Cod estimates, oldest origin first.</summary>
public sealed class CapeCodResult
{
    public IReadOnlyList<string>? Origins { get; init; }

    /// <summary>The decay used; null under other weights.</summary>
    public double? Decay { get; init; }

    public required IReadOnlyList<double> DevelopmentFactors { get; init; }

    /// <summary>At the latest origin's cost level.</summary>
    public required IReadOnlyList<double> ExpectedPurePremium { get; init; }

    public required IReadOnlyList<double> ExpectedLosses { get; init; }

    public required IReadOnlyList<double> Ultimates { get; init; }

    public required IReadOnlyList<double> Reserves { get; init; }

    public required double TotalUltimate { get; init; }

    public required double TotalReserve { get; init; }

    public CapeCodIndication? Indicated { get; init; }

    /// <summary>With model_id: reserves draw by draw, with the variance of Gluck's model added.</summary>
    public CapeCodDistribution? ReserveDistribution { get; init; }

    public required IReadOnlyList<Notice> Notices { get; init; }
}

/// <summary>The weights that the triangle itself indicates.</summary>
public sealed class CapeCodIndication
{
    public required double ProportionalityConstant { get; init; }

    public required double AdaptiveVariance { get; init; }

    public required double Decay { get; init; }
}

/// <summary>Cape Cod reserves over a fitted model's draws.</summary>
public sealed class CapeCodDistribution
{
    public required Distribution Total { get; init; }

    public required IReadOnlyList<Distribution> Origins { get; init; }
}
