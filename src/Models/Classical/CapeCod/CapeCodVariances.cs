using MathNet.Numerics.RootFinding;

namespace Bondy.Models.Classical.CapeCod;

/// <summary>
/// Estimates k, the adaptive variance and the decay from a triangle's increments (Gluck, Appendices B to D).
/// </summary>
internal static class CapeCodVariances
{
    private const int MostRounds = 20;
    private const double DecayTolerance = 1e-6;

    // An increment that is all of its pool says nothing of the scatter.
    private const double WholePool = 1 - 1e-9;
    private const double ShortestGapInYears = 1e-3;

    /// <summary>Null when no origin has two increments, or there is one origin.</summary>
    public static CapeCodIndication? Indicate(CapeCodBook book)
    {
        var increments = book.Increments();
        var origins = increments
            .GroupBy(cell => cell.Origin)
            .Select(cells => new Estimate(
                cells.Key,
                book.Years[cells.Key],
                book.Exposures[cells.Key] * cells.Sum(cell => cell.Share),
                cells.Sum(cell => cell.Amount)
            ))
            .ToList();
        if (origins.Count < 2 || increments.Count == origins.Count)
        {
            return null;
        }

        var found = new CapeCodIndication(0, 0, 0);
        for (var round = 0; round < MostRounds; round++)
        {
            var k = Constant(book, increments, origins, found.Decay);
            var adaptive = Adaptive(origins, k);
            var typical = origins.Count * k / origins.Sum(origin => origin.Used);
            var before = found.Decay;
            found = new CapeCodIndication(k, adaptive, adaptive > 0 ? typical / (typical + adaptive) : 1);
            if (!(Math.Abs(found.Decay - before) > DecayTolerance))
            {
                break;
            }
        }

        return double.IsFinite(found.ProportionalityConstant + found.AdaptiveVariance + found.Decay) ? found : null;
    }

    /// <summary>
    /// C.4, over the number of points: the paper prints the number of origins there, against its own C.2.
    /// </summary>
    private static double Constant(
        CapeCodBook book,
        List<CapeCodIncrement> increments,
        List<Estimate> origins,
        double decay
    )
    {
        var pooled = origins.ToDictionary(
            origin => origin.Index,
            origin => origins.Aggregate((Used: 0.0, Amount: 0.0), (sum, other) =>
                {
                    var weight = Math.Pow(decay, Math.Abs(other.Year - origin.Year));
                    return (sum.Used + (weight * other.Used), sum.Amount + (weight * other.Amount));
                })
        );
        return increments
            .Select(cell => (Used: book.Exposures[cell.Origin] * cell.Share, cell.Amount, Pool: pooled[cell.Origin]))
            .Where(cell => cell.Used < WholePool * cell.Pool.Used)
            .Select(cell =>
                Math.Pow((cell.Used * cell.Pool.Amount / cell.Pool.Used) - cell.Amount, 2)
                / (cell.Used * (1 - (cell.Used / cell.Pool.Used)))
            )
            .DefaultIfEmpty(double.NaN)
            .Average();
    }

    /// <summary>
    /// D.3. A Kalman filter's squared innovations sum to the paper's quadratic form, with no matrix to invert.
    /// </summary>
    private static double Adaptive(List<Estimate> origins, double k)
    {
        double Excess(double adaptive)
        {
            var level = origins[0].PurePremium;
            var variance = k / origins[0].Used;
            var sum = 0.0;
            foreach (var (before, origin) in origins.Zip(origins.Skip(1)))
            {
                var prior = variance + (adaptive * (origin.Year - before.Year));
                var noise = k / origin.Used;
                var surprise = origin.PurePremium - level;
                sum += surprise * surprise / (prior + noise);
                level += surprise * prior / (prior + noise);
                variance = prior * noise / (prior + noise);
            }

            return sum - (origins.Count - 1);
        }

        // With no noise at all, the steps themselves would give this; noise can only lower it.
        var most = origins
            .Zip(origins.Skip(1), (before, origin) =>
                Math.Pow(origin.PurePremium - before.PurePremium, 2)
                / Math.Max(origin.Year - before.Year, ShortestGapInYears)
            )
            .Average();
        const double LeastShare = 1e-12;
        const double MostShare = 1.001;
        if (!(most > 0 && Excess(LeastShare * most) > 0))
        {
            return 0;
        }

        var isFound = Brent.TryFindRoot(
            share => Excess(share * most),
            LeastShare,
            MostShare,
            accuracy: 1e-10,
            maxIterations: 200,
            out var root
        );
        return isFound ? root * most : 0;
    }

    private sealed record Estimate(int Index, double Year, double Used, double Amount)
    {
        public double PurePremium => Amount / Used;
    }
}
