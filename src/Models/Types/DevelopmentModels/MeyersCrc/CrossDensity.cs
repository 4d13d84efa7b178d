using System.Runtime.CompilerServices;
using Bondy.Models.Numerics;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.DevelopmentModels.MeyersCrc;

/// <summary>MeyersCRC's log posterior, but for a constant, in the coordinates of <see cref="CrossAxes"/>.</summary>
internal sealed class CrossDensity(CrossRow[] rows, Likelihood likelihood, NormalPrior[] priors, CrossAxes axes)
    : ILogDensity
{
    private readonly GroupTerms _terms = new(rows.Length);
    private readonly NormalPriors _priors = new(priors);
    private readonly double[] _natural = new double[priors.Length];
    private readonly double[] _gradient = new double[priors.Length];
    private readonly double[] _stretches = new double[axes.Count];

    public int Dimension => _natural.Length;

    public void Guess(Span<double> position)
    {
        position.Clear();
        position[^2] = axes.Intercept;
        position[^1] = axes.Slope;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        var logJacobian = axes.ToNatural(position, _natural, _stretches);
        var logMeans = _terms.LogFactor.Scalars(rows.Length);
        var logVariances = _terms.LogVariance.Scalars(rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            var logMean = 0.0;
            foreach (var (parameter, share) in rows[i].Loadings)
            {
                logMean += share * _natural[parameter];
            }

            logMeans[i] = logMean;
            logVariances[i] = _natural[^2] + (_natural[^1] * rows[i].Age);
        }

        var logDensity = _priors.Evaluate(_natural, _gradient) + likelihood.Evaluate(_terms);
        var byLogMean = _terms.LogFactorGradient.Scalars(rows.Length);
        var byLogVariance = _terms.LogVarianceGradient.Scalars(rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            foreach (var (parameter, share) in rows[i].Loadings)
            {
                _gradient[parameter] += share * byLogMean[i];
            }

            _gradient[^2] += byLogVariance[i];
            _gradient[^1] += byLogVariance[i] * rows[i].Age;
        }

        axes.PullBack(position, _stretches, _gradient, gradient);
        return logDensity + logJacobian;
    }
}
