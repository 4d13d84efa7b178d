using Bondy.Models.Priors;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.Together;

/// <summary>How far the one ultimate is weighted to the loss that holds the case reserves, rather than to paid losses.</summary>
internal static class CaseWeights
{
    // The book's two rates and its two variances are separate evidence of one thing, so each counts by half.
    private const double EvidenceShare = 0.5;

    // Log odds this wide put most weight near 0 or 1: either loss may be the true one.
    private const double ConflictSpread = 3;

    // Apart from the sampler's streams and a prediction's.
    private const long Stream = -21;

    /// <summary>Log odds, one for each draw.</summary>
    public static double[] Draw(FittedModel main, FittedModel supporting, StandaloneUltimates standalone)
    {
        var prior = new PriorSet(main.Report.Priors).Normal(TogetherKeys.Weight);
        var payouts = main.Draws.Find(TogetherKeys.Payout) ?? supporting.Draws[TogetherKeys.Payout];
        var releases = main.Draws.Find(TogetherKeys.Release) ?? supporting.Draws[TogetherKeys.Release];
        var random = new RandomSource(main.Training.SeedFor(main.Training.Data), Stream);
        var spread = double.Lerp(prior.Scale, ConflictSpread, standalone.Conflict);
        return [.. payouts.Zip(releases, LogOdds)];

        double LogOdds(double payout, double release)
        {
            var centre = prior.Location + (EvidenceShare * (payout - release + standalone.LogVarianceRatio));
            return ((1 - standalone.Conflict) * centre) + (spread * random.NextNormal());
        }
    }
}
