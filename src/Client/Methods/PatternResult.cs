namespace Bondy.Client;

/// <summary>Robbin and Homer's fitted pattern.</summary>
public sealed class PatternResult
{
    /// <summary>One of exponential, pareto, double_exponential.</summary>
    public required string Curve { get; init; }

    /// <summary>One of accident_year, accident_quarter, policy_year, policy_quarter.</summary>
    public required string Exposure { get; init; }

    public required IReadOnlyDictionary<string, double> Parameters { get; init; }

    public double? ChiSquare { get; init; }

    public required IReadOnlyList<double> Observed { get; init; }

    public required IReadOnlyList<double> Fitted { get; init; }

    /// <summary>From the end of the last factor, or else the last age.</summary>
    public double? TailFactor { get; init; }

    public required IReadOnlyList<double> AgesMonths { get; init; }

    /// <summary>As a share: 1 is ultimate.</summary>
    public required IReadOnlyList<double> PercentOfUltimate { get; init; }

    public required IReadOnlyList<double?> AgeToUltimate { get; init; }

    public ConvertedPattern? Converted { get; init; }

    public required IReadOnlyList<Notice> Notices { get; init; }
}

/// <summary>The pattern on another exposure basis.</summary>
public sealed class ConvertedPattern
{
    /// <summary>One of accident_year, accident_quarter, policy_year, policy_quarter.</summary>
    public required string Exposure { get; init; }

    /// <summary>Exact.</summary>
    public required IReadOnlyList<double> PercentOfUltimate { get; init; }

    /// <summary>By the generalised average date of loss.</summary>
    public required IReadOnlyList<double> GeneralizedApproximation { get; init; }

    /// <summary>By a plain shift of the average date of loss.</summary>
    public required IReadOnlyList<double> UsualApproximation { get; init; }
}
