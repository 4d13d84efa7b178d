using Bondy.Models.Data;

namespace Bondy.Models.Predicting;

/// <summary>A date at which a path is reported.</summary>
/// <param name="Cell">Which predicted cell it is; null when it only closes a payment period.</param>
internal readonly record struct Stop(DateOnly Date, double Lag, int? Cell);

/// <summary>One simulated step of one path.</summary>
/// <param name="Leg">Which model takes it.</param>
/// <param name="Date">When it happens, for the calendar drift.</param>
internal sealed record Move(int Path, int Leg, Stretch Stretch, DateOnly Date)
{
    /// <summary>Set when it comes from the ratios seen before period end instead of the model.</summary>
    public EarlyStep? Early { get; init; }

    /// <summary>The stops before its end.</summary>
    public IReadOnlyList<Stop> Inside { get; init; } = [];

    /// <summary>The stop at its end, if any.</summary>
    public Stop? End { get; init; }

    /// <summary>It finishes a step that a cell of draws had begun.</summary>
    public bool Resumed { get; init; }
}

/// <param name="End">The date of its last stop, or of its latest cell.</param>
/// <param name="Projected">False when the origin is too young to carry forward.</param>
internal sealed record OriginPath(Origin Origin, DateOnly End, bool Projected)
{
    /// <summary>Set for an origin that starts from its neighbours' level.</summary>
    public YoungPath? Young { get; init; }
}
