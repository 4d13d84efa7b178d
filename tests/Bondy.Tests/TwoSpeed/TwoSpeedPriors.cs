using Bondy.Models.Fitting;
using Bondy.Models.Priors;

namespace Bondy.Tests.TwoSpeed;

/// <summary>Priors with every term on, for origins of about 10,000. They belong to no version.</summary>
internal static class TwoSpeedPriors
{
    public const double SlowUnit = 0.05;
    public const double DepartureUnit = 0.15;
    public const double JumpUnit = 1.5;
    public const double PremiumWeight = 0.6;

    public static IReadOnlyDictionary<string, NormalPrior> Terms { get; } =
        new OrderedDictionary<string, NormalPrior>
        {
            ["init_log_ata"] = new(0.8, 0.3),
            ["bondy_exp"] = new(-0.3, 0.25),
            ["sigma_intercept"] = new(2, 0.6),
            ["sigma_slope"] = new(-0.2, 0.1),
            ["sigma_power"] = new(-0.5, 0.3),
            ["curve_shape"] = new(0, 0.15),
            ["slow_level"] = new(0.5, 0.8),
            ["slow_exp"] = new(0.6, 0.4),
            ["departure_size"] = new(-0.5, 0.5),
            ["jump_intercept"] = new(5, 0.8),
            ["jump_slope"] = new(-0.1, 0.1),
            ["jump_shape"] = new(0.5, 0.6),
            ["origin_trend"] = new(0, 0.03),
            ["premium_shift"] = new(0, 1),
        };

    public static ModelConfig With(params (string Key, double Value)[] changes)
    {
        var priors = PriorSet.Of([
            .. Terms.SelectMany(term => PriorSet.Normal(term.Key, term.Value.Location, term.Value.Scale)),
            ("slow_unit", SlowUnit),
            ("departure_unit", DepartureUnit),
            ("jump_unit", JumpUnit),
            ("premium_weight", PremiumWeight),
        ]);
        return new ModelConfig { Seed = 1, Priors = priors.With(PriorSet.Of(changes).Values).Values };
    }

    public static SampledFitPlan Plan(Triangle book, ModelConfig config) =>
        Assert.IsType<SampledFitPlan>(ModelType.GeneralizedBondy.Plan(book, config));
}
