using Bondy.Models.Data;
using Bondy.Models.Numerics;
using Bondy.Models.Priors;

namespace Bondy.Models.Predicting;

/// <summary>A stretch of one origin's development, in months of lag. An infinite end means ultimate.</summary>
/// <param name="InRunoff">It lies past every observed and reported age, and may stand for several steps.</param>
internal readonly record struct Stretch(double OriginYear, double FromLag, double ToLag, bool InRunoff = false);

/// <summary>How a fit develops losses, draw by draw. Several threads call it, each for its own block.</summary>
internal abstract class Development(int drawCount)
{
    public int DrawCount { get; } = drawCount;

    public virtual bool UsesPremium => false;

    public virtual double FirstLag => 0;

    /// <summary>Before this lag exposure is still being earned, which the model says nothing of.</summary>
    public virtual double EarningLag => 0;

    /// <summary>Whether the ratios seen before that lag may develop an origin's own losses as they stand.</summary>
    public virtual bool TrustsEarlyRatios => true;

    public virtual double LastLag => double.PositiveInfinity;

    /// <summary>Whether the fit says anything of these lags.</summary>
    public virtual bool Covers(double fromLag, double toLag) => true;

    public virtual Stepper Stepper(Leg leg, Projection projection, DrawBlock block) =>
        new FactorStepper(this, leg, projection, block);

    /// <summary>Says what the model assumes, beyond its fit, in projecting this data.</summary>
    public virtual void Note(LossData source, NoticeLog notices) { }

    /// <summary>One for each origin.</summary>
    public virtual PathStart[] Starts(LossData source, FittedModel fit) =>
        [.. source.Origins.Select(new PremiumCredibility(source, fit).Start)];

    /// <summary>The weight of the loss that an origin's premium suggests, against its own.</summary>
    public virtual double PremiumWeight(FittedModel fit) => new PriorSet(fit.Report.Priors)[SharedKeys.PremiumWeight];

    /// <summary>The least that an origin's loss at a lag counts for, as a guide to its neighbours'.</summary>
    public virtual double LeastLoss(LossData source, Origin origin, double lag) => 0;

    /// <summary>The loss that an origin's neighbours suggest at a lag, moved towards its plan's.</summary>
    public virtual double WithPlan(Origin origin, double lag, double expected) => expected;

    /// <summary>What a factor to ultimate becomes where the calendar drift has this mean multiplier.</summary>
    public virtual double WithDrift(double factor, double level) => Math.Pow(factor, level);

    /// <summary>The geometric mean of the draws.</summary>
    public double TypicalFactor(Stretch stretch)
    {
        var logs = new double[DrawCount];
        LogFactors(stretch, 0, logs);
        return Math.Exp(logs.Average());
    }

    /// <param name="first">The first draw of the block.</param>
    public abstract void LogFactors(Stretch stretch, int first, Span<double> result);

    /// <summary>The mean and variance of an observed step's later loss, draw by draw.</summary>
    public virtual (double[] Means, double[] Variances) Moments(Step step)
    {
        var stretch = new Stretch(step.Origin.Year, step.From.Lag, step.To.Lag);
        var factors = new double[DrawCount];
        var variances = new double[DrawCount];
        LogFactors(stretch, 0, factors);
        Variances(stretch, step.Origin.Premium, [.. factors.Select(_ => step.From.Loss)], 0, variances);
        return (Array.ConvertAll(factors, log => step.From.Loss * Math.Exp(log)), variances);
    }

    /// <summary>The log density of an observed step's later loss, draw by draw.</summary>
    public virtual double[] LogDensities(Step step, LossFamily family)
    {
        var (means, variances) = Moments(step);
        return [.. means.Zip(variances, (mean, variance) => family.LogDensity(mean, variance, step.To.Loss))];
    }

    /// <summary>What an observed step's later loss might have been instead, draw by draw.</summary>
    public virtual double[] Replicates(Step step, LossFamily family, RandomSource random)
    {
        var (means, variances) = Moments(step);
        ProcessNoise.Add(family, means, variances, random);
        return means;
    }

    /// <summary>The variance of the loss at the stretch's end, given the loss at its start.</summary>
    public abstract void Variances(
        Stretch stretch,
        double premium,
        ReadOnlySpan<double> previous,
        int first,
        Span<double> result
    );
}
