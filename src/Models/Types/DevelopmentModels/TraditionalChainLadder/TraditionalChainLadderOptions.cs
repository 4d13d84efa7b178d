using System.ComponentModel;

namespace Bondy.Models;

/// <summary>The options of the model type TraditionalChainLadder.</summary>
public sealed record TraditionalChainLadderOptions : StepOptions
{
    [Description("TraditionalChainLadder: false takes the simple average of the link ratios.")]
    public bool UseVolumeWeighting { get; init; } = true;

    [Description("Accepted, with a notice: this type has no industry priors.")]
    public string? LineOfBusiness { get; init; }
}
