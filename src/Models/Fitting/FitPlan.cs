using Bondy.Models.Data;
using Bondy.Models.Fitting;

namespace Bondy.Models;

/// <summary>A fit whose options and data have been checked, ready to run.</summary>
public abstract class FitPlan
{
    private protected FitPlan(Training training) => Training = training;

    /// <summary>The seed given, or the one drawn.</summary>
    public long Seed => Training.Seed;

    /// <summary>The most numbers that its draws can come to.</summary>
    public virtual long Size => 0;

    /// <summary>A rough count of the steps that the sampler will evaluate, to tell long fits from short ones.</summary>
    public virtual double Effort => 0;

    /// <summary>The draws in a fit that needs no refit.</summary>
    public virtual int DrawCount => 1;

    internal Training Training { get; }

    /// <param name="progress">The share done, from 0 to 1. It starts again at each refit.</param>
    public FittedModel Run(IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var (report, draws) = Estimate(progress, cancellation);
        var fit = new FittedModel(Training, report, draws);
        var withFactors = FactorTable.AddTo(fit, FittedSteps);
        List<Notice> notices = [.. Training.Notices.ToList(), .. report.Notices];
        if (FitCheck.Of(fit, FittedSteps) is { } poorFit)
        {
            notices.Insert(0, poorFit);
        }

        return new FittedModel(Training, withFactors with { Notices = notices.SeriousFirst() }, draws);
    }

    internal virtual IReadOnlyList<Step> FittedSteps => [];

    internal abstract FitOutcome Estimate(IProgress<double>? progress, CancellationToken cancellation);
}
