using System.Numerics.Tensors;
using Bondy.Reserving.Reviews.Data;
using Bondy.Sampler;
using MathNet.Numerics.Distributions;

namespace Bondy.Reserving.Reviews.Risk;

/// <summary>Takes an origin's future payments from Bondy's mean to a selected one.</summary>
/// <param name="total">The draws of the segment's ultimate.</param>
/// <param name="tail">Bondy's tail factor.</param>
internal sealed class DrawScaling(double[] total, Spread? tail)
{
    // In coefficients of variation. Draws are scaled up to the first, and from the second on that would magnify noise.
    private const double Steady = 0.75;
    private const double Noisy = 1.25;

    // A tail near 1 has a relative spread without bound, and one that the priors pin has too little.
    private const double LeastTailSpread = 0.25;
    private const double MostTailSpread = 1;

    private double[]? _tailShares;

    /// <summary>A lognormal of mean 1 with the tail's relative spread. It is high where the segment's total is.</summary>
    private double[] TailShares => _tailShares ??= Lognormal(total, TailSpread(tail));

    /// <param name="draws">Of what is still to come.</param>
    public double[] To(double selected, double[] draws)
    {
        var mean = draws.Mean();
        if (mean > 0 && selected <= mean)
        {
            // Below zero the mean is the user's own doing, and the spread stays in proportion to it.
            var ratio = Math.Min(1, Math.Abs(selected) / mean);
            return draws.Times(ratio).Plus(selected - (ratio * mean));
        }

        var added = selected - mean;
        var scaled = mean > 0 ? Math.Clamp((Noisy - (draws.Sd() / mean)) / (Noisy - Steady), 0, 1) : 0;
        var result = draws.Times(scaled > 0 ? 1 + (scaled * added / mean) : 1);
        if (scaled < 1)
        {
            TensorPrimitives.MultiplyAdd<double>(TailShares, (1 - scaled) * added, result, result);
        }

        return result;
    }

    private static double TailSpread(Spread? tail) =>
        tail is { Mean: not 1 }
            ? Math.Clamp(tail.Sd / Math.Abs(tail.Mean - 1), LeastTailSpread, MostTailSpread)
            : MostTailSpread;

    private static double[] Lognormal(double[] ranking, double spread)
    {
        var order = new int[ranking.Length];
        Ordering.Sort(ranking, new double[ranking.Length], order);
        var sigma = Math.Sqrt(Math.Log(1 + (spread * spread)));
        var shares = new double[order.Length];
        for (var rank = 0; rank < order.Length; rank++)
        {
            shares[order[rank]] = Math.Exp(Normal.InvCDF(0, sigma, (rank + 0.5) / order.Length));
        }

        return shares.Times(1 / shares.Mean());
    }
}
