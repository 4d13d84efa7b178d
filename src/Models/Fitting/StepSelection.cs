using Bondy.Models.Data;

namespace Bondy.Models.Fitting;

/// <summary>Chooses and weights the steps to fit, with a notice for each one left out.</summary>
internal static class StepSelection
{
    private const double SameLag = 1e-9;

    public static IReadOnlyList<Step> Select(
        LossData data,
        StepOptions options,
        StepRules rules,
        double decay,
        NoticeLog notices
    )
    {
        var excluded = Excluded(data, options.Exclude);
        var steps = new List<Step>();
        var reasons = new HashSet<string>();
        foreach (var step in data.Origins.SelectMany(origin => origin.Steps()))
        {
            if (ReasonToSkip(step, options, rules, excluded) is var (code, message))
            {
                notices.Add(code, message, step.Cell);
                reasons.Add(message);
                continue;
            }

            steps.Add(step with { Weight = Math.Pow(decay, Months.Between(step.To.Date, data.Latest) / 12) });
            if (step.To.Loss < step.From.Loss)
            {
                notices.Add(
                    "falling_losses",
                    "Cumulative losses fall in some steps. They are fitted as they are.",
                    step.Cell
                );
            }
        }

        if (data.Slices.Count > 1)
        {
            notices.Add(
                "slices_pooled",
                $"One fit pools all {data.Slices.Count} slices. Set slice to fit one of them."
            );
        }

        if (data.Origins.Any(origin => origin.Observations.Any(observation => observation.Value.HasDraws)))
        {
            notices.Add("draws_averaged", "Some cells hold draws. The fit uses their means.");
        }

        if (steps.Count == 0 && !rules.AllowsAnyLoss && options is not SampledOptions { PriorOnly: true })
        {
            var why = reasons.Count > 0 ? string.Join(" ", reasons) : "No origin has two evaluations.";
            throw new InputException(
                "no_usable_step",
                $"There is no usable step of {data.Field} to fit. {why} "
                    + "Send a triangle with some positive development, "
                    + "or set prior_only to project from the priors alone."
            );
        }

        return steps;
    }

    public static bool IsExcluded(this Step step, ModelConfig config) => config.Exclude?.Contains(End(step)) == true;

    public static ExcludedCell End(Step step) =>
        new() { PeriodStart = step.Origin.Period.Start, EvaluationDate = step.To.Date };

    private static SkipReason? ReasonToSkip(
        Step step,
        StepOptions options,
        StepRules rules,
        HashSet<ExcludedCell> excluded
    ) =>
        step switch
        {
            _ when excluded.Count > 0 && excluded.Contains(End(step)) => new(
                "excluded",
                "The steps into the cells named by exclude are not fitted."
            ),
            _ when IsOutside(step, options.FitWindow) => new(
                "outside_fit_window",
                "Steps outside fit_window are not fitted."
            ),
            { From.Lag: < 0 } => new(
                "before_period_end",
                "Steps that start before the origin period ends are not fitted, since exposure is still being earned."
            ),
            _ when step.From.Lag < rules.EarningLag => new(
                "before_period_end",
                "Steps that start before an underwriting period's policies have run out are not fitted, "
                    + "since exposure is still being earned."
            ),
            { From.Loss: <= 0, Origin.HasOwnPremium: false } when rules.AllowsAnyLoss => new(
                "step_without_premium",
                "Steps of origins with neither a positive loss nor a positive earned_premium are not fitted."
            ),
            _ when rules.AllowsAnyLoss => null,
            { From.Loss: <= 0 } => new("step_from_non_positive", "Steps from a loss of zero or less are not fitted."),
            { To.Loss: <= 0 } when !rules.AllowsNonPositive => new(
                "step_to_non_positive",
                "Steps to a loss of zero or less are not fitted; only the normal family allows them."
            ),
            { Origin.HasOwnPremium: false } when rules.NeedsPremium => new(
                "step_without_premium",
                "Steps of origins whose earned_premium is missing or not positive are not fitted."
            ),
            _ => null,
        };

    private static bool IsOutside(Step step, IReadOnlyList<double>? window) =>
        window is [var from, var to] && (step.From.Lag < from - SameLag || step.To.Lag > to + SameLag);

    private static HashSet<ExcludedCell> Excluded(LossData data, IReadOnlyList<ExcludedCell>? cells)
    {
        if (cells is null or [])
        {
            return [];
        }

        var ends = data.Origins.SelectMany(origin => origin.Steps()).Select(End);
        if (cells.Except(ends).FirstOrDefault() is { } stray)
        {
            throw InputException.Option(
                "exclude",
                $"names period_start {stray.PeriodStart.Iso()} at evaluation_date {stray.EvaluationDate.Iso()}, "
                    + $"but no step of {data.Field} ends there. Name the later cell of the step to leave out."
            );
        }

        return [.. cells];
    }

    private sealed record SkipReason(string Code, string Message);
}

/// <param name="AllowsAnyLoss">The model has something to say of zeros and negatives, and of no steps at all.</param>
internal readonly record struct StepRules(bool NeedsPremium, bool AllowsNonPositive, bool AllowsAnyLoss = false)
{
    public static StepRules AnyLoss => new(NeedsPremium: false, AllowsNonPositive: true, AllowsAnyLoss: true);

    /// <summary>The lag before which the model leaves the growth of exposure to the data.</summary>
    public double EarningLag { get; init; }
}
