using System.ComponentModel;

namespace Bondy.Models;

/// <summary>One line's industry priors, for accident years with dev_lag_intercept 0.</summary>
public sealed record LinePriors(
    int Insurers,
    [property: Description("What recency_decay \"lookup\" gives.")] double RecencyDecay,
    [property: Description("sigma_intercept__loc is relative to the logarithm of the book's annual size.")]
        IReadOnlyDictionary<string, double> Priors
)
{
    [Description("For a line that the data does not cover, the line that stands in, with wider scales.")]
    public string? Proxy { get; init; }

    [Description("The prior key correlations, in the versions that have the two-speed form.")]
    public IReadOnlyList<double>? Correlations { get; init; }

    [Description("For reported and incurred losses, the further keys of a fit that has paid losses too.")]
    public IReadOnlyDictionary<string, double>? WithPaid { get; init; }

    internal bool IsTwoSpeed => Correlations is not null;
}
