using System.Text.Json.Nodes;
using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Routes;

/// <summary>The Python client's usual chain, with each forecast configured as its class sends it by default.</summary>
public class ForecastChainTests(TestService service) : IClassFixture<TestService>
{
    private const double Premium = 70_000;

    private const string Reported =
        """{"loss_definition": "reported", "seed": 1, "autofit_override": {"samples_per_chain": 250, "min_ess": 0}}""";

    private static readonly Dictionary<string, string> Defaults = new()
    {
        ["TraditionalGCC"] = """{"loss_definition": "reported", "recency_decay": null}""",
        ["AR1"] = """
            {
              "loss_family": "Gamma", "loss_definition": "reported", "recency_decay": null, "priors": null,
              "autofit_override": null, "prior_only": false, "seed": null
            }
            """,
        ["SSM"] = """
            {
              "loss_family": "Gamma", "loss_definition": "reported", "include_mean_reversion": true,
              "include_momentum": true, "use_cape_cod": true, "use_measurement_error": true, "period_years": 1.0,
              "recency_decay": null, "line_of_business": null, "priors": null, "informed_priors_version": null,
              "autofit_override": null, "prior_only": false, "seed": null
            }
            """,
    };

    private readonly Caller _api = service.Caller;

    [Fact]
    public async Task Development_then_a_tail_then_a_forecast_of_next_year()
    {
        var known = Auto();
        var (_, name) = await _api.UploadAsync(known);
        var development = await _api.FitAsync(name, Reported, type: "ChainLadder");
        var body = await _api.TriangleAsync(await _api.PredictAsync(development, name));
        var (_, bodyName) = await _api.UploadAsync(known.Join(body));
        var tailModel = await _api.FitAsync(name, Reported);
        var tail = await _api.TriangleAsync(await _api.PredictAsync(tailModel, bodyName, """{"max_dev_lag": 180}"""));
        var squared = known.Join(body).Join(tail);
        var (_, squaredName) = await _api.UploadAsync(squared);
        var (_, target) = await _api.UploadAsync(Ultimates.Target(Premium, 2026));

        var ratios = squared.Cells.Where(cell => cell.Lag == 180).Select(Ratio).ToList();
        Assert.Equal(10, ratios.Count);
        foreach (var (type, config) in Defaults)
        {
            var model = await _api.FitAsync(squaredName, config, type: type);
            var wanted = $$"""{"include_process_risk": true, "target_triangle": "{{target}}"}""";
            var prediction = await _api.PredictAsync(model, squaredName, wanted);
            var cell = Assert.Single((await _api.TriangleAsync(prediction)).Cells);
            var draws = cell.Draws("reported_loss");
            Assert.Equal(Period.Year(2026), cell.Period);
            Assert.InRange(draws.Median() / Premium, ratios.Min() - 0.05, ratios.Max() + 0.05);
            Assert.InRange(draws.InterquartileRange() / Premium, 0.001, 0.3);

            var summary = (await _api.GetAsync(prediction + "/summary")).Ok();
            Assert.Equal(draws.Mean(), summary.Number("total", "ultimate", "mean"), 1e-6 * Premium);
            var parameters = (await _api.GetAsync(model)).Ok().At("fit", "parameters").AsObject();
            Assert.Equal(type == "SSM", parameters.ContainsKey("true_lr_10"));
        }
    }

    [Theory]
    [InlineData("AR1")]
    [InlineData("SSM")]
    public async Task One_call_forecasts_from_a_triangle_that_is_not_squared(string type)
    {
        var (_, target) = await _api.UploadAsync(Ultimates.Target(Premium, 2026));
        var request = new
        {
            triangle_data = Auto(),
            model_type = type,
            model_config = JsonNode.Parse(Reported),
            predict_config = new { target_triangle = target },
        };
        var answer = (await _api.PostAsync("square", request)).Ok();
        Assert.InRange(answer.Number("summary", "total", "ultimate", "mean") / Premium, 0.55, 0.9);
        Assert.Contains(
            "developed_by_chain_ladder",
            answer.At("fit", "notices").ToJsonString(),
            StringComparison.Ordinal
        );
    }

    private static double Ratio(Cell cell) =>
        (cell.Values["reported_loss"].Mean / cell.Values["earned_premium"].Mean).Known();

    private static Triangle Auto() =>
        TriangleFile
            .Read(File.ReadAllBytes(Files.Sample("auto.json")))
            .Triangle.With("reported_loss", cell => cell.Paid());
}
