namespace Bondy.Client;

/// <summary>Sampler settings, convergence thresholds, and how far a refit may raise them.</summary>
public sealed record AutofitOverride
{
    /// <summary>Default: 4.</summary>
    public int? Chains { get; init; }

    /// <summary>Draws kept from each chain, after thinning. Default: 2500.</summary>
    public int? SamplesPerChain { get; init; }

    /// <summary>Null leaves the length to the sampler.</summary>
    public int? WarmupPerChain { get; init; }

    /// <summary>Default: 1.</summary>
    public int? Thin { get; init; }

    /// <summary>The mean acceptance that the step size is tuned to. Default: 0.8.</summary>
    public double? AdaptDelta { get; init; }

    /// <summary>Default: 10.</summary>
    public int? MaxTreedepth { get; init; }

    /// <summary>Default: 0.99.</summary>
    public double? MaxAdaptDelta { get; init; }

    /// <summary>Default: 15.</summary>
    public int? MaxMaxTreedepth { get; init; }

    /// <summary>Default: 4000.</summary>
    public int? MaxSamplesPerChain { get; init; }

    /// <summary>Default: 0.</summary>
    public double? DivergenceRateThreshold { get; init; }

    /// <summary>Default: 0.</summary>
    public double? TreedepthRateThreshold { get; init; }

    /// <summary>Default: 0.2.</summary>
    public double? EbfmiThreshold { get; init; }

    /// <summary>The least bulk and tail effective sample size. Default: 1000.</summary>
    public double? MinEss { get; init; }

    /// <summary>Default: 1.05.</summary>
    public double? MaxRhat { get; init; }
}
