using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Bondy.Reserving.Reviews.Contracts;

/// <summary>Ages are months from the origin's start, and a link is named by the age at which it starts.</summary>
internal sealed record FactorJudgements
{
    [Description("Link ratios that no method uses.")]
    public IReadOnlyList<ExcludedRatio>? Exclude { get; init; }

    [Description("The average for every link. Once chosen, it also replaces Bondy's fitted factors.")]
    public Average? Average { get; init; }

    [Description("Single links' own averages or typed factors.")]
    public IReadOnlyList<FactorJudgement>? Factors { get; init; }

    [Description("From the last age to ultimate. Default: 1 in the classical methods, and Bondy's own in Bondy.")]
    public TailJudgement? Tail { get; init; }
}

internal sealed record ExcludedRatio
{
    public required string Origin { get; init; }

    [Description("The age at which the ratio starts, in months from the origin's start, such as 12.")]
    public required double Age { get; init; }

    public string? Comment { get; init; }
}

internal enum Weighting
{
    Volume,
    Simple,
}

internal sealed record Average
{
    [DefaultValue(Weighting.Volume)]
    public Weighting Weighting { get; init; }

    [Description("Only this many of the latest ratios that are not excluded. Default: all."), Range(1, 10_000)]
    public int? Latest { get; init; }

    [Description("Leave out the highest and the lowest, where there are at least three."), DefaultValue(false)]
    public bool WithoutHighAndLow { get; init; }

    public string? Comment { get; init; }
}

internal sealed record FactorJudgement
{
    [Description("The age at which the link starts, in months from the origin's start.")]
    public required double Age { get; init; }

    public Average? Average { get; init; }

    [Description("A typed factor, instead of an average."), Range(0.0, 1e6, MinimumIsExclusive = true)]
    public double? Factor { get; init; }

    public string? Comment { get; init; }
}

internal sealed record TailJudgement
{
    [Range(0.0, 1e6, MinimumIsExclusive = true)]
    public required double Factor { get; init; }

    [Description(
        "The age from which the factor runs to ultimate. Default: the last age. From an earlier one, the tail is "
            + "what the later links leave of it. A roll-forward sets this."
    )]
    public double? Age { get; init; }

    public string? Comment { get; init; }
}

internal sealed record ExpectedLossJudgement
{
    private readonly double? _trend;

    [Description("For Bornhuetter-Ferguson and Benktander, at the latest origin's level. Default: Cape Cod's.")]
    [Range(0.0, 1e6)]
    public double? LossRatio { get; init; }

    [Description("The yearly growth in losses, such as 0.05."), DefaultValue(0.0), Range(-0.9, 10.0)]
    public double Trend
    {
        get => _trend ?? 0;
        init => _trend = value;
    }

    public string? Comment { get; init; }

    /// <summary>A trend of 0 replaces a carried one, and one that is left out does not.</summary>
    public bool StatesTrend() => _trend is not null;
}

/// <summary>At most one of method, weights and ultimate.</summary>
internal sealed record OriginJudgement
{
    public MethodName? Method { get; init; }

    [Description("By method. They must add up to 1.")]
    public IReadOnlyDictionary<string, double>? Weights { get; init; }

    [Description("A typed ultimate."), Range(-1e30, 1e30)]
    public double? Ultimate { get; init; }

    [Description("On this origin's own premium, with no trend or on-levelling."), Range(0.0, 1e6)]
    public double? ExpectedLossRatio { get; init; }

    [Description("Brings the premium to the current rate level. Default 1.")]
    [Range(0.0, 1e6, MinimumIsExclusive = true)]
    public double? OnLevelFactor { get; init; }

    public string? Comment { get; init; }
}
