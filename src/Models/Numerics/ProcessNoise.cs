using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Bondy.Models.Numerics;

/// <summary>Draws from each family by mean and variance.</summary>
internal static class ProcessNoise
{
    // Below this relative variance, the noise is under the mean's last digit.
    private const double Negligible = 1e-40;

    /// <summary>Replaces each positive mean by a draw around it, and spoils the variances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(LossFamily family, Span<double> means, Span<double> variances, RandomSource random)
    {
        for (var i = 0; i < means.Length; i++)
        {
            // An infinite ratio means that the path has all but reached zero; an infinite variance is passed on, to be
            // reported.
            var mean = means[i];
            var relative = variances[i] / (mean * mean);
            means[i] = variances[i] == double.PositiveInfinity && mean > 0 ? double.NaN : mean;
            variances[i] = mean > 0 && relative is > Negligible and < double.PositiveInfinity ? relative : Negligible;
        }

        if (family == LossFamily.Gamma)
        {
            GammaNoise.Draw(variances, random);
        }
        else
        {
            foreach (ref var variance in variances)
            {
                variance = family switch
                {
                    LossFamily.Lognormal => Lognormal(variance, random),
                    LossFamily.Normal => 1 + (Math.Sqrt(variance) * random.NextNormal()),
                    _ => InverseGaussian(variance, random),
                };
            }
        }

        TensorPrimitives.Multiply<double>(means, variances, means);
    }

    private static double Lognormal(double variance, RandomSource random)
    {
        var logVariance = LaneMath.LogOnePlus(variance);
        return Math.Exp((Math.Sqrt(logVariance) * random.NextNormal()) - (0.5 * logVariance));
    }

    /// <summary>Michael, Schucany and Haas (1976), solving for the larger root to avoid cancellation.</summary>
    private static double InverseGaussian(double variance, RandomSource random)
    {
        var z = random.NextNormal();
        var w = 0.5 * variance * z * z;
        var larger = 1 + w + (Math.Sqrt(w) * Math.Sqrt(2 + w));
        return random.NextUniform() * (1 + larger) < 1 ? larger : 1 / larger;
    }
}
