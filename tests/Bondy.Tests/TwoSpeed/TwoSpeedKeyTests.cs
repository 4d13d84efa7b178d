using Bondy.Models.Predicting;
using Bondy.Models.Priors;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

namespace Bondy.Tests.TwoSpeed;

public class TwoSpeedKeyTests
{
    private const double TailStart = 108;

    private static readonly Triangle Small = Make.Annual(1000, [100, 165, 212], [100, 165], [300]);

    [Theory]
    [InlineData(1, 0.2)]
    [InlineData(2.5, 0.2)]
    [InlineData(2.5, -0.3)]
    [InlineData(4, 50)]
    public void A_stretched_tail_runs_longer_adds_more_and_is_bounded(double stretch, double slow)
    {
        // The fast part is spent, and the slow one has β₂ = 0.8.
        var config = TwoSpeedPriors.With(
            ("init_log_ata__loc", -30),
            ("departure_unit", 0),
            ("slow_level__loc", Math.Asinh(slow / TwoSpeedPriors.SlowUnit)),
            ("slow_level__scale", 0),
            ("slow_exp__loc", Math.Log(4)),
            ("slow_exp__scale", 0),
            ("log_tail_stretch", Math.Log(stretch))
        );
        var fit = ModelType.GeneralizedBondy.Fit(Small, config with { PriorOnly = true, AutofitOverride = Make.Few });
        var development = Assert.IsType<TwoSpeedDevelopment>(fit.Develop(fit.Draws));
        var remaining = slow * Math.Pow(0.8, 5);

        double Tail(double years)
        {
            var unbounded = stretch * remaining * (1 - Math.Pow(0.8, years / stretch));
            return unbounded / double.Hypot(1, unbounded / 1.2);
        }

        void Check(double expected, double fromLag, double toLag)
        {
            var found = new double[fit.Draws.Count];
            development.SharedLogFactors(new Stretch(0, fromLag, toLag), 0, found);
            Assert.All(found, logFactor => Assert.Equal(expected, logFactor, 1e-7));
        }

        Check(slow - remaining, 48, TailStart);
        Check(Tail(1), TailStart, TailStart + 12);
        Check(Tail(10) - Tail(3), TailStart + 36, TailStart + 120);
        Check(slow - remaining + Tail(double.PositiveInfinity), 48, double.PositiveInfinity);
    }

    [Theory]
    [InlineData("slow_unit", "-0.1")]
    [InlineData("departure_unit", "-1")]
    [InlineData("jump_unit", "-1")]
    [InlineData("jump_unit", "[1, 2]")]
    [InlineData("log_speed", "11")]
    [InlineData("log_tail_stretch", "-11")]
    [InlineData("curve_shape__scale", "-0.5")]
    [InlineData("slow_level__loc", "1e7")]
    [InlineData("shared_noise__scale", "-1")]
    [InlineData("origin_noise__scale", "-1")]
    [InlineData("sparse_level__scale", "-1")]
    [InlineData("correlations", "0.5")]
    [InlineData("correlations", "[0.1, 0.2]")]
    [InlineData("correlations", "[1]")]
    [InlineData("correlations", "[]")]
    [InlineData("slow_level__correlation", "0.5")]
    public void A_bad_value_is_refused_by_name(string key, string value)
    {
        var config = Make.Options<ModelConfig>($$"""{"priors": { "{{key}}": {{value}} } }""");
        Assert.All([null, "CA"], line =>
            Make.Refused(() => ModelType.GeneralizedBondy.Plan(Small, config with { LineOfBusiness = line }), key)
        );
    }

    [Fact]
    public void Another_model_refuses_the_keys() =>
        Make.Refused(
            () => ModelType.Named("Sherman").Plan(Small, new() { Priors = PriorSet.Of(("slow_unit", 0.05)).Values }),
            "slow_unit"
        );
}
