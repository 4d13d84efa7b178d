using Bondy.Models.Fitting;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.DevelopmentModels.MeyersCrc;

/// <summary>Meyers' (2019) cross-classified model: a loss ratio is a level, times its origin's and its lag's factors.</summary>
internal sealed class MeyersCrcModel : ModelType
{
    public const string Level = "logelr";
    public const string LagFactor = "lag_factor";
    public const string YearFactor = "year_factor";

    public override string Name => "MeyersCRC";

    public override ModelClass ModelClass => ModelClass.Development;

    public override string Description =>
        "Meyers' Bayesian cross-classified model of loss ratios. It predicts only the origins and lags it was fitted on.";

    internal override MeyersCrcOptions Defaults => new();

    internal override Development Develop(FittedModel fit, Posterior draws) =>
        new CrossDevelopment(fit.Training, draws);

    private protected override FitPlan Plan(Training training)
    {
        var options = training.Options<MeyersCrcOptions>();
        var wide = Math.Sqrt(10);
        var defaults = PriorSet.Of([
            .. PriorSet.Normal(Level, -0.4, wide),
            .. PriorSet.Normal(LagFactor, 0, wide),
            .. PriorSet.Normal(YearFactor, 0, wide),
            .. PriorSet.Normal(SharedKeys.SigmaIntercept, 0, 3),
            .. PriorSet.Normal(SharedKeys.SigmaSlope, 0, 1),
        ]);
        defaults.CheckOverrides(options.Priors);
        var priors = defaults.With(options.Priors);
        training.Data.NotePremium(training.Notices);

        // The lags and origins come from the data even when the fit ignores it.
        var table = new CrossTable(training, training.Notices);
        var cells = options.PriorOnly ? [] : table.Cells;
        var steps = options.PriorOnly ? [] : table.Steps();
        string[] names =
        [
            Level,
            .. table.LagNames,
            .. table.YearNames,
            SharedKeys.SigmaIntercept,
            SharedKeys.SigmaSlope,
        ];
        NormalPrior[] normals =
        [
            priors.Normal(Level),
            .. table.LagNames.Select(_ => priors.Normal(LagFactor)),
            .. table.YearNames.Select(_ => priors.Normal(YearFactor)),
            priors.Normal(SharedKeys.SigmaIntercept),
            priors.Normal(SharedKeys.SigmaSlope),
        ];

        // Put off until sampling, since a plan must be quick to make.
        var rows = new Lazy<CrossRow[]>(() => [.. cells.Select(table.Row)]);
        var axes = new Lazy<CrossAxes>(() => new(rows.Value, normals));
        var likelihood = new Lazy<Likelihood>(() =>
            Likelihood.Of(options.LossFamily, [.. rows.Value.Select(row => new[] { row.Outcome })])
        );
        var report = training.Report(options.Decay, steps.Count) with
        {
            LossFamily = options.LossFamily,
            Priors = priors.Values,
        };
        return new SampledFitPlan(training, report, steps, names, () =>
            new CrossDensity(rows.Value, likelihood.Value, normals, axes.Value)
        )
        {
            ToNatural = position => axes.Value.ToNatural(position),
            KeepsDrawCount = true,
        };
    }
}
