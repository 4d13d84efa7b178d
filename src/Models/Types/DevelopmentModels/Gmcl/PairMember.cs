using System.Numerics;
using System.Runtime.CompilerServices;
using Bondy.Models.Numerics;

namespace Bondy.Models.Types.DevelopmentModels.Gmcl;

/// <summary>One loss's half of a <see cref="ScoredPair"/>: what goes in and what comes out, a link in each lane.</summary>
/// <param name="skew">Stretches the low side of the score if positive, and the high side if negative. Never 0.</param>
internal sealed class PairMember(Vector<double> skew)
{
    private readonly Vector<double> _inverseSkew = Vector<double>.One / skew;
    private Vector<double> _jacobianSlope;

    /// <summary>At a distance d, the log likelihood is about SlopeAtCentre · d - Precision · d² / 2.</summary>
    public Vector<double> Centre { get; set; }

    public Vector<double> Precision { get; set; }

    public Vector<double> SlopeAtCentre { get; init; }

    public Vector<double> Score { get; private set; }

    /// <summary>The score's slope in the coordinate.</summary>
    public Vector<double> Slope { get; private set; }

    public Vector<double> Value { get; set; }

    /// <summary>The log density's slope in the value, apart from the pair's own prior.</summary>
    public Vector<double> ByValue { get; set; }

    public Vector<double> ByCentre { get; set; }

    public Vector<double> ByPrecision { get; set; }

    public Vector<double> ByScore { get; set; }

    public Vector<double> ByCoordinate => (ByScore * Slope) + _jacobianSlope;

    /// <summary>
    /// A density that falls doubly exponentially on one side makes trajectories diverge, and one that falls
    /// exponentially on the other mixes slowly. This makes both tails normal: with
    /// skew · coordinate = h - 1/h, skew · score = log h + (h² - 1) / 2.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Stretch(Vector<double> coordinate)
    {
        var one = Vector<double>.One;
        var scaled = skew * coordinate;
        var root = Vector.SquareRoot((scaled * scaled) + new Vector<double>(4));
        var inverseRoot = one / root;
        var h = 0.5 * (root + scaled);
        var square = h * h;
        Score = (Elementary.Log(h) + (0.5 * (square - one))) * _inverseSkew;
        Slope = (one + square) * inverseRoot;
        _jacobianSlope = skew * inverseRoot * ((2 * square / (one + square)) - (scaled * inverseRoot));
    }
}
