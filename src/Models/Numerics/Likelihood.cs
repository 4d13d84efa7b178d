using System.Numerics;

namespace Bondy.Models.Numerics;

/// <summary>
/// A step as the likelihood sees it: its mean is Previous · factor, and its variance is the variance term / Precision.
/// </summary>
internal readonly record struct Outcome(double Previous, double Next, double Precision, double Weight)
{
    public double Excess => (Next - Previous) / Previous;

    /// <summary>The squared mean over the variance, when the factor and the variance term are both 1.</summary>
    public double Volume => Previous * Previous * Precision;
}

/// <summary>Per-group inputs and outputs of one evaluation, a SIMD lane for each group.</summary>
internal sealed class GroupTerms(int groups)
{
    public Vector<double>[] LogFactor { get; } = Lanes.Allocate(groups);

    public Vector<double>[] LogVariance { get; } = Lanes.Allocate(groups);

    public Vector<double>[] LogFactorGradient { get; } = Lanes.Allocate(groups);

    public Vector<double>[] LogVarianceGradient { get; } = Lanes.Allocate(groups);
}

/// <summary>
/// The weighted log likelihood, constants included, of steps grouped so that each group shares its factor and
/// variance term. Immutable, so chains share one. Where a family has sufficient statistics, the cost is by group, not
/// by cell.
/// </summary>
internal abstract class Likelihood
{
    protected const double LogTwoPi = 1.8378770664093453;

    public static Likelihood Of(LossFamily family, IReadOnlyList<Outcome[]> groups) =>
        family switch
        {
            LossFamily.Gamma => new GammaLikelihood(groups),
            LossFamily.Lognormal => new LognormalLikelihood(groups),
            _ => new QuadraticLikelihood(groups, inverseGaussian: family == LossFamily.InverseGaussian),
        };

    /// <summary>
    /// Reads the log factors and log variances, and fills the gradients with respect to them. Padding lanes must be
    /// finite.
    /// </summary>
    public abstract double Evaluate(GroupTerms terms);

    protected static Vector<double>[] Pack<T>(IEnumerable<T> items, Func<T, double> value) =>
        Lanes.Pack([.. items.Select(value)]);

    /// <summary>Zero when no weight is left, as happens to old steps under strong decay.</summary>
    protected static double Mean(Outcome[] group, Func<Outcome, double> weight, Func<Outcome, double> value) =>
        group.Sum(weight) is > 0 and var total ? group.Sum(outcome => weight(outcome) / total * value(outcome)) : 0;
}
