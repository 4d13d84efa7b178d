using System.Numerics.Tensors;

namespace Bondy.Models;

public sealed record Spread(double Mean, double Sd, double Q05, double Q50, double Q95)
{
    /// <summary>Past this a sum of squares could overflow.</summary>
    internal const double LargestDraw = 1e140;

    internal static Spread OfUsable(double[] draws)
    {
        var (mean, variance) = Moments.Of(draws);
        var quantiles = OrderStatistics.Quantiles(draws, [0.05, 0.5, 0.95]);
        return new(mean, Math.Sqrt(variance), quantiles[0], quantiles[1], quantiles[2]);
    }

    /// <summary>Null when a draw has overflowed.</summary>
    internal static Spread? Of(double[] draws) => AllUsable(draws) ? OfUsable(draws) : null;

    internal static bool AllUsable(ReadOnlySpan<double> draws) =>
        TensorPrimitives.SumOfMagnitudes(draws) <= LargestDraw;
}
