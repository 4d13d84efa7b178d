using Bondy.Models.Data;

namespace Bondy.Models.Types.ForecastModels.Ar1;

/// <summary>Steps from the draws of the last fitted origin before a period, or else from the target.</summary>
internal sealed class Ar1ForecastPlan(FittedModel fit, Triangle source, PredictConfig config, Triangle? target)
    : SimulatedForecastPlan(fit, source, config, target)
{
    private readonly bool _allowsNegative = fit.Report.LossFamily == LossFamily.Normal;
    private readonly double[] _phi = Array.ConvertAll(fit.Draws[Ar1Model.Reversion], Autoregression.Phi);
    private readonly double[] _target = Array.ConvertAll(fit.Draws[Ar1Model.Target], Math.Exp);
    private readonly double[] _base = Array.ConvertAll(fit.Draws[Ar1Model.BaseSigma], log => Math.Exp(2 * log));
    private readonly double[] _obs = Array.ConvertAll(fit.Draws[Ar1Model.ObsSigma], log => Math.Exp(2 * log));

    protected override double[] Ratios(int slice, int index, double premium, NoticeLog notices)
    {
        var start = Series.Ratios.LastOrDefault(ratio => ratio.Index < index);
        double[] ratios = [.. start is null ? _target : Resampled(start)];
        var variances = new double[ratios.Length];
        for (var step = start is null ? index : start.Index + 1; step <= index; step++)
        {
            var stepPremium = step == index ? premium : PremiumOnTheWay(slice, step);
            for (var k = 0; k < ratios.Length; k++)
            {
                ratios[k] = ((1 - _phi[k]) * _target[k]) + (_phi[k] * ratios[k]);
                variances[k] = _base[k] + (_obs[k] / stepPremium);
            }

            FloorMeans(ratios, notices);
            AddNoise(ratios, variances, slice, step);
        }

        return ratios;
    }

    private double[] Resampled(UltimateRatio start) =>
        new Posterior(1, [nameof(start)], [start.Draws]).Resampled(Draws.Count, Stream(Use.Start, start.Index)).Values[
            0
        ];

    /// <summary>A period that the target skips is taken to be as large as the latest origin.</summary>
    private double PremiumOnTheWay(int slice, int index) =>
        Target
            .Slices[slice]
            .Cells.Where(cell => Place(cell.Period) == index)
            .Select(cell => cell.Values[Cumulation.PremiumField].Mean ?? 0)
            .LastOrDefault(premium => premium > 0, Series.LatestPremium);

    private void FloorMeans(double[] means, NoticeLog notices)
    {
        if (_allowsNegative || !Array.Exists(means, mean => mean < 0))
        {
            return;
        }

        notices.Add(
            "negative_mean",
            "In some draws a negative φ and a high loss ratio make the next mean negative, which only the normal "
                + "family allows. Those draws are zero. To rule this out, raise reversion__loc in priors."
        );
        foreach (ref var mean in means.AsSpan())
        {
            mean = Math.Max(0, mean);
        }
    }
}
