using MathNet.Numerics;

namespace Bondy.Models.Numerics;

/// <summary>Each family's density of one loss, by its mean and variance.</summary>
internal static class FamilyDensity
{
    /// <summary>The log density of a loss, by mean and variance.</summary>
    public static double LogDensity(this LossFamily family, double mean, double variance, double loss)
    {
        var shape = mean * mean / variance;
        var ratio = loss / mean;
        var spread = LaneMath.LogOnePlus(variance / (mean * mean));
        return -Constants.LogSqrt2Pi
            + family switch
            {
                LossFamily.Gamma => (shape * (Math.Log(ratio) - (ratio - 1)))
                    + (0.5 * Math.Log(shape))
                    - LaneMath.StirlingError(new(shape), new(Math.Log(shape)), out _)[0]
                    - Math.Log(loss),
                LossFamily.Lognormal => (
                    -0.5 * (Math.Log(spread) + (Math.Pow(Math.Log(ratio) + (spread / 2), 2) / spread))
                ) - Math.Log(loss),
                LossFamily.Normal => -0.5 * (Math.Log(variance) + (Math.Pow(loss - mean, 2) / variance)),
                _ => -0.5 * (Math.Log(variance * Math.Pow(ratio, 3)) + (Math.Pow(loss - mean, 2) / (variance * ratio))),
            };
    }
}
