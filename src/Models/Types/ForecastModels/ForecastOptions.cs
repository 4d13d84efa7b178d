namespace Bondy.Models;

/// <summary>The options of a Bayesian model of ultimate loss ratios. It refuses those that concern steps.</summary>
public abstract record ForecastOptions : SampledOptions
{
    private protected ForecastOptions() => LossDefinition = Models.LossDefinition.Reported;

    internal override void Validate()
    {
        base.Validate();
        if (FitWindow is not null || MinRelPred != 0)
        {
            var name = FitWindow is null ? "min_rel_pred" : "fit_window";
            throw new InputException(
                "unsupported_option",
                $"A forecast is fitted to ultimates, not steps, so it does not support {name}. Leave it out.",
                name
            );
        }
    }
}
