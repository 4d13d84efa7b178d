using System.Runtime.CompilerServices;

namespace Bondy.Models;

/// <summary>Draws from each family by mean and variance. Scalar on purpose: the numbers must not depend on the machine's vector width.</summary>
internal static class ProcessNoise
{
    /// <summary>Replaces each positive mean by a draw around it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(LossFamily family, Span<double> means, ReadOnlySpan<double> variances, RandomSource random)
    {
        for (var i = 0; i < means.Length; i++)
        {
            var mean = means[i];
            var relative = variances[i] / (mean * mean);

            // Below this the noise is under the mean's last digit. An infinite ratio means that the path has all but reached zero.
            if (mean > 0 && relative > 1e-40 && (relative < double.PositiveInfinity || variances[i] == relative))
            {
                means[i] = mean * family switch
                {
                    LossFamily.Gamma => Gamma(relative, random),
                    LossFamily.Lognormal => Lognormal(relative, random),
                    LossFamily.Normal => 1 + (Math.Sqrt(relative) * random.NextNormal()),
                    _ => InverseGaussian(relative, random),
                };
            }
        }
    }

    /// <summary>Marsaglia and Tsang (2000), with a squeeze that tightens as the shape grows, so that large shapes need no logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Gamma(double variance, RandomSource random)
    {
        var shape = 1 / variance;
        var d = shape < 1 ? shape + (2.0 / 3) : shape - (1.0 / 3);
        var c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            var x = random.NextNormal();
            var (t, u) = (c * x, 1 - random.NextUniform());
            var (root, square) = (1 + t, t * t);
            var cube = root * root * root;
            if (root > 0 && ((1 - u) * double.MinNative(root, 1) > 0.75 * d * square * square || Math.Log(u) < (0.5 * x * x) + (d * (1 - cube + Math.Log(cube)))))
            {
                // In this order a vast variance meets its vanishing power before it can overflow.
                return d * cube * (shape < 1 ? variance * Math.Pow(random.NextUniform(), variance) : variance);
            }
        }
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
