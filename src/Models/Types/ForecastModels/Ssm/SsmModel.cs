using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Predicting;
using Bondy.Models.Priors;
using MathNet.Numerics;

namespace Bondy.Models.Types.ForecastModels.Ssm;

/// <summary>Ultimate loss ratios scatter about a level that wanders, reverts to a target and has momentum.</summary>
internal sealed class SsmModel : ModelType
{
    // The share by which period_years may differ from the origins' length without a notice.
    private const double SameLength = 0.1;

    public override string Name => "SSM";

    public override ModelClass ModelClass => ModelClass.Forecast;

    public override string Description =>
        "A state-space model of ultimate loss ratios: forecasts a target triangle's periods from their premium.";

    internal override SsmOptions Defaults => new();

    /// <summary>The name of a period's log level.</summary>
    public static string Eta(int index) => $"eta_{index + 1}";

    internal override Development? Develop(FittedModel fit, Posterior draws) => null;

    internal override PredictionPlan PlanPrediction(
        FittedModel fit,
        Triangle triangle,
        PredictConfig config,
        Triangle? target
    ) => new SsmForecastPlan(fit, triangle, config, target);

    private protected override FitPlan Plan(Training training)
    {
        var options = training.Options<SsmOptions>();
        var overrides = SsmPriors.Overrides(options.Priors);
        var chosen = PriorChoice.For(training);
        var decay = options.RecencyDecay is { IsLookup: true } ? chosen?.Line.RecencyDecay ?? 1 : options.Decay;
        var series = new LossRatioSeries(training, decay, training.Notices, options.UseCapeCod);
        if (series.Ratios.Count == 0 && !options.PriorOnly)
        {
            throw series.NothingToFit("SSM has no origin to fit.");
        }

        var yearly = chosen is null ? SsmPriors.Defaults : OfLine(chosen, training, series);
        var priors = SsmPriors.Restated(yearly, options).With(overrides);
        var shape = new SsmShape(options, series, priors);
        AddNotices(options, series, training.Notices);
        var report = training.Report(decay, shape.Ratios.Count) with
        {
            LossFamily = options.LossFamily,
            LineOfBusiness = chosen?.Code,
            InformedPriorsVersion = chosen?.Version,
            Priors = priors.Values,
        };
        DerivedParameter[] derived =
        [
            new("phi", shape.Names.IndexOf(SsmPriors.Reversion), Autoregression.Phi),
            new("gamma", shape.Names.IndexOf(SsmPriors.Momentum), SpecialFunctions.Logistic),
        ];
        return new SampledFitPlan(training, report, [], shape.Names, () => new SsmDensity(shape))
        {
            Derived = Array.FindAll(derived, parameter => parameter.Source >= 0),
            ToNatural = new SsmDensity(shape).ToNatural,
            KeepsDrawCount = true,
        };
    }

    private static PriorSet OfLine(ChosenPriors chosen, Training training, LossRatioSeries series)
    {
        var premium = series.Ratios.Select(ratio => ratio.Premium).DefaultIfEmpty(series.LatestPremium).Average();
        return SsmPriors.InOwnUnits(
            SsmIndustryPriors.For(chosen, PriorChoice.LossFor(training)),
            premium / training.Options<SsmOptions>().PeriodYears
        );
    }

    private static void AddNotices(SsmOptions options, LossRatioSeries series, NoticeLog notices)
    {
        if (Math.Abs((series.Grid.Years / options.PeriodYears) - 1) > SameLength)
        {
            notices.Add(
                "period_years_differs",
                $"period_years is {options.PeriodYears}, so the priors are for origins of that length. "
                    + $"These origins span {series.Grid.Years:0.###} years: set period_years to that."
            );
        }

        if (!options.UseMeasurementError && series.Ratios.Any(ratio => ratio.Draws.Length > 1))
        {
            notices.Add("draws_averaged", "Some cells hold draws. The fit uses their means.");
        }
    }
}
