using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Bondy.Models.Options;

namespace Bondy.Models;

/// <summary>Sampler settings under the names that the Python client uses.</summary>
public sealed record AutofitOverride
{
    private const int MostDraws = 1_000_000;

    [DefaultValue(4), Range(1, 64)]
    public int Chains { get; init; } = 4;

    [Description("Draws kept from each chain, after thinning.")]
    [DefaultValue(2500), Range(1, MostDraws)]
    public int SamplesPerChain { get; init; } = 2500;

    [Description("Null leaves the length to the sampler.")]
    [Range(0, MostDraws)]
    public int? WarmupPerChain { get; init; }

    [DefaultValue(1), Range(1, 1000)]
    public int Thin { get; init; } = 1;

    [Description("The mean acceptance that the step size is tuned to.")]
    [DefaultValue(0.8), Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)]
    public double AdaptDelta { get; init; } = 0.8;

    [DefaultValue(10), Range(1, 20)]
    public int MaxTreedepth { get; init; } = 10;

    [DefaultValue(0.99), Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)]
    public double MaxAdaptDelta { get; init; } = 0.99;

    [DefaultValue(15), Range(1, 20)]
    public int MaxMaxTreedepth { get; init; } = 15;

    [DefaultValue(4000), Range(1, MostDraws)]
    public int MaxSamplesPerChain { get; init; } = 4000;

    [DefaultValue(0.0), Range(0.0, 1.0)]
    public double DivergenceRateThreshold { get; init; }

    [DefaultValue(0.0), Range(0.0, 1.0)]
    public double TreedepthRateThreshold { get; init; }

    [DefaultValue(0.2), Range(0.0, 2.0)]
    public double EbfmiThreshold { get; init; } = 0.2;

    [Description("The least bulk and tail effective sample size.")]
    [DefaultValue(1000.0), Range(0.0, 1e9)]
    public double MinEss { get; init; } = 1000;

    [DefaultValue(1.05), Range(1.0, 1e9)]
    public double MaxRhat { get; init; } = 1.05;

    /// <summary>The most draws that a fit can end with, after refits.</summary>
    internal long LargestDrawCount => (long)Chains * Math.Max(SamplesPerChain, MaxSamplesPerChain);

    internal void Validate()
    {
        OptionRules.Check(this);
        if (LargestDrawCount > MostDraws)
        {
            var field = SamplesPerChain >= MaxSamplesPerChain ? "samples_per_chain" : "max_samples_per_chain";
            throw new InputException(
                "too_large",
                $"chains times {field} is {LargestDrawCount:N0} draws, and the most is {MostDraws:N0}. "
                    + "Lower one of them.",
                field
            );
        }
    }

    internal SamplerSettings Settings(long seed) =>
        new()
        {
            Seed = seed,
            Chains = Chains,
            SamplesPerChain = SamplesPerChain,
            WarmupPerChain = WarmupPerChain,
            Thin = Thin,
            AdaptDelta = AdaptDelta,
            MaxTreeDepth = MaxTreedepth,
        };

    internal ConvergenceRules Rules() =>
        new()
        {
            DivergenceRateThreshold = DivergenceRateThreshold,
            TreeDepthRateThreshold = TreedepthRateThreshold,
            EbfmiThreshold = EbfmiThreshold,
            MinEss = MinEss,
            MaxRhat = MaxRhat,
            MaxAdaptDelta = MaxAdaptDelta,
            MaxMaxTreeDepth = MaxMaxTreedepth,
            MaxSamplesPerChain = MaxSamplesPerChain,
        };
}
