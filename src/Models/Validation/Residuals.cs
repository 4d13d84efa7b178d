using Bondy.Models.Data;
using Bondy.Models.Predicting;

namespace Bondy.Models;

/// <param name="Score">The loss less its predicted mean, in predictive standard deviations.</param>
public sealed record Residual(CellReference Cell, double Lag, double Score);

public static class Residuals
{
    private const int MostDraws = 200;

    /// <summary>One for each fitted step; none for a model without a likelihood.</summary>
    public static IReadOnlyList<Residual> Of(FittedModel fit)
    {
        if (fit.Report.LossFamily is null || fit.Type.ModelClass == ModelClass.Forecast)
        {
            return [];
        }

        var development = fit.Develop(fit.Draws.Thinned(MostDraws));
        return
        [
            .. fit.FittedSteps()
                .Select(step => Of(step, development))
                .Where(residual => double.IsFinite(residual.Score)),
        ];
    }

    private static Residual Of(Step step, Development development)
    {
        var (means, variances) = development.Moments(step);
        var mean = Moments.Of(means);
        var predictiveSd = Math.Sqrt(mean.Variance + variances.Average());
        return new Residual(step.Cell, step.To.Lag, (step.To.Loss - mean.Mean) / predictiveSd);
    }
}
