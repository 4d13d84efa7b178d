using Bondy.Models.Fitting;
using Bondy.Models.Predicting;

namespace Bondy.Models.Types.ForecastModels.TraditionalGcc;

/// <summary>Gluck's decay-weighted mean of the origins' ultimate loss ratios, weighted by used-up premium.</summary>
internal sealed class TraditionalGccModel : ModelType
{
    private const string LossRatio = "loss_ratio_";
    private const string UsedPremium = "used_premium_";

    public override string Name => "TraditionalGCC";

    public override ModelClass ModelClass => ModelClass.Forecast;

    public override string Description =>
        "Generalized Cape Cod: forecasts the losses of a target triangle's periods from their premium.";

    internal override TraditionalGccOptions Defaults => new();

    /// <summary>One for each origin with premium.</summary>
    public static List<OriginExperience> Experience(FittedModel fit) =>
        [
            .. OriginExperience
                .Insured(fit.Training.Data)
                .Select(
                    (origin, i) =>
                        new OriginExperience(
                            origin,
                            fit.Draws[UsedPremium + (i + 1)][0],
                            fit.Draws[LossRatio + (i + 1)]
                        )
                ),
        ];

    internal override Development? Develop(FittedModel fit, Posterior draws) => null;

    private protected override FitPlan Plan(Training training)
    {
        var names = new List<string>();
        var values = new List<double[]>();
        foreach (var (i, origin) in OriginExperience.Of(training, training.Notices).Index())
        {
            names.AddRange(LossRatio + (i + 1), UsedPremium + (i + 1));
            values.AddRange(origin.Ratios, [.. Enumerable.Repeat(origin.Used, origin.Ratios.Length)]);
        }

        return new DirectFitPlan(
            training,
            training.Options<TraditionalGccOptions>().Decay,
            [],
            new Posterior(1, names, values)
        );
    }

    internal override PredictionPlan PlanPrediction(
        FittedModel fit,
        Triangle triangle,
        PredictConfig config,
        Triangle? target
    ) => new GccForecastPlan(fit, triangle, config, target);
}
