namespace Bondy.Client;

/// <summary>The inputs of Robbin and Homer's method.</summary>
public sealed record PatternOptions
{
    /// <summary>Default: exponential.</summary>
    public PatternCurve? Curve { get; init; }

    /// <summary>Default: accident_year, or accident_quarter for a triangle of quarters.</summary>
    public ExposureBasis? Exposure { get; init; }

    /// <summary>The curve's parameters, in years, instead of fitting them: b; B and Q; or a, b and r.</summary>
    public IReadOnlyDictionary<string, double>? Parameters { get; init; }

    /// <summary>The chi-square weight of each interval: one more than there are factors. Default: equal.</summary>
    public IReadOnlyList<double>? Weights { get; init; }

    /// <summary>Also give the pattern on this exposure basis.</summary>
    public ExposureBasis? ConvertTo { get; init; }

    /// <summary>The factors, instead of a triangle's volume-weighted ones.</summary>
    public IReadOnlyList<double>? AgeToAge { get; init; }

    /// <summary>With age_to_age: the months that each factor spans. Default 12.</summary>
    public double? PeriodMonths { get; init; }

    /// <summary>With age_to_age: the age at which the first starts. Default: one period.</summary>
    public double? FirstAgeMonths { get; init; }

    /// <summary>Further ages at which to report the curve.</summary>
    public IReadOnlyList<double>? AgesMonths { get; init; }

    /// <summary>A triangle to take the data from.</summary>
    public Triangle? TriangleData { get; init; }

    /// <summary>A stored triangle, instead of triangle_data.</summary>
    public string? TriangleName { get; init; }

    /// <summary>The triangle's field: this word plus _loss. Default: paid.</summary>
    public LossDefinition? LossDefinition { get; init; }

    /// <summary>Only the slices with this metadata.</summary>
    public IReadOnlyDictionary<string, string>? Slice { get; init; }
}

/// <summary>The curve that generates a pattern.</summary>
public enum PatternCurve
{
    Exponential,
    Pareto,
    DoubleExponential,
}

/// <summary>How exposure is spread over an origin period.</summary>
public enum ExposureBasis
{
    AccidentYear,
    AccidentQuarter,
    PolicyYear,
    PolicyQuarter,
}
