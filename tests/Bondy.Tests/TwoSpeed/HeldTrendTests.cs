using Bondy.Models.Predicting;
using Bondy.Models.Priors;

namespace Bondy.Tests.TwoSpeed;

public class HeldTrendTests
{
    [Theory]
    [InlineData(0, -2, 0.05 * -2)]
    [InlineData(0, 4.5, 0.05 * 3.5)]
    [InlineData(36, -2, 0.02 * -2)]
    [InlineData(36, 4.5, 0.02 * 0.5)]
    [InlineData(120, 4.5, 0.02 * -4.5)]
    public void An_origin_has_its_own_trend_up_to_the_newest_that_was_seen_at_the_lag(
        double lag,
        double years,
        double logMultiple
    )
    {
        var config = TwoSpeedPriors.With(
            ("origin_trend__loc", 0.05),
            ("origin_trend__scale", 0),
            ("late_origin_trend__loc", -0.03),
            ("late_origin_trend__scale", 0)
        );
        var fit = ModelType.GeneralizedBondy.Fit(
            InventedBook.Of(1, 12, 10),
            config with
            {
                AutofitOverride = Make.Few,
            }
        );
        var untrended = PriorSet.Of(("origin_trend__loc", 0), ("late_origin_trend__loc", 0));
        var level = new FittedModel(
            fit.Training,
            fit.Report with
            {
                Priors = new PriorSet(fit.Report.Priors).With(untrended.Values).Values,
            },
            fit.Draws
        );
        var stretch = new Stretch(fit.Training.MiddleYear + years, lag, lag + 12);

        var multiple =
            Math.Log(fit.Develop(fit.Draws).TypicalFactor(stretch))
            / Math.Log(level.Develop(fit.Draws).TypicalFactor(stretch));

        Assert.Equal(Math.Exp(logMultiple), multiple, 1e-4);
    }

    [Fact]
    public void Payments_that_only_rise_have_no_tail_that_falls()
    {
        var config = TwoSpeedPriors.With(
            ("late_origin_trend__scale", 0.01),
            ("slow_level__loc", -3),
            ("slow_level__scale", 0),
            ("slow_exp__loc", 2),
            ("slow_exp__scale", 0)
        );
        var fit = ModelType.GeneralizedBondy.Fit(
            InventedBook.Of(1, 12, 10),
            config with
            {
                AutofitOverride = Make.Few,
                PriorOnly = true,
            }
        );
        var earlier = new FittedModel(fit.Training, fit.Report with { FormVersion = "schedule-p-2007" }, fit.Draws);
        var tail = new Stretch(fit.Training.MiddleYear, 108, double.PositiveInfinity);

        Assert.InRange(earlier.Develop(fit.Draws).TypicalFactor(tail), 0, 0.99);
        Assert.InRange(fit.Develop(fit.Draws).TypicalFactor(tail), 1, 1.1);
    }
}
