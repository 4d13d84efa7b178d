using Bondy.Models.Classical;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Predicting;
using Bondy.Models.Priors;
using MathNet.Numerics;

namespace Bondy.Models.Types.TailModels.PowerTransform;

/// <summary>A straight line through log(f - 1), for annual factors f, against a Box-Cox transform of age.</summary>
internal sealed class PowerTransformModel : ModelType
{
    public const string Intercept = "dev_intercept";
    public const string SlopeOffset = "dev_slope_offset";
    public const string LogVariance = "sigma";

    // A line takes two factors, and its scatter a third.
    private const int FewestForScatter = 3;

    public override string Name => "ClassicalPowerTransformTail";

    public override ModelClass ModelClass => ModelClass.Tail;

    public override string Description =>
        "Bayesian curve through the volume-weighted factors, from exponential decay to an inverse power by lambda_.";

    internal override string Alias => "ClassicalPowerTransform";

    internal override PowerTransformOptions Defaults => new();

    /// <summary>(jᵏ - 1) / k for k = lambda, which tends to log j.</summary>
    public static double Transform(double age, double lambda)
    {
        var exponent = lambda * Math.Log(age);
        return exponent == 0 ? Math.Log(age) : Math.Log(age) * (SpecialFunctions.Expm1(exponent) / exponent);
    }

    internal override Development Develop(FittedModel fit, Posterior draws) =>
        new PowerTransformDevelopment(fit.Training, draws);

    private protected override FitPlan Plan(Training training)
    {
        var options = training.Options<PowerTransformOptions>();
        var defaults = PriorSet.Of([
            .. PriorSet.Normal(Intercept, 0, 100),
            .. PriorSet.Normal(SlopeOffset, 0, 10),
            .. PriorSet.Normal(LogVariance, -4, 5),
        ]);
        defaults.CheckOverrides(options.Priors);
        var priors = defaults.With(options.Priors);
        var usable = StepSelection.Select(training.Data, options, LinkRatios.Rules, options.Decay, training.Notices);
        var factors = options.PriorOnly ? [] : Rising(AnnualFactor.Of(usable, training.Notices), training.Notices);
        var steps = factors.SelectMany(factor => factor.Steps).Where(step => step.To.Loss > 0).ToList();
        var points = factors.ConvertAll(factor =>
        {
            var x = Transform(training.Age(factor.YearEndLag), options.Lambda);
            return new CurvePoint(x, factor.LogExcess - ((options.Lambda - 1) * x));
        });
        training.Notices.Add(
            "tail_cut",
            $"The curve may die away slowly, so the tail factor and ultimates stop at age {AnnualTerms.UltimateAge}."
        );

        var density = new PowerTransformDensity(
            points,
            priors.Normal(Intercept),
            priors.Normal(SlopeOffset),
            priors.Normal(LogVariance)
        );
        var report = training.Report(options.Decay, steps.Count) with
        {
            LossFamily = options.LossFamily,
            Priors = priors.Values,
        };
        return new SampledFitPlan(training, report, steps, [Intercept, SlopeOffset, LogVariance], () => density)
        {
            ToNatural = density.ToNatural,
            KeepsDrawCount = true,
        };
    }

    private static List<AnnualFactor> Rising(List<AnnualFactor> factors, NoticeLog notices)
    {
        var rising = factors.FindAll(factor => factor.Rises);
        if (rising.Count == 0)
        {
            throw new InputException(
                "no_usable_step",
                "No volume-weighted factor is above 1, so there is nothing to fit the curve to. "
                    + "Send a triangle with some positive development, or use GeneralizedBondy."
            );
        }

        if (rising.Count < factors.Count)
        {
            notices.Add(
                "factors_left_out",
                "Volume-weighted factors of 1 or less are not fitted. "
                    + "This curve cannot project a fall, so its reserve may be too high.",
                factors.Where(factor => !factor.Rises).SelectMany(factor => factor.Steps).Select(step => step.Cell)
            );
        }

        if (rising.Count < FewestForScatter)
        {
            notices.Add(
                "few_factors",
                $"Fewer than {FewestForScatter} factors are above 1, so the curve's range comes from its priors, "
                    + "which are very wide by default. Set priors, or use GeneralizedBondy."
            );
        }

        return rising;
    }
}
