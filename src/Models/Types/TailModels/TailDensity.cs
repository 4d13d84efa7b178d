using System.Numerics;
using System.Runtime.CompilerServices;
using Bondy.Models.Numerics;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.TailModels;

/// <summary>Gile's trended development in log form: each group's log factor is multiplied by exp(γ · years).</summary>
/// <param name="Rate">γ, when it is not sampled.</param>
internal sealed record Trend(Vector<double>[] Years, double Rate);

/// <summary>
/// The log posterior of a tail model, constants included, in the curve's two parameters, the variance's two, and any
/// trend.
/// </summary>
internal sealed class TailDensity(
    ITailCurve curve,
    IReadOnlyList<AgeRange> groups,
    Likelihood likelihood,
    NormalPrior[] priors,
    double[] guess,
    Trend? trend
) : ILogDensity
{
    // The parameters' places in a position.
    public const int Level = 0;
    public const int Decay = 1;
    public const int Intercept = 2;
    public const int Slope = 3;
    public const int TrendRate = 4;

    private readonly GroupTerms _terms = new(groups.Count);
    private readonly GeometricSum _variance = new(groups);
    private readonly Vector<double>[] _byLevel = Lanes.Allocate(groups.Count);
    private readonly Vector<double>[] _byDecay = Lanes.Allocate(groups.Count);
    private readonly Vector<double>[] _bySlope = Lanes.Allocate(groups.Count);
    private readonly NormalPriors _priors = new(priors);

    public int Dimension => priors.Length;

    public void Guess(Span<double> position) => guess.CopyTo(position);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        var terms = _terms;
        var intercept = new Vector<double>(position[Intercept]);
        var slope = position[Slope];
        var samplesTrend = position.Length > TrendRate;
        curve.Evaluate(position[Level], position[Decay], terms.LogFactor, _byLevel, _byDecay);
        if (trend is not null)
        {
            var rate = samplesTrend ? position[TrendRate] : trend.Rate;
            for (var i = 0; i < trend.Years.Length; i++)
            {
                var growth = Elementary.Exp(trend.Years[i] * rate);
                terms.LogFactor[i] *= growth;
                _byLevel[i] *= growth;
                _byDecay[i] *= growth;
            }
        }

        _variance.Prepare(slope);
        for (var i = 0; i < _bySlope.Length; i++)
        {
            terms.LogVariance[i] = intercept + _variance.Log(i, slope, out _bySlope[i]);
        }

        var logDensity = _priors.Evaluate(position, gradient) + likelihood.Evaluate(terms);
        var byLevel = Vector<double>.Zero;
        var byDecay = Vector<double>.Zero;
        var byIntercept = Vector<double>.Zero;
        var bySlope = Vector<double>.Zero;
        for (var i = 0; i < _bySlope.Length; i++)
        {
            var byFactor = terms.LogFactorGradient[i];
            var byVariance = terms.LogVarianceGradient[i];
            byLevel += byFactor * _byLevel[i];
            byDecay += byFactor * _byDecay[i];
            byIntercept += byVariance;
            bySlope += byVariance * _bySlope[i];
        }

        gradient[Level] += Vector.Sum(byLevel);
        gradient[Decay] += Vector.Sum(byDecay);
        gradient[Intercept] += Vector.Sum(byIntercept);
        gradient[Slope] += Vector.Sum(bySlope);
        if (samplesTrend && trend is not null)
        {
            for (var i = 0; i < trend.Years.Length; i++)
            {
                gradient[TrendRate] += Vector.Sum(terms.LogFactorGradient[i] * terms.LogFactor[i] * trend.Years[i]);
            }
        }

        return logDensity;
    }
}
