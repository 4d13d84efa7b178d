using Bondy.Models.Data;

namespace Bondy.Models.Fitting;

/// <summary>The fit of a model that does not sample, and so was done in checking it.</summary>
internal sealed class DirectFitPlan(Training training, double decay, IReadOnlyList<Step> steps, Posterior values)
    : FitPlan(training)
{
    internal override IReadOnlyList<Step> FittedSteps => steps;

    internal override FitOutcome Estimate(IProgress<double>? progress, CancellationToken cancellation) =>
        new(Training.Report(decay, steps.Count), values);
}
