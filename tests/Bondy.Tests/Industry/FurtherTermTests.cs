using Bondy.Api;
using Bondy.Models.Fitting;
using Bondy.Models.Priors;
using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Industry;

public class FurtherTermTests
{
    // A = 2 and β = 0.5 all but exactly, with next to no noise, so that each term can be seen alone.
    private static readonly (string, double)[] Fixed =
    [
        .. PriorSet.Normal("init_log_ata", Math.Log(2), 1e-6),
        .. PriorSet.Normal("bondy_exp", 0, 1e-6),
        .. PriorSet.Normal("sigma_intercept", -40, 1e-6),
        .. PriorSet.Normal("sigma_slope", 0, 1e-6),
    ];

    private static readonly Triangle Small = Make.Annual(1000, [100, 165, 212], [100, 165], [300]);

    [Fact]
    public void Drift_is_a_lognormal_walk_with_mean_one_that_all_origins_share()
    {
        var cells = Predict("{}", ("calendar_drift__scale", 0.2));
        var older = cells[0].Select(loss => Math.Log(loss / 165) / 0.25).ToArray();
        var first = cells[1].Select(loss => Math.Log(loss / 300) / 0.5).ToArray();
        var second = cells[2].Zip(cells[1], (after, before) => Math.Log(after / before) / 0.25).ToArray();
        Assert.All(older.Zip(first), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
        Assert.Equal(1, second.Mean(), 0.01);
        Assert.Equal(0.2, first.Select(x => Math.Log(x)).StandardDeviation(), 0.005);
        Assert.Equal(0.2, second.Zip(first, (after, before) => Math.Log(after / before)).StandardDeviation(), 0.005);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(1)]
    public void The_shock_goes_either_way_and_keeps_the_mean(int months)
    {
        var logs = Predict($$"""{"eval_resolution": [{{months}}, "month"]}""", ("shared_shock__scale", 0.5))[^1]
            .Select(loss => Math.Log(loss / 300) - 0.75)
            .ToArray();
        Assert.Equal(0.5 * (1 - 0.49), logs.StandardDeviation(), 0.006);
        Assert.Equal(1, logs.Select(Math.Exp).Mean(), 0.008);
    }

    [Fact]
    public void Without_process_risk_only_the_level_remains() =>
        Assert.All(
            Predict(
                """{"include_process_risk": false}""",
                ("calendar_drift__scale", 0.2),
                ("shared_shock__scale", 0.5),
                ("calendar_drift__loc", Math.Log(2))
            )[^1],
            loss => Assert.Equal(300 * Math.Exp(1.5), loss, 0.05)
        );

    [Fact]
    public void Premium_weight_blends_the_loss_with_its_neighbours_ratio()
    {
        var expected = (300 + (0.75 * 100) + (0.5625 * 100)) / (1 + 0.75 + 0.5625);
        Assert.Equal(
            300 + ((Math.Exp(0.75) - 1) * ((0.6 * 300) + (0.4 * expected))),
            Predict("{}", ("premium_weight", 0.4))[^1].Mean(),
            0.01
        );
    }

    [Fact]
    public void A_fixed_trend_scales_each_origins_log_factors() =>
        Assert.Equal(300 * Math.Exp(0.75 * Math.Exp(0.1)), Predict("{}", ("origin_trend__loc", 0.1))[^1].Mean(), 0.01);

    [Fact]
    public void A_trend_in_the_data_is_recovered()
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 9)
            .Select(origin =>
                Enumerable
                    .Range(1, 9 - origin)
                    .Select(age =>
                        (100 * Math.Exp(2 * Math.Exp(0.05 * (origin - 4)) * (0.5 - Math.Pow(0.5, age))))
                        + (0.2 * random.NextDouble())
                    )
                    .ToArray()
            );
        var fit = ModelType.GeneralizedBondy.Fit(
            Make.Annual(1000, [.. rows]),
            new ModelConfig { Seed = 1, Priors = PriorSet.Of(("origin_trend__scale", 0.2)).Values }
        );
        Assert.Equal(0.05, fit.Report.Parameters["origin_trend"].Mean, 0.002);
    }

    [Fact]
    public void The_gradient_holds_with_a_trend_and_correlated_priors() =>
        Checks.Gradient(
            (
                (SampledFitPlan)
                    ModelType.GeneralizedBondy.Plan(
                        Samples.Triangle,
                        new ModelConfig
                        {
                            LineOfBusiness = "WC",
                            InformedPriorsVersion = "schedule-p-1997",
                            Priors = PriorSet.Of(("origin_trend__scale", 0.1)).Values,
                        }
                    )
            ).CreateDensity(),
            [0.9, 0.1, 4, -0.5, 0.03]
        );

    private static List<double[]> Predict(string config, params (string, double)[] terms) =>
        [
            .. ModelType
                .GeneralizedBondy.Fit(
                    Small,
                    new ModelConfig
                    {
                        Seed = 1,
                        PriorOnly = true,
                        Priors = PriorSet.Of([.. Fixed, .. terms]).Values,
                    }
                )
                .Predict(null, Make.Options<PredictConfig>(config))
                .Future.Cells.Select(cell => cell.Draws()),
        ];
}
