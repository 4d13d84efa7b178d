using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Options;
using Bondy.Models.Predicting;
using Bondy.Models.Types;

namespace Bondy.Models;

public enum ModelClass
{
    Tail,
    Development,
    Forecast,
}

/// <summary>A kind of model: the options that it takes, how it is fitted, and how a fit develops losses.</summary>
public abstract class ModelType
{
    private protected ModelType() { }

    public static ModelType GeneralizedBondy => ModelRegistry.Default;

    public static IReadOnlyList<ModelType> All => ModelRegistry.All;

    public abstract string Name { get; }

    public abstract ModelClass ModelClass { get; }

    public abstract string Description { get; }

    /// <summary>Its option record, with nothing set.</summary>
    internal abstract ModelOptions Defaults { get; }

    /// <summary>Another name that it answers to.</summary>
    internal virtual string? Alias => null;

    /// <summary>The prior keys that a supporting loss takes too.</summary>
    internal virtual IEnumerable<string> KeysOfBothLosses => [];

    internal LossDefinition DefaultLoss => Defaults.LossDefinition ?? LossDefinition.Paid;

    public static ModelType Named(string name, ModelClass? modelClass = null, string field = "model_type")
    {
        var choices = All.Where(type => modelClass is null || type.ModelClass == modelClass).ToList();
        if (choices.Find(type => type.IsCalled(name)) is not { } named)
        {
            var names = string.Join(", ", choices.Select(type => type.Name));
            throw InputException.Option(field, $"is {InputException.Quote(name)}, but must be one of {names}.");
        }

        return named;
    }

    /// <summary>Checks the options and the data, quickly, so that any refusal comes before the sampling.</summary>
    /// <exception cref="InputException">The options or the triangle cannot be used.</exception>
    public FitPlan Plan(Triangle triangle, ModelConfig? config = null)
    {
        config ??= new ModelConfig();
        if (ModelOption.All.FirstOrDefault(option => option.IsStatedIn(config) && !Takes(option)) is { } foreign)
        {
            throw new InputException(
                "unsupported_option",
                $"{Name} does not support {foreign.Name}. Leave it out, or at its default.",
                foreign.Name
            );
        }

        Defaults.With(config).Validate();
        return Plan(new Training(this, triangle, config with { Seed = config.Seed ?? Random.Shared.Next() }));
    }

    public FittedModel Fit(Triangle triangle, ModelConfig? config = null, CancellationToken cancellation = default) =>
        Plan(triangle, config).Run(null, cancellation);

    /// <summary>For data and options that were checked when they were first fitted.</summary>
    internal FitPlan PlanAgain(Training training) => Plan(training);

    internal bool Takes(ModelOption option) => Defaults.GetType().GetProperty(option.Property.Name) is not null;

    private bool IsCalled(string name) =>
        Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        || Alias?.Equals(name, StringComparison.OrdinalIgnoreCase) == true;

    private protected abstract FitPlan Plan(Training training);

    /// <summary>Null for a model that does not develop losses, which then plans its own predictions.</summary>
    /// <param name="draws">The fit's draws, or a resampling of them.</param>
    internal abstract Development? Develop(FittedModel fit, Posterior draws);

    internal virtual PredictionPlan PlanPrediction(
        FittedModel fit,
        Triangle triangle,
        PredictConfig config,
        Triangle? target
    ) => new PathPlan(fit, triangle, config, target);

    /// <summary>Null unless the fit has a second loss that is simulated in step with the first.</summary>
    internal virtual SupportingProjection? PlanSupport(
        FittedModel fit,
        LossData source,
        Projection main,
        NoticeLog notices
    ) => null;

    /// <summary>For a type that restates a triangle's history, or its premiums, before it fits or predicts.</summary>
    internal virtual LossData Adjust(
        LossData data,
        ModelConfig config,
        ExcludedCells excluded,
        string? priorsVersion
    ) => data;

    /// <summary>For a type with several forms: says which a report that was stored without one has.</summary>
    internal virtual FitReport WithForm(FitReport stored) => stored;

    /// <summary>What to try when a fit misses the data at some ages.</summary>
    internal virtual string AdviceOnPoorFit(FitReport fit) =>
        $"If a few cells are one-offs, name them in exclude. Otherwise use {ModelRegistry.FreeFactors.Name}, which "
        + "gives each age its own factor: alone, or as the body model up to an attachment_lag past those ages.";
}
