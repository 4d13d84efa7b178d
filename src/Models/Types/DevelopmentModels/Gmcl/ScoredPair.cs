using System.Numerics;
using System.Runtime.CompilerServices;
using Bondy.Models.Numerics;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.DevelopmentModels.Gmcl;

/// <summary>
/// Two values with a correlated normal prior, from their standard scores under a normal approximation to their
/// posterior: the first by itself, then the second given the first. Each lane holds a link.
/// </summary>
internal sealed class ScoredPair(IReadOnlyList<NormalPrior> priors, PairMember first, PairMember second)
{
    private readonly Vector<double> _inUse = Lanes.Pack([.. priors.Select(_ => 1.0)])[0];
    private readonly Vector<double> _location = Lanes.Pack([.. priors.Select(prior => prior.Location)])[0];
    private readonly Vector<double> _alone = Lanes.Pack([
        .. Enumerable.Range(0, Vector<double>.Count).Select(i => i < priors.Count ? Math.Pow(priors[i].Scale, -2) : 1),
    ])[0];

    // The prior's precision is [[own, -cross], [-cross, own]].
    private Vector<double> _own;
    private Vector<double> _cross;
    private Vector<double> _secondPrecisionMean;
    private ScoredNormal _first;
    private ScoredNormal _second;

    public PairMember this[int loss] => loss == 0 ? first : second;

    /// <summary>Sets both values, and returns the prior's quadratic term plus the log of the Jacobian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Place(PairCorrelation correlation)
    {
        _own = _alone * (correlation.Cosh * correlation.Cosh);
        _cross = _alone * (correlation.Sinh * correlation.Cosh);
        var firstGap = _location - first.Centre;
        var secondGap = _location - second.Centre;
        var firstPrecisionMean = first.SlopeAtCentre + (_own * firstGap) - (_cross * secondGap);
        _secondPrecisionMean = second.SlopeAtCentre + (_own * secondGap) - (_cross * firstGap);
        var secondVariance = Vector<double>.One / (_own + second.Precision);
        var passed = _cross * secondVariance;
        var firstVariance = Vector<double>.One / (_own + first.Precision - (_cross * passed));
        _first.Place(firstPrecisionMean + (passed * _secondPrecisionMean), firstVariance, first.Score);
        _second.Place(_secondPrecisionMean + (_cross * _first.Value), secondVariance, second.Score);
        first.Value = first.Centre + _first.Value;
        second.Value = second.Centre + _second.Value;

        var one = first.Value - _location;
        var other = second.Value - _location;
        var logPrior = (_cross * one * other) - (0.5 * _own * ((one * one) + (other * other)));
        var logJacobian = Elementary.Log(_first.Spread * _second.Spread * first.Slope * second.Slope);
        return Vector.Dot(_inUse, logPrior + logJacobian);
    }

    /// <summary>Takes the slopes in the two values back through <see cref="Place"/>, adding its own.</summary>
    /// <returns>The slope in the correlation's atanh.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double PullBack()
    {
        var one = first.Value - _location;
        var other = second.Value - _location;
        var byFirst = first.ByValue + (_cross * other) - (_own * one);
        var bySecond = second.ByValue + (_cross * one) - (_own * other);

        var passed = _cross * _second.Variance;
        var byFirstOffset = byFirst + (bySecond * passed);
        var byFirstPrecisionMean = byFirstOffset * _first.Variance;
        var bySecondPrecisionMean = (bySecond * _second.Variance) + (byFirstPrecisionMean * passed);
        first.ByPrecision = _first.ByPrecision(byFirstOffset);
        var byPassed = (byFirstPrecisionMean * _secondPrecisionMean) - (first.ByPrecision * _cross);
        second.ByPrecision = _second.ByPrecision(bySecond) - (byPassed * passed * _second.Variance);
        first.ByCentre = byFirst - (_own * byFirstPrecisionMean) + (_cross * bySecondPrecisionMean);
        second.ByCentre = bySecond - (_own * bySecondPrecisionMean) + (_cross * byFirstPrecisionMean);
        first.ByScore = byFirstOffset * _first.Spread;
        second.ByScore = bySecond * _second.Spread;

        var firstGap = _location - first.Centre;
        var secondGap = _location - second.Centre;
        var byOwn =
            first.ByPrecision
            + second.ByPrecision
            + (byFirstPrecisionMean * firstGap)
            + (bySecondPrecisionMean * secondGap);
        var byCross = (((bySecond * _first.Value) + byPassed) * _second.Variance) - (first.ByPrecision * passed);
        byOwn -= 0.5 * ((one * one) + (other * other));
        byCross += (one * other) - (byFirstPrecisionMean * secondGap) - (bySecondPrecisionMean * firstGap);
        return Vector.Dot(_inUse, (2 * _cross * byOwn) + (((2 * _own) - _alone) * byCross));
    }
}
