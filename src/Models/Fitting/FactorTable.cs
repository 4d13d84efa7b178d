using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;

namespace Bondy.Models.Fitting;

/// <summary>Sets a fit's factors beside the observed ones, for an origin in the middle of its triangle.</summary>
internal static class FactorTable
{
    // Enough for a band on a chart; the tail factor, which people quote, uses every draw.
    private const int BandDraws = 2000;
    private const int FewestBandDraws = 100;
    private const int TableBudget = 2_000_000;

    public static FitReport AddTo(FittedModel fit, IReadOnlyList<Step> fittedSteps)
    {
        var origins = fit.Training.Data.Origins;
        var counts = fittedSteps.CountBy(step => step.Lags).ToDictionary();
        var seen = origins
            .SelectMany(origin => origin.Steps())
            .Where(step => step.From.Lag >= 0)
            .GroupBy(step => step.Lags)
            .OrderBy(steps => steps.Key)
            .ToList();
        var bandDraws = Math.Clamp(TableBudget / (seen.Count + 1), FewestBandDraws, BandDraws);
        if (fit.Type.Develop(fit, fit.Draws.Thinned(bandDraws)) is not { } band)
        {
            return fit.Report;
        }

        var factors = seen.ConvertAll(steps =>
        {
            var (from, to) = steps.Key;
            var usable = steps.Where(LinkAverages.HasRatio).ToList();
            return new FactorReport(
                from,
                to,
                ParameterSummary.Finite(usable.VolumeWeighted()),
                counts.GetValueOrDefault(steps.Key),
                band.Covers(from, to) ? Summarise(band, from, to) : null
            );
        });

        var lastLag = Math.Max(0, origins.Max(origin => origin.Latest.Lag));
        var tail =
            fit.Type.ModelClass == ModelClass.Tail
                ? new TailReport(lastLag, Summarise(fit.Develop(fit.Draws), lastLag, double.PositiveInfinity))
                : null;
        return fit.Report with { Factors = factors, TailFactor = tail };

        Spread? Summarise(Development development, double from, double to)
        {
            var draws = new double[development.DrawCount];
            development.LogFactors(new Stretch(fit.Training.MiddleYear, from, to), 0, draws);
            Elementary.Exp(draws);
            return Spread.Of(draws);
        }
    }
}
