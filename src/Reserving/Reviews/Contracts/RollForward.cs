using System.ComponentModel;

namespace Bondy.Reserving.Reviews.Contracts;

/// <summary>A stored review, as a later one needs it.</summary>
internal sealed record PreviousReview(Triangle Triangle, Review Review);

internal sealed record RollForward(
    DateOnly PreviousValuationDate,
    Movement Total,
    [property: Description("In the order of the segment's origins, then any that it no longer has.")]
        IReadOnlyList<Movement> Origins
);

/// <summary>The previous ultimate and the three changes add up to the new one.</summary>
internal sealed record Movement
{
    [Description("Null in a total.")]
    public string? Origin { get; init; }

    public ActualAgainstExpected? Paid { get; init; }

    public ActualAgainstExpected? Reported { get; init; }

    public required double PreviousUltimate { get; init; }

    [Description("The new data, under the previous assumptions.")]
    public required double Experience { get; init; }

    public required double NewOrigins { get; init; }

    public required double ChangedAssumptions { get; init; }

    public required double Ultimate { get; init; }
}

internal sealed record ActualAgainstExpected(
    [property: Description("The change in the losses since the previous valuation.")] double Actual,
    [property: Description("Its mean in the previous review's fit.")] double Expected,
    [property: Description("The share of that fit's draws that lie below the actual.")] double Rank
);
