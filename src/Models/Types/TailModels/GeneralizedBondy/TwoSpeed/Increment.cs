using Bondy.Models.Data;
using Bondy.Models.Fitting;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>A fitted step as the two-speed form sees it. Amounts are in units of the book's size.</summary>
/// <param name="Own">The loss at its start, or 0 if that is negative.</param>
/// <param name="Shortfall">Its expected loss less its own: what a premium weight of 1 adds.</param>
/// <param name="Volume">What its variance and its count of jumps are proportional to.</param>
/// <param name="Years">Its origin's distance from the middle origin.</param>
internal sealed record Increment(Step Step, double Amount, double Own, double Shortfall, double Volume, double Years)
{
    /// <summary>What its mean gains from the case reserves at a rate of 1.</summary>
    public double Surplus { get; init; }

    public static Increment Of(Step step, ExpectedLosses expected, Training training, double leastVolume)
    {
        var own = Math.Max(step.From.Loss, 0) / expected.Size;
        var usual = expected.At(step.Origin, step.From) / expected.Size;
        return new Increment(
            step,
            (step.To.Loss - step.From.Loss) / expected.Size,
            own,
            training.Data.HasPremium ? usual - own : expected.BelowFloor(step.Origin, step.From) / expected.Size,
            Math.Max((own + usual) / 2, leastVolume),
            step.Origin.Year - training.MiddleYear
        );
    }
}
