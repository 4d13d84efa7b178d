namespace Bondy.Client;

/// <summary>The inputs of Weller's least-squares Bondy method.</summary>
public sealed record WellerOptions
{
    /// <summary>Fix B instead of fitting it; 0.5 is the original Bondy rule.</summary>
    public double? BondyParameter { get; init; }

    /// <summary>Fit only the factors that start at or after this age.</summary>
    public double? FromAgeMonths { get; init; }

    /// <summary>Fit only the factors that end at or before this age.</summary>
    public double? ToAgeMonths { get; init; }

    /// <summary>Also split each period into this many parts.</summary>
    public int? Subdivisions { get; init; }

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
