namespace Bondy.Client;

/// <summary>What has changed since the previous review.</summary>
public sealed class RollForward
{
    public required DateOnly PreviousValuationDate { get; init; }

    public required Movement Total { get; init; }

    /// <summary>In the order of the segment's origins, then any that it no longer has.</summary>
    public required IReadOnlyList<Movement> Origins { get; init; }

    /// <summary>The segment's name in the previous review.</summary>
    public string? PreviousName { get; init; }

    /// <summary>Null without paid losses.</summary>
    public ReserveMovement? Reserves { get; init; }
}

/// <summary>What has changed in the whole book since the previous review.</summary>
public sealed class BookRollForward
{
    public required DateOnly PreviousValuationDate { get; init; }

    public required Movement Total { get; init; }

    /// <summary>Null unless every segment has paid losses.</summary>
    public ReserveMovement? Reserves { get; init; }
}

/// <summary>Mean unpaid, undiscounted. Opening, less paid, plus prior periods and new exposure, is closing.</summary>
public sealed class ReserveMovement
{
    public required double Opening { get; init; }

    public required double Paid { get; init; }

    /// <summary>The change in the cost of exposure that was already earned.</summary>
    public required double PriorPeriods { get; init; }

    /// <summary>The part of prior periods that revalues the opening. Null unless a book's rate has changed.</summary>
    public double? ExchangeRateEffect { get; init; }

    public required double NewExposure { get; init; }

    public required double Closing { get; init; }
}

/// <summary>The previous ultimate and the three changes add up to the new one.</summary>
public sealed class Movement
{
    /// <summary>Null in a total.</summary>
    public string? Origin { get; init; }

    public ActualAgainstExpected? Paid { get; init; }

    public ActualAgainstExpected? Reported { get; init; }

    public required double PreviousUltimate { get; init; }

    /// <summary>The new data under the previous assumptions, for exposure that was already earned.</summary>
    public required double Experience { get; init; }

    /// <summary>The part of experience that comes from changes to old cells.</summary>
    public double Restated { get; init; }

    /// <summary>New origins, and the newly earned part of those that were not over.</summary>
    public required double NewOrigins { get; init; }

    public required double ChangedAssumptions { get; init; }

    /// <summary>
    /// The part of changed assumptions that revalues the previous ultimate. Null unless a book's rate has changed.
    /// </summary>
    public double? ExchangeRateEffect { get; init; }

    public required double Ultimate { get; init; }
}

/// <summary>The change in losses, against what the previous review expected.</summary>
public sealed class ActualAgainstExpected
{
    /// <summary>The change in the losses since the previous valuation.</summary>
    public required double Actual { get; init; }

    /// <summary>By the previous selection and its pattern.</summary>
    public required double Expected { get; init; }

    /// <summary>The share of the previous draws, around that figure, that lie below the actual.</summary>
    public required double Rank { get; init; }
}
