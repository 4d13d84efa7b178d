using Bondy.Models.Priors;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.Together;

/// <summary>The weight that the one ultimate gives to the loss that holds the case reserves.</summary>
internal static class CaseWeights
{
    // Apart from the sampler's streams and a prediction's.
    private const long Stream = -21;

    /// <summary>Log odds, one for each draw.</summary>
    public static double[] Draw(FittedModel main, FittedModel supporting, StandaloneUltimates standalone)
    {
        var version = standalone.Version;
        var prior = new PriorSet(main.Report.Priors).Normal(TogetherKeys.Weight);
        var payouts = main.Draws.Find(CaseSurplus.Payout) ?? supporting.Draws[CaseSurplus.Payout];
        var releases = main.Draws.Find(CaseSurplus.Release) ?? supporting.Draws[CaseSurplus.Release];
        var random = new RandomSource(main.Training.SeedFor(main.Training.Data), Stream);
        var spread = double.Lerp(prior.Scale, version.ConflictSpread, standalone.Conflict);
        return [.. payouts.Zip(releases, LogOdds)];

        double LogOdds(double payout, double release)
        {
            var centre = prior.Location + (version.EvidenceShare * (payout - release + standalone.LogVarianceRatio));
            return ((1 - standalone.Conflict) * centre) + (spread * random.NextNormal());
        }
    }
}
