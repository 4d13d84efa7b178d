namespace Bondy.Client;

/// <summary>A reserve review. What cannot be known from the fields given is null, never zero.</summary>
public sealed class Review
{
    /// <summary>Null unless it is stored.</summary>
    public string? Id { get; init; }

    public string? Name { get; init; }

    /// <summary>The name of the review that this one rolls forward.</summary>
    public string? Previous { get; init; }

    public required DateOnly ValuationDate { get; init; }

    /// <summary>Of the file and the whole book, and every segment's serious ones; most serious first.</summary>
    public required IReadOnlyList<Notice> Notices { get; init; }

    public required BookTotal Total { get; init; }

    /// <summary>A total for each currency, when there are several.</summary>
    public required IReadOnlyList<BookTotal> CurrencyTotals { get; init; }

    public required IReadOnlyList<SegmentReview> Segments { get; init; }

    /// <summary>The whole book's movement. Null without a previous review, or when the book has no one total.</summary>
    public BookRollForward? RollForward { get; init; }

    /// <summary>As resolved. Sending them back with the same triangle repeats the answer.</summary>
    public required Assumptions Assumptions { get; init; }

    /// <summary>How the file was read; null for a JSON request.</summary>
    public Reading? Reading { get; init; }
}

/// <summary>The review of one slice of the triangle.</summary>
public sealed class SegmentReview
{
    public required string Name { get; init; }

    /// <summary>Why the segment could not be reviewed. Its figures are then null or empty.</summary>
    public string? Error { get; init; }

    /// <summary>Most serious first.</summary>
    public IReadOnlyList<Notice> Notices { get; init; } = [];

    public string? Currency { get; init; }

    public DateOnly? ValuationDate { get; init; }

    public string? LineOfBusiness { get; init; }

    public string? PriorsVersion { get; init; }

    public long? Seed { get; init; }

    public double? RiskLevel { get; init; }

    /// <summary>The selection, for all origins.</summary>
    public ReviewFigures? Total { get; init; }

    /// <summary>The selection, by origin.</summary>
    public IReadOnlyList<OriginFigures> Origins { get; init; } = [];

    /// <summary>
    /// From the paid chain ladder to total.unpaid.mean; with no paid losses, from the reported one to IBNR.
    /// </summary>
    public IReadOnlyList<BridgeStep> Bridge { get; init; } = [];

    /// <summary>By name, such as paid_chain_ladder.</summary>
    public IReadOnlyDictionary<string, MethodResult> Methods { get; init; } = new Dictionary<string, MethodResult>();

    public LinkRatioTables? LinkRatios { get; init; }

    /// <summary>The mean unpaid by future period, to the end. Null without paid losses.</summary>
    public IReadOnlyList<ExpectedPayment>? Payments { get; init; }

    public ReviewDiagnostics? Diagnostics { get; init; }

    /// <summary>The judgements that change no selected ultimate, such as paid.tail or origins.2021.</summary>
    public IReadOnlyList<string> WithoutEffect { get; init; } = [];

    /// <summary>Null unless the previous review had this segment.</summary>
    public RollForward? RollForward { get; init; }
}

/// <summary>The selected amounts of an origin, a segment or the book.</summary>
public class ReviewFigures
{
    public double? EarnedPremium { get; init; }

    public double? Paid { get; init; }

    public double? Reported { get; init; }

    /// <summary>Reported less paid.</summary>
    public double? Case { get; init; }

    public Distribution? Ultimate { get; init; }

    /// <summary>Ultimate less reported.</summary>
    public Distribution? Ibnr { get; init; }

    /// <summary>Ultimate less paid.</summary>
    public Distribution? Unpaid { get; init; }

    /// <summary>The share of Bondy's own draws, before any typed factor or selection, below the mean.</summary>
    public double? ModelRank { get; init; }

    /// <summary>The mean losses that have yet to occur, in periods that are not over.</summary>
    public double? Unexpired { get; init; }

    /// <summary>The present value of unpaid.</summary>
    public Distribution? Discounted { get; init; }

    /// <summary>The change in the best estimate of ultimate after twelve more months of data.</summary>
    public Distribution? OneYear { get; init; }

    /// <summary>The risk_level quantile of discounted, less its mean.</summary>
    public double? RiskAdjustment { get; init; }
}

/// <summary>One origin's selected amounts.</summary>
public sealed class OriginFigures : ReviewFigures
{
    public required string Origin { get; init; }

    public required DateOnly PeriodStart { get; init; }

    public required DateOnly PeriodEnd { get; init; }

    /// <summary>Of its latest losses, in months from its start.</summary>
    public required double Age { get; init; }

    /// <summary>Below 1 while its period is not over. Every method's ultimate covers only this share of it.</summary>
    public required double EarnedShare { get; init; }

    /// <summary>Its ultimate is the previous review's, but for newly earned exposure.</summary>
    public bool Held { get; init; }

    /// <summary>Its claims at that age, if the triangle counts them.</summary>
    public double? ClosedCount { get; init; }

    public double? OpenCount { get; init; }

    /// <summary>The selected methods, with their weights. Empty for a typed ultimate.</summary>
    public required IReadOnlyDictionary<string, double> Weights { get; init; }
}

/// <summary>The total across segments.</summary>
public sealed class BookTotal : ReviewFigures
{
    /// <summary>Null when none is stated, or when several are totalled by exchange rates.</summary>
    public string? Currency { get; init; }

    /// <summary>Of its risk adjustment: the level that all its segments have, or else the book's.</summary>
    public double? RiskLevel { get; init; }

    /// <summary>The segments that it leaves out.</summary>
    public required IReadOnlyList<string> Lacks { get; init; }

    /// <summary>The same total at a correlation of 0.</summary>
    public ReviewFigures? Independent { get; init; }

    /// <summary>The same total at a correlation of 1.</summary>
    public ReviewFigures? FullyCorrelated { get; init; }
}

/// <summary>One reason why the selection differs from the chain ladder.</summary>
public sealed class BridgeStep
{
    public required string Name { get; init; }

    public required double Amount { get; init; }

    public required string Description { get; init; }
}

/// <summary>The mean payment in a future period.</summary>
public sealed class ExpectedPayment
{
    public required DateOnly PeriodStart { get; init; }

    public required DateOnly PeriodEnd { get; init; }

    public required double Amount { get; init; }

    public required double Discounted { get; init; }
}

/// <summary>One method's figures.</summary>
public sealed class MethodResult
{
    /// <summary>What the method lacks. It then has no figures.</summary>
    public string? Missing { get; init; }

    /// <summary>What it assumed in place of a judgement.</summary>
    public string? Note { get; init; }

    public MethodFigures? Total { get; init; }

    /// <summary>In the order of the segment's origins.</summary>
    public IReadOnlyList<MethodFigures> Origins { get; init; } = [];

    /// <summary>For the methods that use one: the yearly rate, typed or estimated.</summary>
    public double? SeverityTrend { get; init; }

    /// <summary>For Berquist-Sherman: the restated losses, with their link ratios and selected factors.</summary>
    public LinkRatioTable? Restated { get; init; }

    /// <summary>For frequency and severity: by link. Claims that close later take the last severity.</summary>
    public IReadOnlyList<LinkSeverity>? Severities { get; init; }
}

/// <summary>How many claims close over one link, and what they cost.</summary>
public sealed class LinkSeverity
{
    public required double Age { get; init; }

    public required double ToAge { get; init; }

    /// <summary>The share of the claims not closed at its start that close in it.</summary>
    public required double ClosingShare { get; init; }

    /// <summary>Paid for each claim that closes, at the newest origin's level of cost.</summary>
    public required double Severity { get; init; }
}

/// <summary>A method's figures for one origin, or in total.</summary>
public sealed class MethodFigures
{
    /// <summary>Null in a total.</summary>
    public string? Origin { get; init; }

    public double? Ultimate { get; init; }

    public double? Unpaid { get; init; }

    public double? Ibnr { get; init; }

    /// <summary>Mack's for a chain ladder; the draws' sd for the bootstrap and Bondy.</summary>
    public double? StandardError { get; init; }

    /// <summary>Merz and Wüthrich's, for a chain ladder.</summary>
    public double? OneYearStandardError { get; init; }

    /// <summary>For the classical methods: the selected factors' product, from the origin's latest age.</summary>
    public double? FactorToUltimate { get; init; }

    /// <summary>For the classical methods: the share of the losses incurred so far that has developed.</summary>
    public double? DevelopedShare { get; init; }

    /// <summary>For the methods that use premium: on the origin's own premium.</summary>
    public double? ExpectedLossRatio { get; init; }

    /// <summary>For frequency and severity: the claims that have occurred, reported or not.</summary>
    public double? UltimateCount { get; init; }
}
