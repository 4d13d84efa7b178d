using System.ComponentModel;

namespace Bondy.Reserving.Reviews.Contracts;

/// <summary>A reserve review. What cannot be known from the fields given is null, never zero.</summary>
internal sealed record Review
{
    [Description("Null unless it is stored.")]
    public string? Id { get; init; }

    public string? Name { get; init; }

    [Description("The name of the review that this one rolls forward.")]
    public string? Previous { get; init; }

    public required DateOnly ValuationDate { get; init; }

    [Description("Of the file and the whole book, and every segment's serious ones; most serious first.")]
    public required IReadOnlyList<Notice> Notices { get; init; }

    public required BookTotal Total { get; init; }

    [Description("A total for each currency, when there are several.")]
    public required IReadOnlyList<BookTotal> CurrencyTotals { get; init; }

    public required IReadOnlyList<SegmentReview> Segments { get; init; }

    [Description("The whole book's movement. Null without a previous review, or when the book has no one total.")]
    public BookRollForward? RollForward { get; init; }

    [Description("As resolved. Sending them back with the same triangle repeats the answer.")]
    public required Assumptions Assumptions { get; init; }

    [Description("How the file was read; null for a JSON request.")]
    public Reading? Reading { get; init; }
}

internal sealed record SegmentReview
{
    public required string Name { get; init; }

    [Description("Why the segment could not be reviewed. Its figures are then null or empty.")]
    public string? Error { get; init; }

    [Description("Most serious first.")]
    public IReadOnlyList<Notice> Notices { get; init; } = [];

    public string? Currency { get; init; }

    public DateOnly? ValuationDate { get; init; }

    public string? LineOfBusiness { get; init; }

    public string? PriorsVersion { get; init; }

    public long? Seed { get; init; }

    public double? RiskLevel { get; init; }

    [Description("The selection, for all origins.")]
    public Figures? Total { get; init; }

    [Description("The selection, by origin.")]
    public IReadOnlyList<OriginFigures> Origins { get; init; } = [];

    [Description(
        "From the paid chain ladder to total.unpaid.mean; with no paid losses, from the reported one to IBNR."
    )]
    public IReadOnlyList<BridgeStep> Bridge { get; init; } = [];

    [Description("By name, such as paid_chain_ladder.")]
    public IReadOnlyDictionary<string, MethodResult> Methods { get; init; } = new Dictionary<string, MethodResult>();

    public LinkRatioTables? LinkRatios { get; init; }

    [Description("The mean unpaid by future period, to the end. Null without paid losses.")]
    public IReadOnlyList<ExpectedPayment>? Payments { get; init; }

    public Diagnostics? Diagnostics { get; init; }

    [Description("Null unless the previous review had this segment.")]
    public RollForward? RollForward { get; init; }

    [Description("The judgements that change no selected ultimate, such as paid.tail or origins.2021.")]
    public IReadOnlyList<string> WithoutEffect { get; init; } = [];
}

internal record Figures
{
    public double? EarnedPremium { get; init; }

    public double? Paid { get; init; }

    public double? Reported { get; init; }

    [Description("Reported less paid.")]
    public double? Case => Reported - Paid;

    public Distribution? Ultimate { get; init; }

    [Description("Ultimate less reported.")]
    public Distribution? Ibnr { get; init; }

    [Description("Ultimate less paid.")]
    public Distribution? Unpaid { get; init; }

    [Description("The share of Bondy's own draws, before any typed factor or selection, that lie below the mean.")]
    public double? ModelRank { get; init; }

    [Description("The mean losses that have yet to occur, in periods that are not over. They are in no other figure.")]
    public double? Unexpired { get; init; }

    [Description("The present value of unpaid.")]
    public Distribution? Discounted { get; init; }

    [Description("The change in the best estimate of ultimate after twelve more months of data.")]
    public Distribution? OneYear { get; init; }

    [Description("The risk_level quantile of discounted, less its mean.")]
    public double? RiskAdjustment { get; init; }
}

internal sealed record OriginFigures : Figures
{
    public required string Origin { get; init; }

    public required DateOnly PeriodStart { get; init; }

    public required DateOnly PeriodEnd { get; init; }

    [Description("Of its latest losses, in months from its start.")]
    public required double Age { get; init; }

    [Description("Below 1 while its period is not over. Every method's ultimate covers only this share of it.")]
    public required double EarnedShare { get; init; }

    [Description("The selected methods, with their weights. Empty for a typed ultimate.")]
    public required IReadOnlyDictionary<string, double> Weights { get; init; }

    [Description("Its ultimate is the previous review's. The weights then apply only to newly earned exposure.")]
    public bool Held { get; init; }

    [Description("Its claims at that age, if the triangle counts them.")]
    public double? ClosedCount { get; init; }

    public double? OpenCount { get; init; }
}

internal sealed record BookTotal : Figures
{
    [Description("Null when none is stated, or when several are totalled by exchange rates.")]
    public string? Currency { get; init; }

    [Description("Of its risk adjustment: the level that all its segments have, or else the book's.")]
    public double? RiskLevel { get; init; }

    [Description("The segments that it leaves out.")]
    public required IReadOnlyList<string> Lacks { get; init; }

    [Description("The same total at a correlation of 0.")]
    public Figures? Independent { get; init; }

    [Description("The same total at a correlation of 1.")]
    public Figures? FullyCorrelated { get; init; }
}

/// <param name="Name">
/// paid_chain_ladder or reported_chain_ladder, fitted_factors, tail, speed_trend, calendar_drift, premium_weighting,
/// simulated_mean, reported_losses or selections.
/// </param>
internal sealed record BridgeStep(string Name, double Amount, string Description)
{
    public const string PremiumWeighting = "premium_weighting";
}

internal sealed record ExpectedPayment(DateOnly PeriodStart, DateOnly PeriodEnd, double Amount, double Discounted);

internal sealed record MethodResult
{
    [Description("What the method lacks. It then has no figures.")]
    public string? Missing { get; init; }

    [Description("What it assumed in place of a judgement.")]
    public string? Note { get; init; }

    public MethodFigures? Total { get; init; }

    [Description("In the order of the segment's origins.")]
    public IReadOnlyList<MethodFigures> Origins { get; init; } = [];

    [Description("For the methods that use one: the yearly rate, typed or estimated.")]
    public double? SeverityTrend { get; init; }

    [Description("For Berquist-Sherman: the restated losses, with their link ratios and selected factors.")]
    public LinkRatioTable? Restated { get; init; }

    [Description("For frequency and severity: by link. Claims that close later take the last severity.")]
    public IReadOnlyList<LinkSeverity>? Severities { get; init; }
}

internal sealed record LinkSeverity(
    double Age,
    double ToAge,
    [property: Description("The share of the claims not closed at its start that close in it.")] double ClosingShare,
    [property: Description("Paid for each claim that closes, at the newest origin's level of cost.")] double Severity
);

internal sealed record MethodFigures
{
    [Description("Null in a total.")]
    public string? Origin { get; init; }

    public double? Ultimate { get; init; }

    public double? Unpaid { get; init; }

    public double? Ibnr { get; init; }

    [Description("Mack's for a chain ladder; the draws' sd for the bootstrap and Bondy.")]
    public double? StandardError { get; init; }

    [Description("Merz and Wüthrich's, for a chain ladder.")]
    public double? OneYearStandardError { get; init; }

    [Description("For the classical methods: the selected factors' product, from the origin's latest age.")]
    public double? FactorToUltimate { get; init; }

    [Description("For the classical methods: the share of the losses incurred so far that has developed.")]
    public double? DevelopedShare { get; init; }

    [Description("For the methods that use premium: on the origin's own premium.")]
    public double? ExpectedLossRatio { get; init; }

    [Description("For frequency and severity: the claims that have occurred, reported or not.")]
    public double? UltimateCount { get; init; }
}
