using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Predicting;

namespace Bondy.Models;

/// <summary>A finished fit. Its triangle, options, report and draws are all there is to store.</summary>
public sealed class FittedModel
{
    /// <summary>Starts the names of the supporting loss's parameters.</summary>
    internal const string SupportingPrefix = "supporting_";

    /// <summary>Restores a stored fit.</summary>
    public FittedModel(Triangle triangle, ModelConfig config, FitReport report, Posterior draws)
        : this(Restore(triangle, config, report), report.WithForm(), draws) { }

    internal FittedModel(Training training, FitReport report, Posterior draws)
    {
        Training = training;
        Report = report;
        Draws = draws;
    }

    public ModelType Type => Training.Type;

    public FitReport Report { get; }

    public Posterior Draws { get; }

    internal Training Training { get; }

    /// <summary>The priors decide which steps can be fitted, and their latest version may not be this fit's.</summary>
    internal IReadOnlyList<Step> FittedSteps()
    {
        var config = Training.Config with { InformedPriorsVersion = Report.InformedPriorsVersion };
        return Type.PlanAgain(Training.With(config)).FittedSteps;
    }

    /// <summary>The supporting loss's part of the fit, if it has one.</summary>
    internal FittedModel? Supporting() =>
        Report.Supporting is { } report ? new(Training.Swapped(), report, Draws.Under(SupportingPrefix)) : null;

    internal Development Develop(Posterior draws) =>
        Type.Develop(this, draws) ?? throw new InvalidOperationException($"{Type.Name} does not develop losses.");

    /// <summary>
    /// Checks the options and the data, so that whatever can be refused is refused before simulating.
    /// </summary>
    /// <param name="triangle">Where the paths start; the training triangle by default.</param>
    /// <param name="target">The cells wanted, instead of a horizon.</param>
    public PredictionPlan PlanPrediction(
        Triangle? triangle = null,
        PredictConfig? config = null,
        Triangle? target = null
    ) => Type.PlanPrediction(this, triangle ?? Training.Triangle, config ?? new PredictConfig(), target);

    public Prediction Predict(Triangle? triangle = null, PredictConfig? config = null, Triangle? target = null) =>
        PlanPrediction(triangle, config, target).Run();

    /// <summary>A prediction of the training triangle whose early ages are another model's.</summary>
    internal PredictionPlan PlanAfter(BodyModel body, PredictConfig config)
    {
        if (Type.ModelClass == ModelClass.Forecast)
        {
            throw InputException.Option(
                "attachment_lag",
                $"cannot be used with {Type.Name}. Leave the body model out."
            );
        }

        return new PathPlan(this, Training.Triangle, config, null, body);
    }

    private static Training Restore(Triangle triangle, ModelConfig config, FitReport report)
    {
        var seeded = config with { Seed = report.Seed };
        var type = ModelType.Named(report.ModelType);
        return new Training(type, triangle, seeded, report.ProjectionVersion, report.InformedPriorsVersion);
    }
}
