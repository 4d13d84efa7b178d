using System.Numerics.Tensors;
using Bondy.Models.Data;
using Bondy.Models.Numerics;

namespace Bondy.Models.Summaries;

/// <summary>How the losses that have occurred depart from the earned share of the whole period's.</summary>
/// <param name="Excess">The part of the losses to date that says nothing of the rest of the period.</param>
/// <param name="Variance">The relative variance of a whole period's losses; 0 for no scatter.</param>
internal readonly record struct Occurrence(double Excess, double Variance, RandomSource? Random);

/// <summary>Parts the ultimate of an origin that is not over into the losses incurred so far and the rest.</summary>
internal static class UnexpiredPeriods
{
    /// <param name="whole">The origin's draws for its whole period.</param>
    public static OriginDraws Split(OriginDraws whole, Origin origin, Occurrence occurrence, NoticeLog notices)
    {
        if (!origin.IsUnexpired || !whole.IsProjected)
        {
            return whole;
        }

        var excess = occurrence.Excess;
        var incurred = Array.ConvertAll(whole.Ultimate, ultimate =>
            (origin.EarnedShare * (ultimate - excess)) + excess
        );
        if (occurrence is { Variance: > 0, Random: { } random })
        {
            Scatter(incurred, whole, occurrence.Variance, random);
        }

        TensorPrimitives.Max(incurred, whole.Paid ?? double.NegativeInfinity, incurred);
        notices.Add(
            "unexpired",
            "For origins whose period is not over, the ultimate and the reserve cover the losses incurred so far. "
                + "Those of the rest of the period are shown apart, as unexpired. "
                + "Projected cells and payments cover the whole period.",
            origin.CellAt(origin.LatestKnown.Date)
        );
        return whole with
        {
            Ultimate = incurred,
            Unexpired = [.. whole.Ultimate.Zip(incurred, (ultimate, part) => ultimate - part)],
        };
    }

    /// <summary>
    /// A part of a period has fewer claims than the whole, and so more scatter. Its share of what is still to come is
    /// drawn from a beta distribution, as the share of one of two gamma amounts is.
    /// </summary>
    private static void Scatter(double[] incurred, OriginDraws whole, double variance, RandomSource random)
    {
        var parts = new double[2];
        for (var i = 0; i < incurred.Length; i++)
        {
            var rest = whole.Ultimate[i] - whole.Latest;
            if ((incurred[i] - whole.Latest) / rest is > 0 and < 1 and var share)
            {
                parts[0] = share;
                parts[1] = 1 - share;
                ProcessNoise.Add(LossFamily.Gamma, parts, [variance * parts[0], variance * parts[1]], random);
                incurred[i] = parts.Sum() > 0 ? whole.Latest + (rest * parts[0] / parts.Sum()) : incurred[i];
            }
        }
    }
}
