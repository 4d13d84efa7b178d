namespace Bondy.Client;

/// <summary>Weller's fitted curve and tail.</summary>
public sealed class WellerResult
{
    /// <summary>For one period.</summary>
    public required double BondyParameter { get; init; }

    public required double PeriodMonths { get; init; }

    /// <summary>The age at which each factor starts.</summary>
    public required IReadOnlyList<double> StartAgesMonths { get; init; }

    public required IReadOnlyList<double> Observed { get; init; }

    public required IReadOnlyList<double> Fitted { get; init; }

    /// <summary>From the end of the last factor.</summary>
    public required double TailFactor { get; init; }

    /// <summary>Of the logarithms of the factors fitted; null when they do not vary.</summary>
    public double? ExplainedVariation { get; init; }

    /// <summary>A year, at the start of each period.</summary>
    public required IReadOnlyList<double> ForceOfDevelopment { get; init; }

    /// <summary>At ages_months.</summary>
    public required IReadOnlyList<double> AgeToUltimate { get; init; }

    public SubdividedFactors? Subdivided { get; init; }

    public required IReadOnlyList<Notice> Notices { get; init; }
}

/// <summary>The curve over parts of a period.</summary>
public sealed class SubdividedFactors
{
    public required double BondyParameter { get; init; }

    public required IReadOnlyList<double> Fitted { get; init; }
}
