using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Bondy.Reserving.Options;

namespace Bondy.Reserving.Reviews.Contracts;

internal sealed record ReviewRequest : GivenTriangle
{
    [Description("Store the review under this name, with its triangle, assumptions and answer.")]
    public string? Name { get; init; }

    [Description("Replace a stored review of the same name."), DefaultValue(false)]
    public bool Overwrite { get; init; }

    [Description("The name of a stored review to roll forward. Its assumptions carry over where they still apply.")]
    public string? Previous { get; init; }

    public Assumptions? Assumptions { get; init; }
}

internal enum Hold
{
    None,
    Pattern,
    Ultimates,
}

/// <summary>What a book and each of its segments may both assume. A segment's own value wins.</summary>
internal abstract record SharedAssumptions
{
    [Description("Default: taken from the data, so that the same file gives the same answer.")]
    [Label("Seed", FieldKind.Whole)]
    public long? Seed { get; init; }

    [Description("The industry priors to use. Default: the line that the segment's labels name, else ALL.")]
    public string? LineOfBusiness { get; init; }

    [Description("One annual rate, such as 0.03, or spot rates by year, of which the last carries on. Default 0.")]
    [Label("Discount rate", FieldKind.Rates)]
    public PriorValue? DiscountRate { get; init; }

    [Description("The risk adjustment is this quantile of the discounted unpaid, less its mean. Default 0.75.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)]
    [Label("Risk level", FieldKind.Percent)]
    public double? RiskLevel { get; init; }

    [Description(
        "In a roll-forward, what to keep from the previous review: pattern (its factors) or ultimates (for exposure "
            + "already earned). It is not itself carried over. Default none."
    )]
    [Label("Hold", FieldKind.Choice, NeedsPrevious = true)]
    public Hold? Hold { get; init; }

    [Description("In a roll-forward, what not to carry over, such as discount_rate, method or paid.tail.")]
    public IReadOnlyList<string>? Clear { get; init; }

    [Description("Your reasons, which the reports print.")]
    public string? Comment { get; init; }
}

/// <summary>Everything that a review assumes. The answer echoes it resolved, so that it can be repeated.</summary>
internal sealed record Assumptions : SharedAssumptions
{
    /// <summary>Those that do not depend on the data.</summary>
    internal static readonly Assumptions Defaults = new()
    {
        DiscountRate = 0.0,
        RiskLevel = 0.75,
        Hold = Contracts.Hold.None,

        ExchangeRates = new Dictionary<string, double>(),
    };

    [Description(
        "Between segments: one number, or a matrix in the order of the segments. "
            + "Default: that measured between an insurer's lines, which belongs to the version of the priors."
    )]
    public SegmentCorrelation? Correlation { get; init; }

    [Description("What the amounts are counted in, such as \"USD thousands\", for the reports to print.")]
    [Label("Units", FieldKind.Text, Example = "Such as USD thousands")]
    public string? Units { get; init; }

    [Description("For each currency, what one unit is worth in the total's. Needed to total several currencies.")]
    public IReadOnlyDictionary<string, double>? ExchangeRates { get; init; }

    [Description("By the segment's name, such as line=Auto. A triangle of one slice is called book.")]
    public IReadOnlyDictionary<string, SegmentAssumptions>? Segments { get; init; }
}

internal sealed record SegmentAssumptions : SharedAssumptions
{
    [Description("Options for Bondy's fits. The review sets the losses, the slice, the line and the seed.")]
    public ModelConfig? ModelConfig { get; init; }

    [Description("Judgements on the paid link ratios.")]
    public FactorJudgements? Paid { get; init; }

    [Description("Judgements on the reported link ratios.")]
    public FactorJudgements? Reported { get; init; }

    public ExpectedLossJudgement? Expected { get; init; }

    [Description(
        "The yearly growth in a claim's cost, such as 0.05, for reported_berquist_sherman and frequency_severity. "
            + "Default: estimated from the paid losses and the claim counts."
    )]
    [Range(-0.9, 10.0)]
    public double? SeverityTrend { get; init; }

    [Description("The method for origins that name none. Default: Bondy on all the losses given.")]
    public MethodName? Method { get; init; }

    [Description("By the origin's name, such as 2021 or 2021Q3.")]
    public IReadOnlyDictionary<string, OriginJudgement>? Origins { get; init; }
}
