using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Factors;
using Bondy.Reserving.Reviews.Fits;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>What a method may use: a segment, its judgements, and Bondy's fits to it.</summary>
/// <param name="Assumptions">Resolved for this segment.</param>
/// <param name="Previous">Null unless something of it is held.</param>
internal sealed record MethodInputs(
    Segment Segment,
    SegmentAssumptions Assumptions,
    Simulations Bondy,
    PreviousSegment? Previous
)
{
    public const string NoSeverityTrend =
        "The severity trend cannot be estimated without two origins' reported and closed claims. Type severity_trend.";

    private const double SteepTrend = 0.15;

    /// <summary>For each loss that the segment has, paid first.</summary>
    public IReadOnlyList<SelectedFactors> Factors { get; } =
    [
        .. Segment.Histories.Select(history => new SelectedFactors(
            history,
            Assumptions,
            Previous,
            Bondy.Alone(history)?.IsRestated == true
        )),
    ];

    /// <summary>Only for a method that needs paid losses.</summary>
    public SegmentClaims Claims => Segment.Claims ?? throw new InvalidOperationException("There are no paid losses.");

    /// <summary>The typed one, or else the estimate.</summary>
    public double? SeverityTrend => Assumptions.SeverityTrend ?? Segment.Claims?.Trend;

    public string SeverityTrendNote =>
        (Assumptions.SeverityTrend, Segment.Claims?.Trend) switch
        {
            (null, (> SteepTrend or < -SteepTrend) and var estimate) =>
                $"The severity trend is estimated at {100 * estimate:0.0}% a year, which is steep. Check that claims "
                    + "were counted in one way throughout, or type severity_trend from another source.",
            (null, var estimate) => $"The severity trend is estimated at {100 * estimate:0.0}% a year.",
            (var typed, null) => $"The severity trend is typed as {100 * typed:0.0##}% a year.",
            var (typed, estimate) =>
                $"The severity trend is typed as {100 * typed:0.0##}% a year, and estimated at {100 * estimate:0.0}%.",
        };

    public SelectedFactors FactorsOf(LossKinds loss) => Factors.Single(factors => factors.History.Kind == loss);

    /// <summary>Null when the needs are met.</summary>
    public string? Lack(MethodNeeds needs)
    {
        if (needs.Losses.HasFlag(LossKinds.Paid) && Segment.Paid is null)
        {
            return "The triangle has no paid_loss.";
        }

        if (needs.Losses.HasFlag(LossKinds.Reported) && Segment.Reported is null)
        {
            return "The triangle has no reported_loss.";
        }

        var needed = Segment.Histories.Where(history => needs.Losses.HasFlag(history.Kind));
        return needs.LinkRatios && needed.Any(history => history.Links.Count == 0)
            ? "No origin has two evaluations, so there are no link ratios."
            : null;
    }
}
