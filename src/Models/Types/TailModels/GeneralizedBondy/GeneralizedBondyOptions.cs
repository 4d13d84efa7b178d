using System.ComponentModel;

namespace Bondy.Models;

/// <summary>The options of the model type GeneralizedBondy.</summary>
public sealed record GeneralizedBondyOptions : TailOptions
{
    [Description(
        "The line whose industry priors to use: CA, MC, MO, OO, PC, PO, PP, SL, WC, or ALL for the pooled ones. "
            + "Without them, intervals are too narrow."
    )]
    public string? LineOfBusiness { get; init; }

    [Description("The version of the industry priors. Needs line_of_business. Default: latest.")]
    public string? InformedPriorsVersion { get; init; }

    [Description(
        "A second loss to fit with the first, so that both run to one ultimate: reported or incurred beside paid, "
            + "or paid beside either."
    )]
    public LossDefinition? SupportingLoss { get; init; }

    [Description(
        "Whether incurred_loss includes IBNR, or is paid plus case reserves. Default: the latter if it develops "
            + "upwards and there is no reported_loss."
    )]
    public bool? IncurredIncludesIbnr { get; init; }

    [Description(
        "Whether claim counts may restate the history for a change in the speed of settlement or in case reserving. "
            + "Needs industry priors. Default: true."
    )]
    public bool? RestateHistory { get; init; }

    private protected override bool CanLookUpDecay => true;

    internal override void Validate()
    {
        base.Validate();
        var isPaid = LossDefinition is null or Models.LossDefinition.Paid;
        if (SupportingLoss is { } supporting && isPaid == (supporting == Models.LossDefinition.Paid))
        {
            throw InputException.Option(
                "supporting_loss",
                isPaid
                    ? "must be reported or incurred, since loss_definition is paid."
                    : "must be paid, since loss_definition is not."
            );
        }

        var hasLine = LineOfBusiness is not null || SupportingLoss is not null;
        if (!hasLine && (InformedPriorsVersion is not null || RecencyDecay is { IsLookup: true }))
        {
            throw InputException.Option(
                InformedPriorsVersion is null ? "recency_decay" : "informed_priors_version",
                "needs a line_of_business to look in. Set one, or leave this option out."
            );
        }
    }
}
