using System.Text.Json;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Priors;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Fitting;

public class GmclTests(TestService service) : IClassFixture<TestService>
{
    private const string Reported = "reported_loss";

    private static readonly ModelType Gmcl = ModelType.Named("GMCL");
    private static readonly Triangle Book = InventedBook.Of(1, 12, 6).WithReported();
    private static readonly GmclOptions Quick = new() { Seed = 1, AutofitOverride = Make.Few };

    // 300 origins of three ages: factors of 2 and 1.2, and of 1.5 and 1.1, with intercepts of 40 and -20.
    private static readonly Lazy<(Triangle Book, FittedModel Fit)> Simulated = new(() =>
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 300).Select(_ => 200 + (800 * random.NextDouble())).ToList();
        var book = Pair(rows.Select(size => Row(size, 40, 2, 1.2)), rows.Select(size => Row(2 * size, -20, 1.5, 1.1)));
        var draws = Make.Few with { SamplesPerChain = 250, MaxSamplesPerChain = 250 };
        return (book, Gmcl.Fit(book, Quick with { IncludeIntercepts = true, AutofitOverride = draws }));

        double[] Row(double first, double intercept, double early, double late)
        {
            var second = Draw(intercept + (early * first), 30);
            return [first, second, Draw(intercept + (late * second), 10)];
        }

        double Draw(double mean, double sd) => Gamma.Sample(random, mean * mean / (sd * sd), mean / (sd * sd));
    });

    [Theory]
    [InlineData(LossFamily.Gamma, false, false)]
    [InlineData(LossFamily.Gamma, true, true)]
    [InlineData(LossFamily.Lognormal, true, false)]
    [InlineData(LossFamily.Normal, false, true)]
    [InlineData(LossFamily.InverseGaussian, true, true)]
    public void The_gradient_is_right_with_gaps_and_decay(LossFamily family, bool isGeneral, bool intercepts)
    {
        var options = Quick with
        {
            LossFamily = family,
            IsGeneral = isGeneral,
            IncludeIntercepts = intercepts,
            RecencyDecay = RecencyDecay.Of(0.8),
            Priors = PriorSet.Of(("ata__loc", 0.2), ("ata__scale", 0.1), ("intercept__loc", 0.1)).Values,
        };
        var ragged = Make.Of(Book.Cells.Where((_, i) => i != 7));
        var density = Assert.IsType<SampledFitPlan>(Gmcl.Plan(ragged, options)).CreateDensity();
        var random = new Random(2);
        Checks.Gradient(density, [.. Enumerable.Range(0, density.Dimension).Select(_ => random.NextDouble() - 0.5)]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_posterior_agrees_with_Stan(int index)
    {
        var stan = StanReference.Cases("gmcl")[index];
        var options = new GmclOptions
        {
            Seed = 1,
            IsGeneral = stan.Data("is_general").GetInt32() == 1,
            IncludeIntercepts = stan.Data("include_intercepts").GetInt32() == 1,
        };
        var fit = Gmcl.Fit(Pair(Rows(0), Rows(1)), options);
        stan.AssertAgrees("sigma_correlation", Array.ConvertAll(fit.Draws["atanh_sigma_correlation"], Math.Tanh));
        if (options.IsGeneral)
        {
            stan.AssertAgrees("ata_correlation", Array.ConvertAll(fit.Draws["atanh_ata_correlation"], Math.Tanh));
        }

        foreach (var (loss, draws) in new[] { fit.Draws, fit.Draws.Under("reported_") }.Index())
        {
            for (var j = 1; j <= stan.Data("links").GetInt32(); j++)
            {
                var link = new Link(12 * (j - 1), 12 * j);

                // With two or three steps, a factor's posterior has a kurtosis of up to thousands.
                var steps = Numbers(stan.Data("link")).Count(number => number == j);
                stan.AssertAgrees(
                    $"log_ata[{loss + 1},{j}]",
                    draws[link.Name("log_ata")],
                    hasStableSd: steps is not (2 or 3)
                );
                stan.AssertAgrees($"log_sigma[{loss + 1},{j}]", draws[link.Name("log_sigma")]);
            }

            if (options.IncludeIntercepts)
            {
                stan.AssertAgrees($"intercept[{loss + 1}]", draws["intercept"]);
            }
        }

        IEnumerable<double[]> Rows(int loss) =>
            Numbers(stan.Data("origin"))
                .Zip(Numbers(stan.Data("before")[loss]), Numbers(stan.Data("after")[loss]))
                .GroupBy(step => step.First)
                .Select(steps => steps.Select(step => step.Third).Prepend(steps.First().Second).ToArray());

        static IEnumerable<double> Numbers(JsonElement list) => list.EnumerateArray().Select(item => item.GetDouble());
    }

    [Fact]
    public void Simulated_parameters_are_recovered()
    {
        var (book, fit) = Simulated.Value;
        var unit = MeanLoss(book);
        (string Name, double Truth)[] truths =
        [
            ("ata_0_12", 2),
            ("ata_12_24", 1.2),
            ("reported_ata_0_12", 1.5),
            ("reported_ata_12_24", 1.1),
            ("log_sigma_0_12", Math.Log(30 / unit)),
            ("reported_log_sigma_12_24", Math.Log(10 / unit)),
            ("intercept", 40 / unit),
            ("reported_intercept", -20 / unit),
        ];
        foreach (var (name, truth) in truths)
        {
            Assert.Equal(truth, fit.Report.Parameters[name].Mean, 3.5 * fit.Report.Parameters[name].Sd);
        }
    }

    [Fact]
    public void Each_loss_is_predicted_by_its_own_line_with_its_own_noise()
    {
        var start = Pair(
            [
                [500],
            ],
            [
                [1000],
            ]
        );
        var cell = Simulated.Value.Fit.Predict(start, new PredictConfig { MaxDevLag = 12 }).Future.Cells.Single();
        Assert.Equal(40 + (2 * 500), cell.Draws().Mean(), 7.0);
        Assert.Equal(-20 + (1.5 * 1000), cell.Draws(Reported).Mean(), 7.0);
        Assert.Equal(30, cell.Draws().StandardDeviation(), 4.0);
        Assert.Equal(30, cell.Draws(Reported).StandardDeviation(), 4.0);
        Assert.Equal(0, Correlation.Pearson(cell.Draws(), cell.Draws(Reported)), 0.12);
    }

    [Fact]
    public void Months_inside_a_falling_step_take_only_their_share_of_its_variance()
    {
        const double LogSigma = -5;
        var book = InventedBook.Of(1, 12, 2).WithReported();
        var unit = MeanLoss(book);
        var options = new GmclOptions
        {
            Seed = 1,
            PriorOnly = true,
            Priors = PriorSet
                .Of([.. PriorSet.Normal("ata", Math.Log(0.25), 1e-6), .. PriorSet.Normal("log_sigma", LogSigma, 1e-6)])
                .Values,
        };
        var monthly = new PredictConfig { MaxDevLag = 12, EvalResolution = Resolution.Of(1, "month") };

        var cells = Gmcl.Fit(book, options).Predict(null, monthly).Future.Cells.ToList();

        Assert.Equal(12, cells.Count);
        Assert.All(cells, cell =>
            Assert.Equal(
                1,
                cell.Draws().StandardDeviation() / (unit * Math.Exp(LogSigma) * Math.Sqrt(cell.Lag / 12)),
                0.05
            )
        );
    }

    [Fact]
    public void A_triangle_without_the_second_loss_is_predicted_with_a_notice_and_never_fitted()
    {
        var paid = InventedBook.Of(1, 12, 3);
        Assert.Contains("origin_without_support", Simulated.Value.Fit.Predict(paid).Reserves.Notices.Codes());
        Make.Refused(() => Gmcl.Plan(paid), Reported, "ChainLadder");
    }

    [Fact]
    public void Another_pair_can_be_named()
    {
        var book = Book.With("incurred_loss", cell => 900 + cell.Paid());
        var options = Quick with { LossDefinition = LossDefinition.Incurred, SupportingLoss = LossDefinition.Reported };
        var prediction = Gmcl.Fit(book, options).Predict();
        Assert.Equal("incurred_loss", prediction.Reserves.LossField);
        Assert.Equal(["earned_premium", "incurred_loss", Reported], prediction.Future.FieldNames().Order());
    }

    [Fact]
    public void A_lag_of_one_step_gets_a_notice()
    {
        Assert.Contains("sigma_from_prior", Gmcl.Fit(Book, Quick).Report.Notices.Codes());
        Assert.DoesNotContain("sigma_from_prior", Simulated.Value.Fit.Report.Notices.Codes());
    }

    [Fact]
    public void The_priors_alone_give_the_LKJ_distribution()
    {
        // With shape s, a correlation of two has variance 1 / (2s + 1).
        var priors = PriorSet.Of(("joint_atas__lkj_prior", 7)).Values;
        var options = new GmclOptions
        {
            Seed = 1,
            PriorOnly = true,
            IsGeneral = true,
            Priors = priors,
        };
        var found = Gmcl.Fit(InventedBook.Of(1, 12, 3).WithReported(), options).Report.Parameters;
        Assert.Equal(Math.Sqrt(1.0 / 5), found["sigma_correlation"].Sd, 0.02);
        Assert.Equal(Math.Sqrt(1.0 / 15), found["ata_correlation"].Sd, 0.02);
        Assert.Equal(5, found["reported_log_ata_0_12"].Sd, 0.25);
    }

    [Theory]
    [InlineData("""{"supporting_loss": "paid"}""", "supporting_loss")]
    [InlineData("""{"priors": {"joint_sigmas__lkj_prior": 0}}""", "joint_sigmas__lkj_prior")]
    [InlineData("""{"priors": {"ata__scale": [1, 2]}}""", "ata__scale")]
    [InlineData("""{"priors": {"sigma_slope__loc": 0}}""", "log_sigma__scale")]
    public void Bad_options_are_refused_by_name(string config, string naming) =>
        Make.Refused(() => Gmcl.Plan(Book, Make.Options<ModelConfig>(config)), naming);

    [Fact]
    public async Task The_clients_default_configuration_predicts_both_losses()
    {
        const string Config = """
            {"loss_family": "Gamma", "is_general": false, "include_intercepts": false, "recency_decay": null,
             "priors": null, "autofit_override": null, "prior_only": false, "seed": null}
            """;
        var api = service.Caller;
        var (_, name) = await api.UploadAsync(InventedBook.Of(1, 12, 4).WithReported());
        var model = await api.FitAsync(name, Config, type: "GMCL");
        var prediction = await api.PredictAsync(model, name, """{"max_dev_lag": null, "include_process_risk": true}""");
        var cells = (await api.TriangleAsync(prediction)).Cells.ToList();
        Assert.Equal(6, cells.Count);
        Assert.All(cells, cell => Assert.Equal((10_000, 10_000), (cell.Draws().Length, cell.Draws(Reported).Length)));
    }

    [Fact]
    public async Task It_serves_as_the_body_of_a_square()
    {
        var request = new
        {
            triangle_data = Book,
            model_config = new { seed = 1 },
            body_model_type = "GMCL",
            attachment_lag = 36,
            cell_values = "mean",
        };
        var answer = (await service.Caller.PostAsync("square", request)).Ok();
        var found = Json.Read<Triangle>(answer.At("triangle_data").ToJsonString()).Cells.Last(cell => cell.Lag == 24);
        var classical = ModelType.Named("TraditionalChainLadder").Fit(Book).Predict().Future;
        Assert.Equal(1, found.Paid() / classical.Cells.Last(cell => cell.Lag == 24).Paid(), 0.03);
    }

    /// <summary>The amount that the sigmas and intercepts are multiples of.</summary>
    private static double MeanLoss(Triangle book) =>
        book.Cells.Average(cell => (cell.Paid() + cell.Values[Reported].Mean) / 2) ?? 0;

    private static Triangle Pair(IEnumerable<double[]> paid, IEnumerable<double[]> reported)
    {
        double[][] second = [.. reported];
        return Make.Annual(null, [.. paid])
            .With(Reported, cell => second[cell.Period.Start.Year - 2001][(int)Math.Round(cell.Lag / 12)]);
    }
}
