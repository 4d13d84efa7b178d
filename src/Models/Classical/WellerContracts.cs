using System.ComponentModel;

namespace Bondy.Models;

public sealed record WellerOptions : FactorOptions
{
    [Description("Fix B instead of fitting it; 0.5 is the original Bondy rule.")]
    public double? BondyParameter { get; init; }

    [Description("Fit only the factors that start at or after this age.")]
    public double? FromAgeMonths { get; init; }

    [Description("Fit only the factors that end at or before this age.")]
    public double? ToAgeMonths { get; init; }

    [Description("Also split each period into this many parts.")]
    public int? Subdivisions { get; init; }
}

/// <param name="Fitted">The parts of every period, in order.</param>
public sealed record SubdividedFactors(double BondyParameter, IReadOnlyList<double> Fitted);

public sealed record WellerResult(
    [property: Description("For one period.")] double BondyParameter,
    double PeriodMonths,
    [property: Description("The age at which each factor starts.")] IReadOnlyList<double> StartAgesMonths,
    IReadOnlyList<double> Observed,
    IReadOnlyList<double> Fitted,
    [property: Description("From the end of the last factor.")] double TailFactor,
    [property: Description("Of the logarithms of the factors fitted; null when they do not vary.")]
        double? ExplainedVariation,
    [property: Description("A year, at the start of each period.")] IReadOnlyList<double> ForceOfDevelopment,
    [property: Description("At ages_months.")] IReadOnlyList<double> AgeToUltimate,
    SubdividedFactors? Subdivided,
    IReadOnlyList<Notice> Notices
);
