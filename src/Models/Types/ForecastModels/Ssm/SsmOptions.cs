using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Bondy.Models;

/// <summary>The options of the model type SSM.</summary>
public sealed record SsmOptions : ForecastOptions
{
    [Description("SSM: false makes the level a random walk.")]
    public bool IncludeMeanReversion { get; init; } = true;

    [Description("SSM: whether a change in the level carries on into later origins.")]
    public bool IncludeMomentum { get; init; } = true;

    [Description("SSM: weight origins by used-up premium, which is premium times latest observed over ultimate.")]
    public bool UseCapeCod { get; init; } = true;

    [Description("SSM: where an ultimate holds draws, make its true value a parameter.")]
    public bool UseMeasurementError { get; init; }

    [Description("SSM: the length of an origin in years, to which the priors are restated.")]
    [Range(0.001, 10.0)]
    public double PeriodYears { get; init; } = 1;

    [Description("The line whose industry priors to use: CA, MC, MO, OO, PC, PO, PP, SL, WC, or ALL.")]
    public string? LineOfBusiness { get; init; }

    [Description("The version of the industry priors. Needs line_of_business. Default: latest.")]
    public string? InformedPriorsVersion { get; init; }

    private protected override bool CanLookUpDecay => true;

    internal override void Validate()
    {
        base.Validate();
        if (LineOfBusiness is null && (InformedPriorsVersion is not null || RecencyDecay is { IsLookup: true }))
        {
            throw InputException.Option(
                InformedPriorsVersion is null ? "recency_decay" : "informed_priors_version",
                "needs a line_of_business to look in. Set one, or leave this option out."
            );
        }
    }
}
