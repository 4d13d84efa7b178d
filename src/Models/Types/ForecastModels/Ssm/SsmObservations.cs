using System.Runtime.CompilerServices;

namespace Bondy.Models.Types.ForecastModels.Ssm;

/// <summary>The part of SSM's density that ties the origins' loss ratios to their levels, for one chain.</summary>
internal sealed class SsmObservations
{
    private readonly SsmOrigin[] _origins;
    private readonly RatioLikelihood _likelihood;
    private readonly double[] _variances;
    private readonly double[] _byInformation;

    // The log of each true loss ratio over its measurement.
    private readonly Standardised[] _offsets;

    public SsmObservations(SsmShape shape)
    {
        _origins = shape.Origins;
        _likelihood = new RatioLikelihood(shape.Options.LossFamily, shape.Ratios);
        _variances = new double[_origins.Length];
        _byInformation = new double[_origins.Length];
        _offsets = new Standardised[_origins.Length];
        Precisions = new double[shape.Periods];
        ByPrecision = new double[shape.Periods];
        LogRatios = new double[shape.Periods];
        foreach (var origin in _origins)
        {
            LogRatios[origin.Index] = origin.LogRatio;
        }
    }

    /// <summary>By period: roughly what its own origin says of its log level, and how precisely.</summary>
    public double[] LogRatios { get; }

    public double[] Precisions { get; }

    /// <summary>The caller's slopes in <see cref="Precisions"/>, for <see cref="BackToVariances"/>.</summary>
    public double[] ByPrecision { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetVariances(double baseVariance, double obsVariance)
    {
        for (var i = 0; i < _origins.Length; i++)
        {
            ref readonly var origin = ref _origins[i];
            _variances[i] = baseVariance + (obsVariance * origin.Smallness);
            Precisions[origin.Index] = origin.Volume / (_variances[i] + (origin.Volume * origin.Error));
        }
    }

    /// <summary>The log likelihood given the levels. Overwrites its slopes in them and in the true ratios.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] etas, ReadOnlySpan<double> distances, double[] byEta, Span<double> byDistance)
    {
        var total = 0.0;
        var uncertain = 0;
        for (var i = 0; i < _origins.Length; i++)
        {
            ref readonly var origin = ref _origins[i];
            if (origin.Error > 0)
            {
                var information = origin.Volume / _variances[i];
                var precisionMean = (information * (etas[origin.Index] - origin.LogRatio)) + 0.5;
                _offsets[i] = new Standardised(information + (1 / origin.Error), precisionMean, distances[uncertain++]);
                var miss = _offsets[i].Value - (origin.Error / 2);
                total += _offsets[i].LogJacobian - (0.5 * miss * miss / origin.Error);
                total += (1 - origin.Weight) * _offsets[i].Value;
            }

            // Every family is closed under scaling, so moving the ratio up is moving its mean and sd down.
            _likelihood.LogMeans[i] = etas[origin.Index] - _offsets[i].Value;
            _likelihood.LogVariances[i] = Math.Log(_variances[i]) - (2 * _offsets[i].Value);
        }

        total += _likelihood.Evaluate();
        Array.Clear(byEta);
        uncertain = 0;
        for (var i = 0; i < _origins.Length; i++)
        {
            ref readonly var origin = ref _origins[i];
            byEta[origin.Index] = _likelihood.ByLogMean[i];
            if (origin.Error > 0)
            {
                var byMeasurement = 0.5 - (_offsets[i].Value / origin.Error);
                var byScale = 1 - origin.Weight - _likelihood.ByLogMean[i] - (2 * _likelihood.ByLogVariance[i]);
                var back = _offsets[i].Back(byMeasurement + byScale);
                byDistance[uncertain++] = back.Distance;
                byEta[origin.Index] += back.PrecisionMean * origin.Volume / _variances[i];
                _byInformation[i] = back.Precision + (back.PrecisionMean * (etas[origin.Index] - origin.LogRatio));
            }
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public VarianceSlopes BackToVariances()
    {
        var byBase = 0.0;
        var byObs = 0.0;
        for (var i = 0; i < _origins.Length; i++)
        {
            ref readonly var origin = ref _origins[i];
            var variance = _variances[i];
            var byVariance = (_likelihood.ByLogVariance[i] - (_byInformation[i] * origin.Volume / variance)) / variance;
            byVariance -=
                ByPrecision[origin.Index] * Precisions[origin.Index] / (variance + (origin.Volume * origin.Error));
            byBase += byVariance;
            byObs += byVariance * origin.Smallness;
        }

        return new VarianceSlopes(byBase, byObs);
    }

    public void WriteTrueRatios(Span<double> ratios)
    {
        var uncertain = 0;
        for (var i = 0; i < _origins.Length; i++)
        {
            if (_origins[i].Error > 0)
            {
                ratios[uncertain++] = Math.Exp(_origins[i].LogRatio + _offsets[i].Value);
            }
        }
    }

    internal readonly record struct VarianceSlopes(double Base, double Obs);
}
