using System.ComponentModel;

namespace Bondy.Reserving.Reviews.Contracts;

/// <summary>A stored review, as a later one needs it.</summary>
/// <param name="Triangle">Null to take its losses from its answer.</param>
internal sealed record PreviousReview(Triangle? Triangle, Review Review);

internal sealed record RollForward(
    DateOnly PreviousValuationDate,
    Movement Total,
    [property: Description("In the order of the segment's origins, then any that it no longer has.")]
        IReadOnlyList<Movement> Origins
)
{
    [Description("The segment's name in the previous review.")]
    public string? PreviousName { get; init; }

    [Description("Null without paid losses.")]
    public ReserveMovement? Reserves { get; init; }
}

internal sealed record BookRollForward(
    DateOnly PreviousValuationDate,
    Movement Total,
    [property: Description("Null unless every segment has paid losses.")] ReserveMovement? Reserves
);

/// <summary>Mean unpaid, undiscounted: opening - paid + prior_periods + new_exposure = closing.</summary>
internal sealed record ReserveMovement(
    double Opening,
    double Paid,
    [property: Description("The change in the cost of exposure that was already earned.")] double PriorPeriods,
    double NewExposure,
    double Closing
)
{
    [Description("The part of prior_periods that revalues the opening reserve. Null unless a book's rate has changed.")]
    public double? ExchangeRateEffect { get; init; }
}

/// <summary>The previous ultimate and the three changes add up to the new one.</summary>
internal sealed record Movement
{
    [Description("Null in a total.")]
    public string? Origin { get; init; }

    public ActualAgainstExpected? Paid { get; init; }

    public ActualAgainstExpected? Reported { get; init; }

    public required double PreviousUltimate { get; init; }

    [Description("The new data under the previous assumptions, for exposure that was already earned.")]
    public required double Experience { get; init; }

    [Description("The part of experience that comes from changes to old cells.")]
    public double Restated { get; init; }

    [Description("All new exposure: new origins, and the newly earned part of those that were not over.")]
    public required double NewOrigins { get; init; }

    [Description("The rest, including any judgement that could not be carried.")]
    public required double ChangedAssumptions { get; init; }

    [Description(
        "The part of changed_assumptions that revalues the previous ultimate. Null unless a book's rate has changed."
    )]
    public double? ExchangeRateEffect { get; init; }

    public required double Ultimate { get; init; }
}

internal sealed record ActualAgainstExpected(
    [property: Description("The change in the losses since the previous valuation.")] double Actual,
    [property: Description("By the previous selection and its pattern.")] double Expected,
    [property: Description("The share of the previous draws, around that figure, that lie below the actual.")]
        double Rank
);
