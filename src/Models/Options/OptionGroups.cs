using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Bondy.Models;

/// <summary>The options of a model that can give older experience less weight.</summary>
public abstract record WeightedOptions : ModelOptions
{
    private protected WeightedOptions() { }

    [Description(
        "The weight that a step keeps for each year before the latest evaluation, in (0, 1]; "
            + "or \"lookup\" for the line's own. Default 1."
    )]
    public RecencyDecay? RecencyDecay { get; init; }

    /// <summary>The decay, unless it is to be looked up.</summary>
    internal double Decay => RecencyDecay?.Weight ?? 1;

    private protected virtual bool CanLookUpDecay => false;

    internal override void Validate()
    {
        base.Validate();
        if (RecencyDecay is { IsLookup: true } && !CanLookUpDecay)
        {
            throw InputException.Option(
                "recency_decay",
                "is \"lookup\", but this model type has no industry priors to look in. "
                    + "Give a number above 0 and at most 1, or leave this option out."
            );
        }
    }
}

/// <summary>The options of a model that is fitted to the steps from one evaluation to the next.</summary>
public abstract record StepOptions : WeightedOptions
{
    private protected StepOptions() { }

    [Description("[from, to] in months of lag: only steps inside are fitted.")]
    public IReadOnlyList<double>? FitWindow { get; init; }

    [Description("Cells whose incoming step is not fitted.")]
    public IReadOnlyList<ExcludedCell>? Exclude { get; init; }

    internal override void Validate()
    {
        base.Validate();
        if (FitWindow is not null && !(FitWindow is [var from, var to] && from < to))
        {
            throw InputException.Option(
                "fit_window",
                "must be [from, to] in months of lag, with from below to, such as [24, 120]."
            );
        }
    }
}

/// <summary>The options of a Bayesian model.</summary>
public abstract record SampledOptions : StepOptions
{
    private protected SampledOptions() { }

    [Description("The distribution of a cell given the one before, in any letter case.")]
    public LossFamily LossFamily { get; init; } = LossFamily.Gamma;

    [Description("Single prior keys, such as bondy_exp__scale, laid over the line's priors or the defaults.")]
    public IReadOnlyDictionary<string, PriorValue>? Priors { get; init; }

    [Description("Ignore the data and draw from the priors.")]
    public bool PriorOnly { get; init; }

    [Description("Each predicted value is at least this multiple of the one before; 1 rules out falls.")]
    [Range(0.0, 100.0)]
    public double MinRelPred { get; init; }

    [Description("Sampler settings, convergence thresholds, and how far a refit may raise them.")]
    public AutofitOverride? AutofitOverride { get; init; }

    internal override void Validate()
    {
        base.Validate();
        AutofitOverride?.Validate();
    }
}
