using Bondy.Models.Data;
using Bondy.Models.Fitting;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>
/// By how much an origin's case reserves exceed what its neighbours' would be. As in the Munich chain ladder (Quarg
/// and Mack 2004), a surplus raises the payments that follow, and lowers what is reported.
/// </summary>
internal sealed class CaseSurplus(
    Training training,
    LossData counterpart,
    Clock clock,
    ExpectedLosses expected,
    TwoSpeedVersion version
)
{
    /// <summary>The log rate at which a surplus of case reserves is paid.</summary>
    public const string Payout = "case_payout";

    /// <summary>The log rate at which it is released.</summary>
    public const string Release = "case_release";

    private readonly ExpectedLosses _otherExpected = new(counterpart, clock, training.Excluded, version);
    private readonly PairedOrigins _pairs = new(counterpart);

    public static string RateOf(LossDefinition loss) => loss == LossDefinition.Paid ? Payout : Release;

    /// <summary>What a step's mean gains at a rate of 1. It is 0 unless both losses are known at its start.</summary>
    public double Over(Step step)
    {
        var origin = step.Origin;
        if (_pairs.At(origin, step.From.Date) is not var (other, cell) || training.Excluded.Hides(origin, step.From))
        {
            return 0;
        }

        var usual = expected.At(origin, step.From);
        var otherUsual = _otherExpected.At(other, cell);

        // Without premiums, the two losses are all that says how large an origin is.
        var size =
            training.Data.HasPremium || usual + otherUsual == 0
                ? 1
                : Math.Max(step.From.Loss + cell.Loss, 0) / (usual + otherUsual);

        // The other loss less this one: the case reserves for paid losses, and their negative for the others.
        var surplus = cell.Loss - step.From.Loss - (size * (otherUsual - usual));
        return -surplus * double.ExpM1(clock.At(step.From.Lag) - clock.At(step.To.Lag));
    }
}
