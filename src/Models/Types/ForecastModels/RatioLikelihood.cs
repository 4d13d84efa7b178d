using Bondy.Models.Numerics;

namespace Bondy.Models.Types.ForecastModels;

/// <summary>The weighted log likelihood of loss ratios that each have their own mean and variance.</summary>
internal sealed class RatioLikelihood(LossFamily family, IReadOnlyList<UltimateRatio> ratios)
{
    private readonly int _count = ratios.Count;
    private readonly GroupTerms _terms = new(ratios.Count);
    private readonly Likelihood _likelihood = Likelihood.Of(
        family,
        [.. ratios.Select(ratio => new Outcome[] { new(Previous: 1, ratio.Mean, Precision: 1, ratio.Weight) })]
    );

    public Span<double> LogMeans => _terms.LogFactor.Scalars(_count);

    public Span<double> LogVariances => _terms.LogVariance.Scalars(_count);

    public Span<double> ByLogMean => _terms.LogFactorGradient.Scalars(_count);

    public Span<double> ByLogVariance => _terms.LogVarianceGradient.Scalars(_count);

    /// <summary>Reads the log means and log variances, and fills the gradients with respect to them.</summary>
    public double Evaluate() => _likelihood.Evaluate(_terms);
}
