using System.ComponentModel;

namespace Bondy.Models;

public enum CapeCodWeighting
{
    Decay,
    IndicatedDecay,
    AdaptiveVariance,
}

/// <summary>
/// The lists run over the origins, oldest first. With a triangle, any that is given replaces the triangle's own.
/// </summary>
public sealed record CapeCodOptions : MethodOptions
{
    [Description("Premium or another measure of exposure.")]
    public IReadOnlyList<double>? Exposure { get; init; }

    public IReadOnlyList<double>? Losses { get; init; }

    [Description("Each origin's factor to ultimate.")]
    public IReadOnlyList<double>? DevelopmentFactors { get; init; }

    [Description("Default: the development factors.")]
    public IReadOnlyList<double>? VarianceFactors { get; init; }

    [Description("Multiply each exposure, to bring it to the current rate level.")]
    public IReadOnlyList<double>? OnLevelFactors { get; init; }

    [Description("With a triangle: the factor after its last age."), DefaultValue(1.0)]
    public double TailFactor { get; init; } = 1;

    [Description("With a triangle: a fitted model whose draws give the pattern, and so a distribution of reserves.")]
    public string? ModelId { get; init; }

    [Description("The yearly growth in losses, such as 0.05."), DefaultValue(0.0)]
    public double AnnualTrend { get; init; }

    [Description(
        "The weight that an origin keeps for each year of distance: 1 (the default) is Cape Cod, "
            + "0 the development method."
    )]
    public double? Decay { get; init; }

    [Description("Without a triangle: the months between origins. Default 12.")]
    public double? PeriodMonths { get; init; }

    [Description(
        "Bornhuetter-Ferguson: this loss for each unit of exposure, at the latest origin's level, "
            + "instead of an estimate."
    )]
    public double? ExpectedLossRatio { get; init; }

    [
        Description("indicated_decay and adaptive_variance use the estimates from the triangle."),
        DefaultValue(CapeCodWeighting.Decay)
    ]
    public CapeCodWeighting Weighting { get; init; }

    [Description(
        "The yearly variance of the expected pure premium, instead of its estimate. "
            + "Selects adaptive_variance weighting."
    )]
    public double? AdaptiveVariance { get; init; }

    [Description("Gluck's k, the variance of one unit of developed exposure, instead of its estimate.")]
    public double? ProportionalityConstant { get; init; }

    [Description("With model_id: the probabilities to report.")]
    public IReadOnlyList<double>? Quantiles { get; init; }
}

/// <summary>What the triangle says of its own variances (Gluck, Appendices B to D).</summary>
public sealed record CapeCodIndication(double ProportionalityConstant, double AdaptiveVariance, double Decay);

public sealed record CapeCodDistribution(Distribution Total, IReadOnlyList<Distribution> Origins);

public sealed record CapeCodResult(
    IReadOnlyList<string>? Origins,
    [property: Description("The decay used; null under other weights.")] double? Decay,
    IReadOnlyList<double> DevelopmentFactors,
    [property: Description("At the latest origin's cost level.")] IReadOnlyList<double> ExpectedPurePremium,
    IReadOnlyList<double> ExpectedLosses,
    IReadOnlyList<double> Ultimates,
    IReadOnlyList<double> Reserves,
    double TotalUltimate,
    double TotalReserve,
    CapeCodIndication? Indicated,
    [property: Description("With model_id: reserves draw by draw, with the variance of Gluck's model added.")]
        CapeCodDistribution? ReserveDistribution,
    IReadOnlyList<Notice> Notices
);
