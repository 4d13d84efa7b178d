using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Predicting;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.ForecastModels.Ar1;

/// <summary>Each origin's ultimate loss ratio is pulled from the one before towards a target.</summary>
internal sealed class Ar1Model : ModelType
{
    public const string Target = "target_lr";
    public const string Reversion = "reversion";
    public const string BaseSigma = "base_sigma";
    public const string ObsSigma = "obs_sigma";

    private static readonly string[] Names = [Target, Reversion, BaseSigma, ObsSigma];

    private static readonly PriorSet DefaultPriors = PriorSet.Of([
        .. PriorSet.Normal(Target, -0.5, 1),
        .. PriorSet.Normal(Reversion, 0, 1),
        .. PriorSet.Normal(BaseSigma, -2, 1),
        .. PriorSet.Normal(ObsSigma, -2, 1),
    ]);

    public override string Name => "AR1";

    public override ModelClass ModelClass => ModelClass.Forecast;

    public override string Description =>
        "An autoregression of ultimate loss ratios: forecasts a target triangle's periods from their premium.";

    internal override Ar1Options Defaults => new();

    internal override Development? Develop(FittedModel fit, Posterior draws) => null;

    internal override PredictionPlan PlanPrediction(
        FittedModel fit,
        Triangle triangle,
        PredictConfig config,
        Triangle? target
    ) => new Ar1ForecastPlan(fit, triangle, config, target);

    private protected override FitPlan Plan(Training training)
    {
        var options = training.Options<Ar1Options>();
        DefaultPriors.CheckOverrides(options.Priors);
        var priors = DefaultPriors.With(options.Priors);
        var series = new LossRatioSeries(training, options.Decay, training.Notices);
        var pairs = options.PriorOnly ? [] : Pairs(series, training.Notices);
        var report = training.Report(options.Decay, pairs.Count) with
        {
            LossFamily = options.LossFamily,
            Priors = priors.Values,
        };
        return new SampledFitPlan(training, report, [], Names, CreateDensity)
        {
            Derived = [new DerivedParameter("phi", Array.IndexOf(Names, Reversion), Autoregression.Phi)],
            ToNatural = CreateDensity().ToNatural,
            KeepsDrawCount = true,
        };

        Ar1Density CreateDensity() => new(options.LossFamily, pairs, Array.ConvertAll(Names, priors.Normal));
    }

    private static List<RatioPair> Pairs(LossRatioSeries series, NoticeLog notices)
    {
        var pairs = series
            .Ratios.Zip(series.Ratios.Skip(1))
            .Where(pair => pair.Second.Index == pair.First.Index + 1)
            .Select(pair => new RatioPair(pair.First.Mean, pair.Second))
            .ToList();
        if (pairs.Count == 0)
        {
            throw series.NothingToFit("AR1 needs two consecutive origins to fit.");
        }

        if (pairs.Count < series.Ratios.Count - 1)
        {
            notices.Add("origin_after_gap", "Like the first origin, one that follows a gap only starts the series.");
        }

        if (series.Ratios.Any(ratio => ratio.Draws.Length > 1))
        {
            notices.Add("draws_averaged", "Some cells hold draws. The fit uses their means.");
        }

        return pairs;
    }
}
