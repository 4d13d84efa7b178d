using System.ComponentModel;
using Bondy.Models.Classical;
using Bondy.Models.Data;
using Bondy.Models.Validation;

namespace Bondy.Models;

public sealed record LooScore(
    [property: Description(
        "The expected log predictive density of a step left out, summed over the steps; higher is better."
    )]
        double Elpd,
    double Se,
    double EffectiveParameters,
    [property: Description("From the best model's; within about two standard errors, the data cannot tell them apart.")]
        double ElpdDifference,
    double DifferenceSe,
    [property: Description("Steps whose Pareto k is above 0.7.")] IReadOnlyList<CellReference> UnreliableCells
);

/// <summary>Fits compared by PSIS-LOO (Vehtari, Gelman and Gabry 2017), on the steps that all of them fitted.</summary>
public sealed record Comparison(int Steps, IReadOnlyList<LooScore> Scores, IReadOnlyList<Notice> Notices)
{
    private const int MostDraws = 4000;
    private const double HighestReliableShape = 0.7;

    public static Comparison Of(IReadOnlyList<FittedModel> fits, CancellationToken cancellation = default)
    {
        var fitted = fits.Select(StepsOf).ToList();
        var common = fitted[0]
            .Select(steps => steps.Key)
            .Where(key => fitted.TrueForAll(steps => steps.Contains(key)))
            .ToList();
        if (common.Count < 2)
        {
            throw InputException.Option(
                "model_ids",
                "names models that share fewer than two fitted steps. Fit them to the same losses of the same triangle."
            );
        }

        var points = fits.Select(
                (fit, i) => Pointwise(fit, common.ConvertAll(key => fitted[i][key].First()), cancellation)
            )
            .ToList();
        var best = points.MaxBy(model => model.Sum(point => point.Elpd)) ?? [];
        var notices = new NoticeLog();
        var scores = points.ConvertAll(model => new LooScore(
            model.Sum(point => point.Elpd),
            StandardError(model.Select(point => point.Elpd)),
            model.Sum(point => point.Fitted - point.Elpd),
            model.Sum(point => point.Elpd) - best.Sum(point => point.Elpd),
            StandardError(model.Zip(best, (own, top) => own.Elpd - top.Elpd)),
            [.. model.Where(point => point.Shape > HighestReliableShape).Select(point => point.Cell)]
        ));
        MethodRules.RequireFinite(
            scores.Select(score => score.Elpd + score.Se + score.EffectiveParameters),
            "A model gives some step no density at all."
        );
        if (fitted.Exists(steps => steps.Sum(same => same.Count()) > common.Count))
        {
            notices.Add(
                "common_steps_only",
                $"The models fitted different steps, and are compared on the {common.Count} that they share."
            );
        }

        if (scores.Exists(score => score.UnreliableCells.Count > 0))
        {
            notices.Add(
                "pareto_k_high",
                "Some steps sway a fit so much that leaving them out cannot be estimated well, "
                    + "and its score may be too high.",
                scores.SelectMany(score => score.UnreliableCells)
            );
        }

        return new Comparison(common.Count, scores, notices.ToList());
    }

    private static double StandardError(IEnumerable<double> values)
    {
        var all = values.ToArray();
        return Math.Sqrt(all.Length * Moments.Of(all).Variance);
    }

    private static ILookup<StepKey, Step> StepsOf(FittedModel fit)
    {
        if (fit.Report.LossFamily is not null && fit.Type.ModelClass == ModelClass.Forecast)
        {
            throw InputException.Option(
                "model_ids",
                $"includes {fit.Type.Name}, which is fitted to ultimates and has no steps to compare on. "
                    + "Compare development and tail models only."
            );
        }

        if (fit.Report.LossFamily is null)
        {
            throw InputException.Option(
                "model_ids",
                $"includes a {fit.Type.Name}, which has no likelihood. Compare sampled models only."
            );
        }

        return fit.FittedSteps().ToLookup(Key);
    }

    private static StepKey Key(Step step) =>
        new(step.Origin.Period, step.From.Date, step.From.Loss, step.To.Date, step.To.Loss);

    private static StepScore[] Pointwise(FittedModel fit, List<Step> steps, CancellationToken cancellation)
    {
        var development = fit.Develop(fit.Draws.Thinned(MostDraws));
        var points = new StepScore[steps.Count];
        Cores.For(
            steps.Count,
            i =>
            {
                var step = steps[i];
                var logs = development.LogDensities(step, fit.Training.Config.LossFamily);
                MethodRules.RequireFinite(logs, "A model gives some step no density at all.");

                // Under recency decay, a step was only partly in the fit.
                var (weights, shape) = ParetoSmoothing.Smooth(Array.ConvertAll(logs, log => -step.Weight * log));
                var most = logs.Max();
                points[i] = new StepScore(
                    most + Math.Log(logs.Zip(weights, (log, weight) => weight * Math.Exp(log - most)).Sum()),
                    most + Math.Log(logs.Average(log => Math.Exp(log - most))),
                    shape,
                    step.Cell
                );
            },
            cancellation
        );
        return points;
    }

    private readonly record struct StepKey(Period Origin, DateOnly From, double FromLoss, DateOnly To, double ToLoss);

    private readonly record struct StepScore(double Elpd, double Fitted, double Shape, CellReference Cell);
}
