using System.Text.Json.Nodes;
using Bondy.Api;
using Bondy.Reserving.Options;

namespace Bondy.Tests.Routes;

public class WorkflowTests(TestService service) : IClassFixture<TestService>
{
    private const string ClientsChainLadder = """
        {"loss_family": "Gamma", "loss_definition": "paid", "use_linear_noise": false, "recency_decay": null,
         "line_of_business": null, "priors": null, "informed_priors_version": null, "use_multivariate": false,
         "sigma_volume": false, "prior_only": false, "seed": null,
         "autofit_override": {"samples_per_chain": 10, "max_samples_per_chain": 10}}
        """;

    private readonly Caller _api = service.Caller;

    [Fact]
    public async Task A_tail_carries_on_from_a_chain_ladder_as_the_client_does_it()
    {
        var (_, name) = await _api.UploadAsync();
        var body = await _api.FitAsync(name, ClientsChainLadder, type: "ChainLadder");
        Assert.Equal(
            Enumerable.Repeat(40, 45),
            (await _api.TriangleAsync(await _api.PredictAsync(body, name))).Cells.Select(cell => cell.Draws().Length)
        );

        var joined = Samples.Triangle.Join(
            await _api.TriangleAsync(await _api.PredictAsync(body, name, """{"max_dev_lag": 84.0}"""))
        );
        var tail = await _api.PredictAsync(
            await _api.FitAsync(name),
            (await _api.UploadAsync(joined)).Name,
            """{"max_dev_lag": 120.0}"""
        );
        Assert.Equal(
            (27, 110),
            (
                (await _api.TriangleAsync(tail)).Cells.Count(),
                (await _api.TriangleAsync(tail + "?squared=true")).Cells.Count()
            )
        );
        Assert.Equal(312_941, (await _api.GetAsync(tail + "/summary")).Ok().Number("total", "latest"));
    }

    [Theory]
    [InlineData("ChainLadder")]
    [InlineData("TraditionalChainLadder")]
    public async Task One_call_does_the_same(string type)
    {
        var request = new
        {
            triangle_data = Samples.Triangle,
            model_config = new { seed = 1 },
            body_model_type = type,
            attachment_lag = 84,
            predict_config = new { max_dev_lag = 120 },
            cell_values = "mean",
        };
        var answer = (await _api.PostAsync("square", request)).Ok();
        var cells = Json.Read<Triangle>(answer.At("triangle_data").ToJsonString()).Cells.ToList();
        var classical = ModelType
            .Named("TraditionalChainLadder")
            .Fit(Samples.Triangle)
            .Predict()
            .Future.Cells.Last(cell => cell.Lag == 84);
        Assert.Equal(
            (110, 312_941, type),
            (cells.Count, answer.Number("summary", "total", "latest"), answer.Text("body_fit", "model_type"))
        );
        Assert.Equal(1, cells.Last(cell => cell.Lag == 84).Paid() / classical.Paid(), 0.003);
        Assert.DoesNotContain("no_tail", answer.At("notices").ToJsonString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_curve_that_made_the_data_wins_a_comparison_and_can_lend_its_pattern()
    {
        var (_, name) = await _api.UploadAsync();
        string[] ids =
        [
            (await _api.FitAsync(name, "{}", type: "Sherman")).Split('/')[1],
            (await _api.FitAsync(name, "{}")).Split('/')[1],
        ];
        var models = (await _api.PostAsync("tail-model/compare", new { model_ids = ids })).Ok().At("models");
        Assert.Equal("GeneralizedBondy", models.Text(0, "model_type"));
        Assert.True(models.Number(1, "loo", "elpd_difference") < -2 * models.Number(1, "loo", "difference_se"));
        Assert.True(
            (await _api.PostAsync("methods/cape-cod", new { triangle_name = name, model_id = ids[1] }))
                .Ok()
                .Number("reserve_distribution", "total", "sd") > 0
        );
    }

    [Theory]
    [InlineData("bondy", typeof(WellerOptions))]
    [InlineData("trended-bondy", typeof(GileOptions))]
    [InlineData("pattern", typeof(PatternOptions))]
    [InlineData("cape-cod", typeof(CapeCodOptions))]
    public async Task No_odd_input_to_a_method_gives_a_server_error(string route, Type options)
    {
        string[] values =
        [
            "0",
            "-1",
            "1",
            "1e-300",
            "0.999999",
            "1e300",
            "24",
            "[]",
            "[1, 1, 1]",
            "[1e6, 1e-6, 1e6]",
            "[0, 0, 0]",
            "\"pareto\"",
            "\"double_exponential\"",
            "\"policy_quarter\"",
            "\"adaptive_variance\"",
        ];
        Triangle?[] triangles =
        [
            null,
            Make.Annual(1000, [100, 160, 190], [110, 170], [90]),
            Make.Annual(1000, [5, 5, 5], [5, 5], [0]),
            Make.Annual(1, [1e-20, 1e20, -3], [1, 1e9], [7]),
        ];
        foreach (
            var (option, value, triangle) in OptionBinder
                .OptionsOf(options)
                .SelectMany(option =>
                    values.SelectMany(value => triangles.Select(triangle => (option.Name, value, triangle)))
                )
        )
        {
            var body = new JsonObject
            {
                ["triangle_data"] = JsonNode.Parse(Json.Write(triangle)),
                [option] = JsonNode.Parse(value),
            };
            var answer = await _api.PostAsync("methods/" + route, body);
            Assert.True((int)answer.Status is 200 or 400 or 404, body.ToJsonString());
        }
    }
}
