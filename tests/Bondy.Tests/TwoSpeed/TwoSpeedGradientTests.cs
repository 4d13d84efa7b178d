using Bondy.Api;
using Bondy.Models.Fitting;
using Bondy.Models.Priors;
using Bondy.Models.Types.TailModels.GeneralizedBondy;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using MathNet.Numerics.Distributions;

namespace Bondy.Tests.TwoSpeed;

public class TwoSpeedGradientTests
{
    private static readonly Triangle Annual = InventedBook.Of(1, 12, 9);

    private static readonly Triangle Ragged = Make.Annual(
        1000,
        [0, 0, 120, 120, 95, 95],
        [-20, 40, 300, 280, 280],
        [150, 410, -5, 60],
        [0, 0, 0],
        [90, 260],
        [0]
    );

    [Fact]
    public void On_an_annual_book() => Check(Annual, TwoSpeedPriors.With());

    [Fact]
    public void On_a_quarterly_book_with_more_steps_than_bands() =>
        Check(InventedBook.Of(2, 3, 20), TwoSpeedPriors.With(("log_speed", 0.3)));

    [Fact]
    public void With_gaps_and_a_short_last_diagonal()
    {
        var june = new DateOnly(2019, 6, 30);
        var cells = Annual
            .Cells.Where((cell, i) => i % 7 != 3 && cell.Period.Start.Year < june.Year)
            .Select(cell => cell.EvaluationDate > june ? Make.Cell(cell.Period, june, 0.99 * cell.Paid(), 1000) : cell);
        Check(Make.Of(cells), TwoSpeedPriors.With());
    }

    [Fact]
    public void With_zeros_and_negatives() => Check(Ragged, TwoSpeedPriors.With());

    [Fact]
    public void Without_a_premium() => Check(InventedBook.Of(3, 12, 7, premium: null), TwoSpeedPriors.With());

    [Fact]
    public void With_recency_decay() =>
        Check(Ragged, TwoSpeedPriors.With() with { RecencyDecay = RecencyDecay.Of(0.7) });

    [Fact]
    public void With_a_lines_correlated_priors() => Check(Samples.Triangle, new ModelConfig { LineOfBusiness = "WC" });

    [Fact]
    public void With_a_late_trend_that_some_steps_straddle()
    {
        var priors = TwoSpeedPriors.With(("late_origin_trend__scale", 0.05), ("log_speed", -0.3));
        Assert.All([Annual, Ragged, InventedBook.Of(2, 3, 14, premium: null)], book => Check(book, priors));
    }

    [Fact]
    public void Past_the_usual_development() => Check(Annual, TwoSpeedPriors.With(("usual_log_development", 0.1)));

    [Theory]
    [InlineData("slow_unit")]
    [InlineData("departure_unit")]
    [InlineData("jump_unit")]
    [InlineData("premium_weight")]
    [InlineData("curve_shape__scale", "slow_exp__scale", "origin_trend__scale")]
    [InlineData("slow_unit", "departure_unit", "jump_unit", "premium_weight", "sigma_power__scale")]
    public void With_terms_switched_off(params string[] keys) =>
        Assert.All([Annual, Ragged], book => Check(book, TwoSpeedPriors.With([.. keys.Select(key => (key, 0.0))])));

    [Theory]
    [InlineData(LossDefinition.Paid, LossDefinition.Reported)]
    [InlineData(LossDefinition.Reported, LossDefinition.Paid)]
    public void With_a_supporting_loss(LossDefinition loss, LossDefinition supporting)
    {
        var model = new GeneralizedBondyModel();
        var priors = TwoSpeedPriors.With([.. PriorSet.Normal(CaseSurplus.RateOf(loss), -1, 0.7)]);
        var config = priors with { LossDefinition = loss, SupportingLoss = supporting };
        Assert.All([Annual, Ragged, InventedBook.Of(2, 3, 14, premium: null)], book =>
            Check(Assert.IsType<SampledFitPlan>(model.PlanOne(new Training(model, book.WithReported(), config), null)))
        );
    }

    private static void Check(Triangle book, ModelConfig config) => Check(TwoSpeedPriors.Plan(book, config));

    private static void Check(SampledFitPlan plan)
    {
        var density = Assert.IsType<TwoSpeedDensity>(plan.CreateDensity());
        var random = new Random(1);
        for (var point = 0; point < 5; point++)
        {
            Checks.Gradient(density, [.. Normal.Samples(random, 0, 0.7).Take(density.Dimension)]);
        }
    }
}
