using Bondy.Models.Priors;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using MathNet.Numerics.Distributions;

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
        return [.. StratifiedNormals(payouts.Length, random).Select(LogOdds)];

        double LogOdds(double normal, int draw)
        {
            var evidence = payouts[draw] - releases[draw] + standalone.LogVarianceRatio;
            var centre = prior.Location + (version.EvidenceShare * evidence);
            return ((1 - standalone.Conflict) * centre) + (spread * normal);
        }
    }

    /// <summary>One from each of so many equally likely bands, in random order, so that their mean is 0.</summary>
    private static double[] StratifiedNormals(int count, RandomSource random)
    {
        var order = new double[count];
        var normals = new double[count];
        for (var band = 0; band < count; band++)
        {
            order[band] = random.NextUniform();
            normals[band] = Normal.InvCDF(0, 1, (band + 0.5) / count);
        }

        Array.Sort(order, normals);
        return normals;
    }
}
