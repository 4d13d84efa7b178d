using System.Runtime.CompilerServices;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.ForecastModels.Ar1;

/// <summary>An origin's loss ratio, and that of the origin before.</summary>
internal sealed record RatioPair(double Previous, UltimateRatio Next);

/// <summary>AR1's log posterior, up to a constant. The target is sampled <see cref="Standardised"/>.</summary>
internal sealed class Ar1Density : ILogDensity
{
    private const int Target = 0;
    private const int Reversion = 1;
    private const int BaseSigma = 2;
    private const int ObsSigma = 3;

    private readonly RatioPair[] _pairs;
    private readonly NormalPrior[] _normals;
    private readonly NormalPriors _priors;
    private readonly RatioLikelihood _likelihood;
    private readonly bool _isNormal;
    private readonly double[] _natural = new double[4];
    private readonly double[] _means;
    private readonly double[] _byMean;
    private readonly double[] _variances;
    private readonly double _level;

    public Ar1Density(LossFamily family, IReadOnlyList<RatioPair> pairs, NormalPrior[] priors)
    {
        _pairs = [.. pairs];
        _normals = priors;
        _priors = new NormalPriors(priors);
        _likelihood = new RatioLikelihood(family, [.. pairs.Select(pair => pair.Next)]);
        _isNormal = family == LossFamily.Normal;
        _means = new double[pairs.Count];
        _byMean = new double[pairs.Count];
        _variances = new double[pairs.Count];
        _level = pairs.Select(pair => pair.Next.Mean).DefaultIfEmpty().Average();
    }

    public int Dimension => _natural.Length;

    public void Guess(Span<double> position)
    {
        position[Target] = 0;

        // A positive φ keeps every mean positive.
        position[Reversion] = Math.Max(0.5, _normals[Reversion].Location);
        position[BaseSigma] = _normals[BaseSigma].Location;
        position[ObsSigma] = _normals[ObsSigma].Location;
    }

    public void ToNatural(double[] draw)
    {
        Evaluate(draw, stackalloc double[Dimension]);
        _natural.CopyTo(draw, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        var phi = Autoregression.Phi(position[Reversion]);
        var share = 1 - phi;
        var baseVariance = Math.Exp(2 * position[BaseSigma]);
        var obsVariance = Math.Exp(2 * position[ObsSigma]);

        // The target's approximation takes exp(target) as linear about the mean loss ratio.
        var level = Math.Max(0, _level);
        var logLevel = level > 0 ? Math.Log(level) : 0;
        var slope = share * level;
        var information = 0.0;
        for (var i = 0; i < _pairs.Length; i++)
        {
            _variances[i] = baseVariance + (obsVariance / _pairs[i].Next.Premium);
            information += _pairs[i].Next.Weight / _variances[i];
        }

        var priorPrecision = 1 / (_normals[Target].Scale * _normals[Target].Scale);
        var dataPrecision = slope * slope * information;
        var target = new Standardised(
            priorPrecision + dataPrecision,
            (priorPrecision * _normals[Target].Location) + (dataPrecision * logLevel),
            position[Target]
        );
        position.CopyTo(_natural);
        _natural[Target] = target.Value;
        var total = _priors.Evaluate(_natural, gradient) + target.LogJacobian;
        var targetRatio = Math.Exp(target.Value);
        for (var i = 0; i < _pairs.Length; i++)
        {
            _means[i] = (share * targetRatio) + (phi * _pairs[i].Previous);
        }

        total += _isNormal ? NormalLikelihood() : PositiveLikelihood();
        var byPhi = 0.0;
        for (var i = 0; i < _pairs.Length; i++)
        {
            gradient[Target] += _byMean[i] * share * targetRatio;
            byPhi += _byMean[i] * (_pairs[i].Previous - targetRatio);
        }

        var back = target.Back(gradient[Target]);
        var byDataPrecision = back.Precision + (back.PrecisionMean * logLevel);
        byPhi -= byDataPrecision * 2 * slope * level * information;
        gradient[Target] = back.Distance;
        gradient[Reversion] += byPhi * (1 - (phi * phi)) / 2;
        for (var i = 0; i < _pairs.Length; i++)
        {
            var throughTarget = byDataPrecision * slope * slope * _pairs[i].Next.Weight / _variances[i];
            var byVariance = (_likelihood.ByLogVariance[i] - throughTarget) / _variances[i];
            gradient[BaseSigma] += 2 * byVariance * baseVariance;
            gradient[ObsSigma] += 2 * byVariance * obsVariance / _pairs[i].Next.Premium;
        }

        return total;
    }

    /// <summary>A mean of zero or less is impossible, and gives NaN.</summary>
    private double PositiveLikelihood()
    {
        for (var i = 0; i < _pairs.Length; i++)
        {
            if (!(_means[i] > 0))
            {
                return double.NaN;
            }

            _likelihood.LogMeans[i] = Math.Log(_means[i]);
            _likelihood.LogVariances[i] = Math.Log(_variances[i]);
        }

        var total = _likelihood.Evaluate();
        for (var i = 0; i < _pairs.Length; i++)
        {
            _byMean[i] = _likelihood.ByLogMean[i] / _means[i];
        }

        return total;
    }

    /// <summary>Written out, since a normal mean may have no logarithm.</summary>
    private double NormalLikelihood()
    {
        var total = 0.0;
        for (var i = 0; i < _pairs.Length; i++)
        {
            var next = _pairs[i].Next;
            var miss = next.Mean - _means[i];
            var square = miss * miss / _variances[i];
            total -= 0.5 * next.Weight * (square + Math.Log(_variances[i]));
            _byMean[i] = next.Weight * miss / _variances[i];
            _likelihood.ByLogVariance[i] = 0.5 * next.Weight * (square - 1);
        }

        return total;
    }
}
