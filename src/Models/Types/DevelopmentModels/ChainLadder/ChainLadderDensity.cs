using System.Numerics;
using System.Runtime.CompilerServices;
using Bondy.Models.Numerics;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.DevelopmentModels.ChainLadder;

internal sealed class ChainLadderDensity(ChainLadderShape shape) : ILogDensity
{
    private readonly GroupTerms _terms = new(shape.Ages.Count);
    private readonly GeometricSum _variance = new(shape.Ages);
    private readonly Vector<double>[] _bySlope = Lanes.Allocate(shape.Ages.Count);
    private readonly NormalPriors _priors = new(shape.Priors);
    private readonly double[] _natural = new double[shape.Priors.Length];
    private readonly LinkApproximation[] _approximations = new LinkApproximation[shape.Links.Length];

    public int Dimension => shape.Priors.Length;

    public void Guess(Span<double> position)
    {
        position.Clear();
        position[shape.InterceptIndex] = shape.InterceptGuess;
        position[shape.SlopeIndex] = shape.Priors[shape.SlopeIndex].Location;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        var links = shape.Links.Length;
        var logJacobian = 0.0;
        position.CopyTo(_natural);
        for (var link = 0; link < links; link++)
        {
            _approximations[link] = shape.Approximate(position, link);
            var (centre, spread, _) = _approximations[link];
            _natural[link] = centre + (spread * position[link]);
            logJacobian += Math.Log(spread);
        }

        var logDensity = logJacobian + Natural(gradient);
        for (var link = 0; link < links; link++)
        {
            var (centre, spread, credibility) = _approximations[link];
            var factorByLogVariance = (0.5 * spread * position[link]) - (shape.Links[link].Observed - centre);
            var byLogVariance = credibility * (0.5 + (gradient[link] * factorByLogVariance));
            gradient[link] *= spread;
            gradient[shape.InterceptIndex] += byLogVariance;
            gradient[shape.SlopeIndex] += byLogVariance * shape.Links[link].Age;
            if (shape.HasNoise)
            {
                gradient[shape.FirstNoiseIndex + link] += byLogVariance;
            }
        }

        return logDensity;
    }

    /// <summary>
    /// The log posterior in the model's own parameters. A step across several links takes the first one's noise.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Natural(Span<double> gradient)
    {
        var groups = shape.Shares.Length;
        var hasNoise = shape.HasNoise;
        var firstNoise = shape.FirstNoiseIndex;
        var intercept = new Vector<double>(_natural[shape.InterceptIndex]);
        var slope = _natural[shape.SlopeIndex];
        _variance.Prepare(slope);
        for (var i = 0; i < _bySlope.Length; i++)
        {
            _terms.LogVariance[i] = intercept + _variance.Log(i, slope, out _bySlope[i]);
        }

        var logFactors = _terms.LogFactor.Scalars(groups);
        var logVariances = _terms.LogVariance.Scalars(groups);
        for (var group = 0; group < groups; group++)
        {
            logFactors[group] = 0;
            logVariances[group] += hasNoise ? _natural[firstNoise + shape.Shares[group][0].Link] : 0;
            foreach (var (link, share) in shape.Shares[group])
            {
                logFactors[group] += share * _natural[link];
            }
        }

        var logDensity = _priors.Evaluate(_natural, gradient) + shape.Likelihood.Evaluate(_terms);
        logDensity += shape.Correlations?.Evaluate(_natural, gradient) ?? 0;
        for (var group = 0; group < groups; group++)
        {
            var byVariance = _terms.LogVarianceGradient.Scalars(groups)[group];
            gradient[shape.InterceptIndex] += byVariance;
            gradient[shape.SlopeIndex] += byVariance * _bySlope.Scalars(groups)[group];
            if (hasNoise)
            {
                gradient[firstNoise + shape.Shares[group][0].Link] += byVariance;
            }

            foreach (var (link, share) in shape.Shares[group])
            {
                gradient[link] += share * _terms.LogFactorGradient.Scalars(groups)[group];
            }
        }

        return logDensity;
    }
}
