using System.ComponentModel;

namespace Bondy.Models;

/// <summary>The options of the model type ChainLadder.</summary>
public sealed record ChainLadderOptions : SampledOptions
{
    [Description("ChainLadder: drop each lag's own departure from the variance's line.")]
    public bool UseLinearNoise { get; init; }

    [Description("ChainLadder: correlate the log factors' priors as in the line_of_business, which it needs.")]
    public bool UseMultivariate { get; init; }

    [Description("The line whose industry priors the log factors take.")]
    public string? LineOfBusiness { get; init; }

    [Description("The version of the industry priors. Needs line_of_business. Default: latest.")]
    public string? InformedPriorsVersion { get; init; }

    [Description("Whether incurred_loss includes IBNR, or is paid plus case reserves.")]
    public bool? IncurredIncludesIbnr { get; init; }

    private protected override bool CanLookUpDecay => true;

    internal override void Validate()
    {
        base.Validate();
        var needsLine = this switch
        {
            { UseMultivariate: true } => "use_multivariate",
            { InformedPriorsVersion: not null } => "informed_priors_version",
            { RecencyDecay.IsLookup: true } => "recency_decay",
            _ => null,
        };
        if (needsLine is not null && LineOfBusiness is null)
        {
            throw InputException.Option(
                needsLine,
                "needs a line_of_business to look in. Set one, or leave this option out."
            );
        }
    }
}
