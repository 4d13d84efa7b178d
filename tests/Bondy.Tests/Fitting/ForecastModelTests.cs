using System.Text.Json;
using Bondy.Models.Fitting;
using Bondy.Models.Priors;
using Bondy.Models.Types.ForecastModels.Ssm;
using MathNet.Numerics.Distributions;

namespace Bondy.Tests.Fitting;

/// <summary>The posteriors of AR1 and SSM.</summary>
public class ForecastModelTests
{
    private static readonly Triangle Uncertain = Ultimates.Of([
        .. new[] { 0.62, 0.7, double.NaN, 0.81, 0.74, 0.66, 0.69 }.Select(
            (ratio, i) => new Ultimate(300 + (40 * i), ratio, i > 3 ? 0.05 : 0, 0.4)
        ),
    ]);

    [Theory]
    [InlineData("AR1", "{}")]
    [InlineData("AR1", """{"prior_only": true}""")]
    [InlineData("SSM", "{}")]
    [InlineData("SSM", """{"use_measurement_error": true}""")]
    [InlineData("SSM", """{"include_mean_reversion": false, "use_cape_cod": false}""")]
    [InlineData("SSM", """{"include_momentum": false, "use_measurement_error": true}""")]
    [InlineData("SSM", """{"prior_only": true}""")]
    public void The_gradient_matches_finite_differences(string type, string options)
    {
        var random = new Random(1);
        foreach (var family in Enum.GetValues<LossFamily>())
        {
            var config = Make.Options<ModelConfig>(options) with
            {
                LossFamily = family,
                RecencyDecay = RecencyDecay.Of(0.8),
            };
            var density = Assert.IsType<SampledFitPlan>(ModelType.Named(type).Plan(Uncertain, config)).CreateDensity();
            var guess = new double[density.Dimension];
            density.Guess(guess);
            Checks.Gradient(density, Array.ConvertAll(guess, x => x + random.NextDouble() - 0.5));
        }
    }

    [Theory]
    [InlineData("AR1", 0)]
    [InlineData("AR1", 1)]
    [InlineData("SSM", 0)]
    [InlineData("SSM", 1)]
    public void The_posterior_agrees_with_Stan(string type, int index)
    {
        var reference = StanReference.Cases(type.ToLowerInvariant())[index];
        var isSsm = type == "SSM";
        var origins = Numbers("ratio")
            .Select(
                (ratio, i) =>
                    new Ultimate(
                        Numbers("premium")[i],
                        ratio,
                        isSsm ? Numbers("ratio_sd")[i] : 0,
                        isSsm ? Numbers("observed_ratio")[i] : 0
                    )
            )
            .ToList();
        ModelConfig config = isSsm ? new SsmOptions { UseMeasurementError = true } : new Ar1Options();
        var fit = ModelType
            .Named(type)
            .Fit(
                Ultimates.Of(origins),
                config with
                {
                    Seed = 1,
                    LossFamily = reference.Data("family").GetInt32() == 1 ? LossFamily.Gamma : LossFamily.Lognormal,
                    RecencyDecay = RecencyDecay.Of(reference.Data("decay").GetDouble()),
                }
            );

        Assert.True(fit.Report.Diagnostics?.Converged);
        var stanNames = reference.Json.GetProperty("posterior").EnumerateObject().Select(named => named.Name).ToList();
        Assert.Equal(stanNames.Select(Stem), fit.Draws.Names.Select(Stem));
        foreach (var (name, draws) in stanNames.Zip(fit.Draws.Values))
        {
            reference.AssertAgrees(name, draws);
        }

        double[] Numbers(string name) => reference.Data(name).Deserialize<double[]>() ?? [];
        static string Stem(string name) => name.TrimEnd([.. "_[]0123456789"]);
    }

    [Fact]
    public void AR1_recovers_simulated_parameters()
    {
        var random = new Random(1);
        var ratio = 0.7;
        var origins = new List<Ultimate>();
        for (var i = 0; i < 200; i++)
        {
            var premium = i % 2 == 0 ? 4 : 400;
            ratio = Scatter(random, (0.4 * 0.7) + (0.6 * ratio), (0.03 * 0.03) + (0.2 * 0.2 / premium));
            origins.Add(new Ultimate(premium, ratio));
        }

        var fit = ModelType.Named("AR1").Fit(Ultimates.Of(origins), Ultimates.Brief);
        AssertRecovers(fit, "target_lr", Math.Log(0.7), 0.05);
        AssertRecovers(fit, "phi", 0.6, 0.1);
        AssertRecovers(fit, "base_sigma", Math.Log(0.03), 0.2);
        AssertRecovers(fit, "obs_sigma", Math.Log(0.2), 0.2);
    }

    [Fact]
    public void SSM_recovers_simulated_parameters()
    {
        var random = new Random(1);
        var eta = -0.3;
        var zeta = 0.0;
        var origins = new List<Ultimate>();
        for (var i = 0; i < 60; i++)
        {
            var premium = i % 3 == 0 ? 16 : 1e6;
            var shock = Normal.Sample(random, 0, 0.2);
            eta = (0.6 * -0.3) + (0.4 * eta) + zeta + shock;
            zeta = 0.25 * (zeta + shock);
            origins.Add(new Ultimate(premium, Scatter(random, Math.Exp(eta), 1e-4 + (0.25 / Math.Sqrt(premium)))));
        }

        var fit = ModelType.Named("SSM").Fit(Ultimates.Of(origins), Ultimates.Brief);
        AssertRecovers(fit, "target_log_lr", -0.3, 0.25);
        AssertRecovers(fit, "phi", 0.4, 0.25);
        AssertRecovers(fit, "gamma", 0.25, 0.2);
        AssertRecovers(fit, "latent_log_noise", Math.Log(0.04), 0.4);
        AssertRecovers(fit, "obs_log_noise", Math.Log(0.5), 0.5);
    }

    [Fact]
    public void Priors_are_restated_so_that_four_quarters_make_a_year()
    {
        var options = new SsmOptions
        {
            PeriodYears = 0.25,
            Priors = new Dictionary<string, PriorValue> { ["momentum_logit_scale"] = 0.5 },
        };
        var report = Report(Uncertain, options);
        double Prior(string key) => report.Priors[key].Numbers[0];
        static double Logistic(double x) => 1 / (1 + Math.Exp(-x));

        var gamma = Logistic(Prior("momentum__loc"));
        Assert.Equal((2 * Logistic(1.5)) - 1, Math.Pow((2 * Logistic(Prior("reversion__loc"))) - 1, 4), 1e-12);
        Assert.Equal(Logistic(-1), Math.Pow(gamma, 4), 1e-12);
        Assert.Equal(
            Math.Exp(-2) / Math.Pow(1 - Logistic(-1), 2),
            4 * Math.Exp(Prior("latent_log_noise__loc")) / Math.Pow(1 - gamma, 2),
            1e-12
        );
        Assert.Equal(Math.Exp(-10), Math.Exp(2 * Prior("base_log_noise__loc")) / 4, 1e-15);
        Assert.Equal(0.5, Prior("momentum__scale"));
        Assert.Contains("period_years_differs", report.Notices.Codes());
    }

    [Fact]
    public void A_lines_priors_do_not_depend_on_the_unit_of_money()
    {
        var options = new SsmOptions { LineOfBusiness = "CA", RecencyDecay = RecencyDecay.Lookup };
        var small = Report(Ultimates.Of([new(100, 0.6), new(120, 0.7)]), options);
        var large = Report(Ultimates.Of([new(100e4, 0.6), new(120e4, 0.7)]), options);
        Assert.Equal(IndustryPriors.Latest, small.InformedPriorsVersion);
        Assert.Equal(Variance(small, 100), Variance(large, 100e4), 1e-12);
        Assert.InRange(small.Priors["target_log_lr__scale"].Numbers[0], 0.05, 0.9);

        static double Variance(FitReport report, double premium) =>
            Math.Exp(2 * report.Priors["obs_log_noise__loc"].Numbers[0]) / Math.Sqrt(premium);
    }

    [Fact]
    public void Every_line_has_priors_for_every_loss()
    {
        foreach (var set in IndustryPriors.All.Where(set => set.Version == IndustryPriors.Latest))
        {
            foreach (var (code, line) in set.Lines)
            {
                var priors = SsmIndustryPriors.For(new ChosenPriors(code, set.Version, line), set.LossDefinition);
                Assert.Equal(SsmPriors.Defaults.Values.Keys, priors.Keys);
            }
        }
    }

    [Theory]
    [InlineData("AR1", """{"fit_window": [0, 24]}""", "fit_window")]
    [InlineData("AR1", """{"use_measurement_error": true}""", "use_measurement_error")]
    [InlineData(
        "AR1",
        """{"exclude": [{"period_start": "2001-01-01", "evaluation_date": "2030-12-31"}]}""",
        "whole origins"
    )]
    [InlineData("SSM", """{"min_rel_pred": 1}""", "min_rel_pred")]
    [InlineData("SSM", """{"period_years": 0}""", "period_years")]
    [InlineData("SSM", """{"recency_decay": "lookup"}""", "line_of_business")]
    [InlineData("SSM", """{"priors": {"momentum__loc": 0, "momentum_logit_loc": 0}}""", "same key")]
    [InlineData(
        "SSM",
        """{"line_of_business": "CA", "informed_priors_version": "schedule-p-1997"}""",
        "no priors for SSM"
    )]
    public void A_bad_option_is_named(string type, string options, string naming) =>
        Make.Refused(() => ModelType.Named(type).Plan(Uncertain, Make.Options<ModelConfig>(options)), naming);

    [Theory]
    [InlineData("AR1", 2)]
    [InlineData("SSM", 4)]
    public void Origins_that_cannot_be_fitted_are_named(string type, int fitted)
    {
        var book = Ultimates.Of([
            new(90, 0.6),
            new(95, 0.7),
            new(99, 0),
            new(0, 0.5),
            new(90, 9),
            new(80, 0.6),
            new(85, 0.65),
        ]);
        var excluded = new ExcludedCell { PeriodStart = new(2005, 1, 1), EvaluationDate = new(2006, 12, 31) };
        var report = ModelType.Named(type).Fit(book, Make.Quick with { Exclude = [excluded] }).Report;
        Assert.Equal(fitted, report.StepsFitted);
        Assert.Superset(
            new HashSet<string> { "excluded", "ultimate_not_positive", "origin_without_premium" },
            report.Notices.Codes().ToHashSet()
        );
        Make.Refused(() => ModelType.Named(type).Plan(Ultimates.Of([new(90, 0)])), "zero or less", "prior_only");
    }

    private static FitReport Report(Triangle triangle, SsmOptions options) =>
        ModelType.Named("SSM").Fit(triangle, options with { Seed = 1, AutofitOverride = Make.Few }).Report;

    private static double Scatter(Random random, double mean, double variance) =>
        Gamma.Sample(random, mean * mean / variance, mean / variance);

    private static void AssertRecovers(FittedModel fit, string name, double truth, double largestSd)
    {
        var found = fit.Report.Parameters[name];
        Assert.InRange(found.Sd, 0, largestSd);
        Assert.Equal(truth, found.Mean, 3 * found.Sd);
    }
}
