using Bondy.Models.Fitting;
using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Predicting;

/// <summary>Forecasts from posteriors with known parameters, against moments worked out by hand.</summary>
public class ForecastTests
{
    private const int Draws = 40_000;

    private static readonly Triangle Book = Ultimates.Of([new(100, 0.6), new(100, 0.9)]);

    // φ = ½, about a target of 0.7, with variances of 0.05² + 0.5² / premium.
    private static readonly FittedModel Ar1 = Fixed(
        "AR1",
        new()
        {
            ["target_lr"] = Math.Log(0.7),
            ["reversion"] = Math.Log(3),
            ["base_sigma"] = Math.Log(0.05),
            ["obs_sigma"] = Math.Log(0.5),
        }
    );

    // φ = γ = ½. The second level was expected at -0.5, so its shock is 0.2 and ζ is 0.1.
    private static readonly FittedModel Ssm = Fixed(
        "SSM",
        new()
        {
            ["target_log_lr"] = -0.4,
            ["reversion"] = Math.Log(3),
            ["momentum"] = 0,
            ["latent_log_noise"] = Math.Log(0.01),
            ["obs_log_noise"] = Math.Log(0.5),
            ["base_log_noise"] = Math.Log(0.05),
            ["eta_1"] = -0.6,
            ["eta_2"] = -0.3,
        }
    );

    [Fact]
    public void AR1_steps_from_the_last_origin_through_the_years_between()
    {
        var means = Forecast(Ar1, 400, false, 2003, 2004);
        Assert.Equal(0.8, means[0][0], 1e-12);
        Assert.Equal(0.75, means[1][0], 1e-12);

        var skipping = Forecast(Ar1, 400, true, 2004)[0];
        Assert.Equal(0.75, skipping.Mean(), 0.002);
        Assert.Equal((0.25 * (0.0025 + (0.25 / 100))) + 0.0025 + (0.25 / 400), skipping.Variance(), 1e-4);

        var both = Forecast(Ar1, 400, true, 2003, 2004);
        Assert.Equal(0.5 * (0.0025 + (0.25 / 400)), both[0].Covariance(both[1]), 1e-4);
    }

    [Fact]
    public void SSM_carries_the_level_and_its_momentum_forward()
    {
        var logs = Array.ConvertAll(Forecast(Ssm, 400, false, 2002, 2003, 2004), draws =>
            Array.ConvertAll(draws, Math.Log)
        );
        Assert.Equal(-0.3, logs[0][0], 1e-12);
        Assert.Equal(-0.25, logs[1].Mean(), 0.002);
        Assert.Equal(0.01, logs[1].Variance(), 3e-4);
        Assert.Equal(-0.275, logs[2].Mean(), 0.003);
        Assert.Equal(0.02, logs[2].Variance(), 6e-4);
        Assert.Equal(0.0025 + (0.25 / 20), Forecast(Ssm, 400, true, 2002)[0].Variance(), 5e-4);
        Assert.Equal(Forecast(Ssm, 400, true, 2004)[0], Forecast(Ssm, 400, true, 2003, 2004)[1]);
    }

    [Theory]
    [InlineData("AR1")]
    [InlineData("SSM")]
    public void Pooled_slices_are_added_up_period_by_period(string type)
    {
        var first = Ultimates.Of([new(100, 0.5), new(100, 0.8), new(100, 0.6)]).Labelled(("line", "A"));
        var second = Ultimates.Of([new(300, 0.7), new(300, 0.6), new(300, 0.8)]).Labelled(("line", "B"));
        var sum = Ultimates.Of([new(400, 0.65), new(400, 0.65), new(400, 0.75)]);
        var pooled = Density(Reviews.Together(first, second));
        var point = Enumerable.Repeat(0.1, pooled.Dimension).ToArray();
        var gradient = new double[point.Length];
        Assert.Equal(Density(sum).Evaluate(point, gradient), pooled.Evaluate(point, gradient), 1e-9);

        ILogDensity Density(Triangle book) =>
            Assert.IsType<SampledFitPlan>(ModelType.Named(type).Plan(book)).CreateDensity();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Origins_shorter_than_a_year_are_forecast_period_by_period(int months)
    {
        var periods = Enumerable
            .Range(0, 15)
            .Select(i => Period.OfMonths(new DateOnly(2001, 1, 1).AddMonths(i * months), months))
            .ToList();
        var cells = periods.Select((period, i) => Make.Cell(period, period.End, 690 + (10 * (i % 3)), 1000)).ToList();
        var options = new SsmOptions
        {
            LossDefinition = LossDefinition.Paid,
            PeriodYears = months / 12.0,
            Seed = 1,
            AutofitOverride = Make.Few,
        };
        var fit = ModelType.Named("SSM").Fit(Make.Of(cells[..14]), options);
        Assert.Equal(14, fit.Report.StepsFitted);
        Assert.DoesNotContain("period_years_differs", fit.Report.Notices.Codes());
        Assert.Equal(700, fit.Predict(target: Make.Of(cells[14..])).Reserves.Origins[0].Ultimate.Median(), 30.0);
    }

    [Fact]
    public void A_negative_mean_is_reported()
    {
        var fit = Fixed(
            "AR1",
            new()
            {
                ["target_lr"] = -3,
                ["reversion"] = -3,
                ["base_sigma"] = -3,
                ["obs_sigma"] = -3,
            }
        );
        var reserves = fit.Predict(target: Ultimates.Target(100, 2003)).Reserves;
        Assert.Contains("negative_mean", reserves.Notices.Codes());
        Assert.Equal(0, reserves.Origins[0].Ultimate.Min());
    }

    [Fact]
    public void A_period_off_the_origins_grid_is_refused()
    {
        var half = Period.OfMonths(new DateOnly(2003, 1, 1), 6);
        Make.Refused(() => Ssm.PlanPrediction(target: Make.Of([Make.Cell(half, half.End, 0, 100)])), "target_triangle");
        Make.Refused(() => Ar1.PlanPrediction(target: Ultimates.Target(100, 2000)), "target_triangle", "2000");
        Make.Refused(() => Ar1.PlanPrediction(target: Ultimates.Target(100, 2900)), "target_triangle", "2900");
    }

    [Fact]
    public void A_forecast_has_no_steps_to_compare_or_to_show_residuals_of()
    {
        Assert.Empty(Residuals.Of(Ssm));
        Make.Refused(() => Comparison.Of([Ar1, Ssm]), "AR1", "ultimates");
    }

    private static double[][] Forecast(FittedModel fit, double premium, bool processRisk, params int[] years) =>
        [
            .. fit.Predict(
                    null,
                    new PredictConfig { IncludeProcessRisk = processRisk },
                    Ultimates.Target(premium, years)
                )
                .Reserves.Origins.Select(origin => Array.ConvertAll(origin.Ultimate, loss => loss / premium)),
        ];

    private static FittedModel Fixed(string type, Dictionary<string, double> parameters)
    {
        var draws = new Posterior(
            1,
            [.. parameters.Keys],
            [.. parameters.Values.Select(value => Enumerable.Repeat(value, Draws).ToArray())]
        );
        return new FittedModel(Book, Make.Quick, ModelType.Named(type).Fit(Book, Make.Quick).Report, draws);
    }
}
