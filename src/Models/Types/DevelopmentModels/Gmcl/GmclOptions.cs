using System.ComponentModel;

namespace Bondy.Models;

/// <summary>The options of the model type GMCL.</summary>
public sealed record GmclOptions : SampledOptions
{
    [Description("A second loss to fit with the first. Default: reported beside paid, and otherwise paid.")]
    public LossDefinition? SupportingLoss { get; init; }

    [Description("GMCL: correlate the two losses' log factors, as well as their log sigmas.")]
    public bool IsGeneral { get; init; }

    [Description("GMCL: add an intercept for each loss to the mean of every step.")]
    public bool IncludeIntercepts { get; init; }

    internal override void Validate()
    {
        base.Validate();
        if (SupportingLoss == (LossDefinition ?? Models.LossDefinition.Paid))
        {
            throw InputException.Option(
                "supporting_loss",
                "is the same as loss_definition, but GMCL fits two losses. Name another, or leave it out."
            );
        }
    }
}
