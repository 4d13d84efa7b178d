namespace Bondy.Client;

/// <summary>What to review, and whether to store it or roll an earlier review forward.</summary>
public sealed record ReviewRequest
{
    /// <summary>The triangle, unless triangle_name is given.</summary>
    public Triangle? TriangleData { get; init; }

    /// <summary>A stored triangle, instead of triangle_data.</summary>
    public string? TriangleName { get; init; }

    /// <summary>Store the review under this name, with its triangle, assumptions and answer.</summary>
    public string? Name { get; init; }

    /// <summary>Replace a stored review of the same name. Default: false.</summary>
    public bool? Overwrite { get; init; }

    /// <summary>
    /// The name of a stored review to roll forward. Its assumptions carry over where they still apply.
    /// </summary>
    public string? Previous { get; init; }

    public Assumptions? Assumptions { get; init; }
}

/// <summary>What a book and each of its segments may both assume. A segment's own value wins.</summary>
public abstract record SharedAssumptions
{
    /// <summary>Default: taken from the data, so that the same file gives the same answer.</summary>
    public long? Seed { get; init; }

    /// <summary>The industry priors to use. Default: the line that the segment's labels name, else ALL.</summary>
    public string? LineOfBusiness { get; init; }

    /// <summary>
    /// One annual rate, such as 0.03, or spot rates by year, of which the last carries on. Default 0.
    /// </summary>
    public PriorValue? DiscountRate { get; init; }

    /// <summary>The risk adjustment is this quantile of the discounted unpaid, less its mean. Default 0.75.</summary>
    public double? RiskLevel { get; init; }

    /// <summary>In a roll-forward, what to keep from the previous review. It is not itself carried over.</summary>
    public ReviewHold? Hold { get; init; }

    /// <summary>In a roll-forward, what not to carry over, such as discount_rate, method or paid.tail.</summary>
    public IReadOnlyList<string>? Clear { get; init; }

    public string? Comment { get; init; }
}

/// <summary>Everything that a review assumes. The answer echoes it resolved, so that it can be repeated.</summary>
public sealed record Assumptions : SharedAssumptions
{
    /// <summary>Between segments: one number, or a matrix in the order of the segments. Default 0.</summary>
    public SegmentCorrelation? Correlation { get; init; }

    /// <summary>What the amounts are counted in, such as "USD thousands", for the reports to print.</summary>
    public string? Units { get; init; }

    /// <summary>For each currency, what one unit is worth in the total's. Needed to total several currencies.</summary>
    public IReadOnlyDictionary<string, double>? ExchangeRates { get; init; }

    /// <summary>By the segment's name, such as line=Auto. A triangle of one slice is called book.</summary>
    public IReadOnlyDictionary<string, SegmentAssumptions>? Segments { get; init; }
}

/// <summary>One segment's assumptions and judgements.</summary>
public sealed record SegmentAssumptions : SharedAssumptions
{
    /// <summary>Options for Bondy's fits. The review sets the losses, the slice, the line and the seed.</summary>
    public ModelConfig? ModelConfig { get; init; }

    /// <summary>Judgements on the paid link ratios.</summary>
    public FactorJudgements? Paid { get; init; }

    /// <summary>Judgements on the reported link ratios.</summary>
    public FactorJudgements? Reported { get; init; }

    public ExpectedLossJudgement? Expected { get; init; }

    /// <summary>The yearly growth in a claim's cost, such as 0.05. Default: estimated from the claim counts.</summary>
    public double? SeverityTrend { get; init; }

    /// <summary>The method for origins that name none. Default: Bondy on all the losses given.</summary>
    public ReviewMethod? Method { get; init; }

    /// <summary>By the origin's name, such as 2021 or 2021Q3.</summary>
    public IReadOnlyDictionary<string, OriginJudgement>? Origins { get; init; }
}

/// <summary>What a roll-forward keeps of the previous review.</summary>
public enum ReviewHold
{
    None,

    /// <summary>Its factors.</summary>
    Pattern,

    /// <summary>Its ultimates, for exposure that was already earned.</summary>
    Ultimates,
}

/// <summary>A method that can be selected.</summary>
public enum ReviewMethod
{
    PaidChainLadder,
    ReportedChainLadder,
    PaidBornhuetterFerguson,
    ReportedBornhuetterFerguson,
    PaidBenktander,
    ReportedBenktander,
    PaidCapeCod,
    ReportedCapeCod,
    PaidBootstrap,
    BondyPaid,
    BondyReported,
    BondyBoth,
    ExpectedLossRatio,
    PaidBerquistSherman,
    ReportedBerquistSherman,
    FrequencySeverity,
}
