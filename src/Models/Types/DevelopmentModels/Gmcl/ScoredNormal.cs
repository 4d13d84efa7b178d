using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bondy.Models.Types.DevelopmentModels.Gmcl;

/// <summary>The values that have given standard scores under normal distributions, one in each lane.</summary>
internal struct ScoredNormal
{
    public Vector<double> Variance;
    public Vector<double> Spread;
    public Vector<double> Value;

    private Vector<double> _mean;

    /// <param name="precisionMean">The mean over the variance.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(Vector<double> precisionMean, Vector<double> variance, Vector<double> score)
    {
        _mean = precisionMean * variance;
        Variance = variance;
        Spread = Vector.SquareRoot(variance);
        Value = _mean + (Spread * score);
    }

    /// <summary>A log density's slope in the precision, the Jacobian's included, from its slope in the value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector<double> ByPrecision(Vector<double> byValue) =>
        -0.5 * Variance * (Vector<double>.One + (byValue * (_mean + Value)));
}
