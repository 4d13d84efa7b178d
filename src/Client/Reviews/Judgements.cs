namespace Bondy.Client;

/// <summary>Ages are months from the origin's start, and a link is named by the age at which it starts.</summary>
public sealed record FactorJudgements
{
    /// <summary>Link ratios that no method uses.</summary>
    public IReadOnlyList<ExcludedRatio>? Exclude { get; init; }

    /// <summary>The average for every link. Once chosen, it also replaces Bondy's fitted factors.</summary>
    public LinkAverage? Average { get; init; }

    /// <summary>Single links' own averages or typed factors.</summary>
    public IReadOnlyList<FactorJudgement>? Factors { get; init; }

    /// <summary>From the last age to ultimate. Default: 1 in the classical methods, and Bondy's own in Bondy.</summary>
    public TailJudgement? Tail { get; init; }
}

/// <summary>A link ratio that no method uses.</summary>
public sealed record ExcludedRatio
{
    public required string Origin { get; init; }

    /// <summary>The age at which the ratio starts, in months from the origin's start, such as 12.</summary>
    public required double Age { get; init; }

    public string? Comment { get; init; }
}

/// <summary>The weight of each ratio in an average.</summary>
public enum LinkWeighting
{
    Volume,
    Simple,
}

/// <summary>How a link's ratios are averaged.</summary>
public sealed record LinkAverage
{
    /// <summary>Default: volume.</summary>
    public LinkWeighting? Weighting { get; init; }

    /// <summary>Only this many of the latest ratios that are not excluded. Default: all.</summary>
    public int? Latest { get; init; }

    /// <summary>Leave out the highest and the lowest, where there are at least three. Default: false.</summary>
    public bool? WithoutHighAndLow { get; init; }

    public string? Comment { get; init; }
}

/// <summary>One link's own average or typed factor.</summary>
public sealed record FactorJudgement
{
    /// <summary>The age at which the link starts, in months from the origin's start.</summary>
    public required double Age { get; init; }

    public LinkAverage? Average { get; init; }

    /// <summary>A typed factor, instead of an average.</summary>
    public double? Factor { get; init; }

    public string? Comment { get; init; }
}

/// <summary>A typed tail factor.</summary>
public sealed record TailJudgement
{
    public required double Factor { get; init; }

    /// <summary>The age from which the factor runs to ultimate. Default: the last age. A roll-forward sets it.</summary>
    public double? Age { get; init; }

    public string? Comment { get; init; }
}

/// <summary>The losses expected from premium.</summary>
public sealed record ExpectedLossJudgement
{
    /// <summary>For Bornhuetter-Ferguson and Benktander, at the latest origin's level. Default: Cape Cod's.</summary>
    public double? LossRatio { get; init; }

    /// <summary>The yearly growth in losses, such as 0.05. Default: 0.</summary>
    public double? Trend { get; init; }

    public string? Comment { get; init; }
}

/// <summary>At most one of method, weights and ultimate.</summary>
public sealed record OriginJudgement
{
    public ReviewMethod? Method { get; init; }

    /// <summary>By method. They must add up to 1.</summary>
    public IReadOnlyDictionary<string, double>? Weights { get; init; }

    /// <summary>A typed ultimate.</summary>
    public double? Ultimate { get; init; }

    /// <summary>On this origin's own premium, with no trend or on-levelling.</summary>
    public double? ExpectedLossRatio { get; init; }

    /// <summary>Brings the premium to the current rate level. Default 1.</summary>
    public double? OnLevelFactor { get; init; }

    public string? Comment { get; init; }
}
