using System.ComponentModel;

namespace Bondy.Models;

/// <summary>The options of the model type Sherman.</summary>
public sealed record ShermanOptions : TailOptions
{
    // From this intercept on, the first step ends at an age of zero or less.
    private const double InterceptLimit = 24;

    [Description("Accepted, with a notice: this type has no industry priors.")]
    public string? LineOfBusiness { get; init; }

    internal override void Validate()
    {
        base.Validate();
        if (DevLagIntercept >= InterceptLimit)
        {
            throw InputException.Option(
                "dev_lag_intercept",
                $"must be below {InterceptLimit} for Sherman, whose curve needs positive ages."
            );
        }
    }
}
