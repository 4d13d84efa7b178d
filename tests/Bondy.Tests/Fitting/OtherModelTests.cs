using Bondy.Api;
using Bondy.Models.Fitting;
using Bondy.Models.Numerics;
using Bondy.Models.Validation;
using Bondy.Tests.Importing;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Fitting;

public class OtherModelTests
{
    private static readonly Triangle Small = Make.Annual(1000, [100, 200, 220], [300, 450], [50]);

    public static TheoryData<string, string> Sampled =>
        new()
        {
            { "ChainLadder", "{}" },
            {
                "ChainLadder",
                """
                    {"use_linear_noise": true, "loss_family": "lognormal", "recency_decay": 0.8,
                     "priors": {"ata__scale": 0.01}}
                    """
            },
            { "ChainLadder", """{"prior_only": true}""" },
            { "MeyersCRC", "{}" },
            { "MeyersCRC", """{"loss_family": "lognormal", "recency_decay": 0.8}""" },
            { "MeyersCRC", """{"loss_family": "normal", "priors": {"year_factor__scale": 0.01}}""" },
            { "MeyersCRC", """{"loss_family": "inversegaussian"}""" },
            { "MeyersCRC", """{"prior_only": true}""" },
            { "ClassicalPowerTransform", "{}" },
            { "ClassicalPowerTransform", """{"lambda_": 0, "priors": {"dev_intercept__scale": 0.1}}""" },
            {
                "ClassicalPowerTransform",
                """{"priors": {"dev_slope_offset__loc": -1, "dev_slope_offset__scale": 0.02}}"""
            },
            { "ClassicalPowerTransform", """{"prior_only": true}""" },
            { "Sherman", "{}" },
            { "Sherman", """{"loss_family": "normal", "dev_lag_intercept": 7}""" },
        };

    [Theory, MemberData(nameof(Sampled))]
    public void Gradients_hold_across_gaps_and_part_years(string type, string config)
    {
        var ragged = Make.Of([
            .. Samples.Triangle.Cells.Where((_, i) => i % 7 != 3),
            Make.Cell(Period.Year(2024), new DateOnly(2026, 3, 31), 28_000, 64_490),
        ]);
        var density = (
            (SampledFitPlan)ModelType.Named(type).Plan(ragged, Make.Options<ModelConfig>(config))
        ).CreateDensity();
        var random = new Random(1);
        var point = new double[density.Dimension];
        density.Guess(point);
        Checks.Gradient(density, Array.ConvertAll(point, x => x + (0.3 * random.NextDouble())));
    }

    [Fact]
    public void ChainLadder_converges_on_the_volume_weighted_factors()
    {
        var fit = ModelType.Named("ChainLadder").Fit(Samples.Triangle, new() { Seed = 1 });
        Assert.True(fit.Report.Diagnostics?.Converged);
        Assert.All(fit.Report.Factors, factor =>
            Assert.Equal(factor.Observed ?? 0, factor.Fitted?.Q50 ?? 0, 0.2 * factor.Fitted?.Sd ?? 0)
        );
    }

    [Theory]
    [InlineData(12, 1e-9)]
    [InlineData(3, 1e-4)]
    public void Shermans_steps_multiply_to_his_annual_factors(int months, double tolerance)
    {
        var fit = ModelType.Named("Sherman").Fit(Samples.Triangle, Make.Quick);
        var projected = fit.Predict(
                null,
                new() { IncludeProcessRisk = false, EvalResolution = Resolution.Of(months, "month") }
            )
            .Reserves.Origins[^1]
            .Projected[0];
        Assert.Equal(
            1,
            projected
                / Enumerable
                    .Range(2, 9)
                    .Aggregate(13448.0, (loss, age) =>
                        loss
                        * (
                            1
                            + Math.Exp(
                                fit.Draws["dev_intercept"][0] - (Math.Exp(fit.Draws["sherman_exp"][0]) * Math.Log(age))
                            )
                        )
                    ),
            tolerance
        );
    }

    [Fact]
    public void TraditionalChainLadder_gives_the_published_reserve_for_RAA() =>
        Assert.Equal(
            52_135,
            ModelType
                .Named("TraditionalChainLadder")
                .Fit(Read.File(Files.Data("triangles", "raa.csv")).Triangle)
                .Predict()
                .Reserves.TotalReserve()
                .Single(),
            0.5
        );

    [Theory]
    [InlineData("TraditionalChainLadder", "{}", 50 * 650 / 400.0 * 1.1)]
    [InlineData(
        "TraditionalChainLadder",
        """{"use_volume_weighting": false, "recency_decay": 0.5}""",
        50 * 2.5 / 1.5 * 1.1
    )]
    [InlineData(
        "ManualATA",
        """{"ata_factors": [2, 1.5, 1.2, 1.1], "development_resolution": 6}""",
        50 * 2 * 1.5 * 1.2 * 1.1
    )]
    public void Deterministic_models_give_one_value_a_cell(string type, string config, double expected)
    {
        var value = ModelType
            .Named(type)
            .Fit(Small, Make.Options<ModelConfig>(config))
            .Predict()
            .Future.Cells.Last()
            .Values["paid_loss"];
        Assert.False(value.HasDraws);
        Assert.Equal(expected, value.Mean ?? 0, 1e-9);
    }

    [Theory]
    [InlineData("ChainLadder", Caller.Few, 36)]
    [InlineData("TraditionalChainLadder", "{}", 36)]
    [InlineData("ManualATA", """{"ata_factors": [1.1], "development_offset": 12}""", 24)]
    public void A_body_model_refuses_lags_that_it_has_no_factor_for(string type, string config, double lag) =>
        Make.Refused(
            () =>
                ModelType
                    .Named(type)
                    .Fit(Small, Make.Options<ModelConfig>(config))
                    .Predict(null, new() { MaxDevLag = lag }),
            "tail model",
            "max_dev_lag"
        );

    [Theory]
    [InlineData("ChainLadder", """{"use_multivariate": true}""", "use_multivariate")]
    [InlineData("ChainLadder", """{"priors": {"ata__loc": [1, 2, 3]}}""", "ata__loc")]
    [InlineData("Sherman", """{"informed_priors_version": "latest"}""", "informed_priors_version")]
    [InlineData("TraditionalChainLadder", """{"prior_only": true}""", "prior_only")]
    [InlineData("ManualATA", "{}", "ata_factors")]
    public void Options_that_a_model_cannot_use_are_refused_by_name(string type, string config, string naming) =>
        Make.Refused(() => ModelType.Named(type).Plan(Small, Make.Options<ModelConfig>(config)), naming);

    [Theory]
    [InlineData("Sherman")]
    [InlineData("TraditionalChainLadder")]
    public void A_line_that_has_no_effect_is_accepted_with_a_notice(string type)
    {
        var config = type == "Sherman" ? Make.Quick : new ModelConfig();
        var without = ModelType.Named(type).Fit(Samples.Triangle, config);
        var with = ModelType.Named(type).Fit(Samples.Triangle, config with { LineOfBusiness = "CA" });

        Assert.Equal(without.Predict().Reserves.TotalReserve(), with.Predict().Reserves.TotalReserve());
        Assert.Equal(["line_unused"], with.Report.Notices.Codes().Except(without.Report.Notices.Codes()));
    }

    [Fact]
    public void TraditionalGCC_weights_loss_ratios_by_used_premium_and_distance()
    {
        var target = Make.Of([
            new Cell(Period.Year(2004), new DateOnly(2006, 12, 31), Fields.Of(("earned_premium", Value.Of(2000)))),
        ]);
        var expected =
            2000 * ((0.729 * 220) + (0.81 * 450) + (0.9 * 50)) / (1000 * (0.729 + (0.81 / 1.1) + (0.9 / 1.1 / 1.625)));
        var developed = ModelType.Named("TraditionalChainLadder").Fit(Small).Predict().AsStart();
        Assert.All([Small, developed], triangle =>
            Assert.Equal(
                expected,
                ModelType
                    .Named("TraditionalGCC")
                    .Fit(triangle, new() { LossDefinition = LossDefinition.Paid })
                    .Predict(null, null, target)
                    .Future.Cells.Single()
                    .Paid(),
                1e-9
            )
        );
    }

    // The expected values are from psis in R's loo package, on the same ratios.
    [Theory]
    [InlineData(0.3, 0.358238336, 0.411635204)]
    [InlineData(0.8, 0.751374748, 0.206060165)]
    public void Pareto_smoothing_matches_the_loo_package(double power, double shape, double mean)
    {
        var points = Enumerable.Range(1, 1000).Select(i => (i - 0.5) / 1000).ToArray();
        var smoothed = ParetoSmoothing.Smooth([
            .. points.Select((u, i) => (-power * Math.Log(u)) + (0.1 * Math.Sin(i + 1))),
        ]);
        Assert.Equal(shape, smoothed.Shape, 1e-7);
        Assert.Equal(mean, smoothed.Weights.Zip(points, (weight, u) => weight * u).Sum(), 1e-7);
    }

    [Fact]
    public void Loo_agrees_with_refitting_without_each_step()
    {
        var exact = Samples
            .Triangle.Cells.Zip(Samples.Triangle.Cells.Skip(1))
            .Where(step => step.First.Period == step.Second.Period)
            .Sum(step =>
            {
                var draws = ModelType
                    .GeneralizedBondy.Fit(
                        Samples.Triangle,
                        new()
                        {
                            Seed = 1,
                            Exclude =
                            [
                                new()
                                {
                                    PeriodStart = step.Second.Period.Start,
                                    EvaluationDate = step.Second.EvaluationDate,
                                },
                            ],
                        }
                    )
                    .Draws.Values;
                var age = 1 + (step.Second.Lag / 12);
                return Math.Log(
                    Enumerable
                        .Range(0, draws[0].Length)
                        .Select(k =>
                        {
                            var mean =
                                step.First.Paid()
                                * Math.Exp(Math.Exp(draws[0][k]) * Math.Pow(1 + Math.Exp(-draws[1][k]), -age));
                            var variance =
                                Math.Exp(draws[2][k] + (draws[3][k] * age)) * step.First.Values["earned_premium"].Mean
                                ?? 0;
                            return Math.Exp(Gamma.PDFLn(mean * mean / variance, mean / variance, step.Second.Paid()));
                        })
                        .Mean()
                );
            });
        Assert.Equal(
            exact,
            Comparison.Of([ModelType.GeneralizedBondy.Fit(Samples.Triangle, new() { Seed = 2 })]).Scores[0].Elpd,
            0.3
        );
    }

    [Fact]
    public void Pointwise_densities_match_MathNet()
    {
        Assert.Equal(Normal.PDFLn(10, 2, 13), FamilyDensity.LogDensity(LossFamily.Normal, 10, 4, 13), 1e-12);
        Assert.Equal(
            LogNormal.WithMeanVariance(10, 4).DensityLn(13),
            FamilyDensity.LogDensity(LossFamily.Lognormal, 10, 4, 13),
            1e-12
        );
        Assert.Equal(
            InverseGaussian.PDFLn(10, 250, 13),
            FamilyDensity.LogDensity(LossFamily.InverseGaussian, 10, 4, 13),
            1e-12
        );
    }
}
