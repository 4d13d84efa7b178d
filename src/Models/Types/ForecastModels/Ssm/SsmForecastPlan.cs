using Bondy.Models.Data;
using MathNet.Numerics;

namespace Bondy.Models.Types.ForecastModels.Ssm;

/// <summary>Carries the fitted levels forward. The target's slices share them, each with its own noise.</summary>
internal sealed class SsmForecastPlan(FittedModel fit, Triangle source, PredictConfig config, Triangle? target)
    : SimulatedForecastPlan(fit, source, config, target)
{
    private readonly double[] _phi = Term(fit.Draws, SsmPriors.Reversion, Autoregression.Phi, whenOff: 1);
    private readonly double[] _gamma = Term(fit.Draws, SsmPriors.Momentum, SpecialFunctions.Logistic);
    private readonly double[] _target = Term(fit.Draws, SsmPriors.Target, log => log);
    private readonly double[] _shockSd = Term(fit.Draws, SsmPriors.LatentNoise, log => Math.Exp(log / 2));
    private readonly double[] _base = Term(fit.Draws, SsmPriors.BaseNoise, log => Math.Exp(2 * log));
    private readonly double[] _obs = Term(fit.Draws, SsmPriors.ObsNoise, log => Math.Exp(2 * log));

    public override long Effort => base.Effort + (Size() * Series.Length);

    protected override double[] Ratios(int slice, int index, double premium, NoticeLog notices)
    {
        var ratios = Array.ConvertAll(index < Series.Length ? Draws[SsmModel.Eta(index)] : Future(index), Math.Exp);
        double[] variances = [.. _base.Zip(_obs, (own, bySize) => own + (bySize / Math.Sqrt(premium)))];
        AddNoise(ratios, variances, slice, index);
        return ratios;
    }

    private static double[] Term(
        Posterior draws,
        string name,
        Converter<double, double> transform,
        double whenOff = 0
    ) =>
        draws.Find(name) is { } found
            ? Array.ConvertAll(found, transform)
            : [.. Enumerable.Repeat(whenOff, draws.Count)];

    /// <summary>Retraces the fitted levels, whose shocks give the momentum, and then draws new shocks.</summary>
    private double[] Future(int index)
    {
        double[] eta = [.. Draws[SsmModel.Eta(0)]];
        var zeta = new double[eta.Length];
        for (var step = 1; step <= index; step++)
        {
            var fitted = Draws.Find(SsmModel.Eta(step));
            var random = Stream(Use.Level, step);
            for (var k = 0; k < eta.Length; k++)
            {
                var expected = ((1 - _phi[k]) * _target[k]) + (_phi[k] * eta[k]) + zeta[k];
                eta[k] = fitted?[k] ?? expected + (_shockSd[k] * random.NextNormal());
                zeta[k] = _gamma[k] * (zeta[k] + eta[k] - expected);
            }
        }

        return eta;
    }
}
