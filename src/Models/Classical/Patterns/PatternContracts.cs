using System.ComponentModel;

namespace Bondy.Models;

public sealed record PatternOptions : FactorOptions
{
    [DefaultValue(PatternCurve.Exponential)]
    public PatternCurve Curve { get; init; }

    [Description("Default: accident_year, or accident_quarter for a triangle of quarters.")]
    public ExposureBasis? Exposure { get; init; }

    [Description("The curve's parameters, in years, instead of fitting them: b; B and Q; or a, b and r.")]
    public IReadOnlyDictionary<string, double>? Parameters { get; init; }

    [Description("The chi-square weight of each interval: one more than there are factors. Default: equal.")]
    public IReadOnlyList<double>? Weights { get; init; }

    [Description("Also give the pattern on this exposure basis.")]
    public ExposureBasis? ConvertTo { get; init; }
}

public sealed record ConvertedPattern(
    ExposureBasis Exposure,
    [property: Description("Exact.")] IReadOnlyList<double> PercentOfUltimate,
    [property: Description("By the generalised average date of loss.")] IReadOnlyList<double> GeneralizedApproximation,
    [property: Description("By a plain shift of the average date of loss.")] IReadOnlyList<double> UsualApproximation
);

public sealed record PatternResult(
    PatternCurve Curve,
    ExposureBasis Exposure,
    IReadOnlyDictionary<string, double> Parameters,
    double? ChiSquare,
    IReadOnlyList<double> Observed,
    IReadOnlyList<double> Fitted,
    [property: Description("From the end of the last factor, or else the last age.")] double? TailFactor,
    IReadOnlyList<double> AgesMonths,
    [property: Description("As a share: 1 is ultimate.")] IReadOnlyList<double> PercentOfUltimate,
    IReadOnlyList<double?> AgeToUltimate,
    ConvertedPattern? Converted,
    IReadOnlyList<Notice> Notices
);
