using Bondy.Models.Fitting;
using Bondy.Models.Options;
using Bondy.Models.Predicting;
using Bondy.Models.Types.DevelopmentModels.ChainLadder;
using Bondy.Models.Types.DevelopmentModels.Gmcl;
using Bondy.Models.Types.DevelopmentModels.ManualAta;
using Bondy.Models.Types.DevelopmentModels.MeyersCrc;
using Bondy.Models.Types.DevelopmentModels.TraditionalChainLadder;
using Bondy.Models.Types.ForecastModels.Ar1;
using Bondy.Models.Types.ForecastModels.Ssm;
using Bondy.Models.Types.ForecastModels.TraditionalGcc;
using Bondy.Models.Types.TailModels.GeneralizedBondy;
using Bondy.Models.Types.TailModels.PowerTransform;
using Bondy.Models.Types.TailModels.Sherman;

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

    public static ModelType GeneralizedBondy { get; } = new GeneralizedBondyModel();

    public static IReadOnlyList<ModelType> All { get; } =
    [
        GeneralizedBondy,
        new ShermanModel(),
        new ChainLadderModel(),
        new TraditionalChainLadderModel(),
        new ManualAtaModel(),
        new MeyersCrcModel(),
        new PowerTransformModel(),
        new GmclModel(),
        new TraditionalGccModel(),
        new Ar1Model(),
        new SsmModel(),
    ];

    public abstract string Name { get; }

    public abstract ModelClass ModelClass { get; }

    public abstract string Description { get; }

    /// <summary>Its option record, with nothing set.</summary>
    internal abstract ModelOptions Defaults { get; }

    /// <summary>Another name that it answers to.</summary>
    internal virtual string? Alias => null;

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
}
