using System.Text.Json.Nodes;
using Bondy.Api;
using Bondy.Reserving.Options;
using Bondy.Reserving.Squares;

namespace Bondy.Tests.Routes;

public class ModelRouteTests(TestService service) : IClassFixture<TestService>
{
    private readonly Caller _api = service.Caller;

    [Fact]
    public async Task A_stored_fit_predicts_what_the_library_and_the_one_call_route_do()
    {
        var (id, name) = await _api.UploadAsync();
        var model = await _api.FitAsync(name);
        (await _api.DeleteAsync($"triangle/{id}")).Ok();
        var prediction = await _api.PredictAsync(model, (await _api.UploadAsync()).Name);

        var expected = ModelType.GeneralizedBondy.Fit(Samples.Triangle, Make.Options<ModelConfig>(Caller.Few));
        Assert.Equal(
            expected.Predict().Squared().Cells,
            (await _api.TriangleAsync(prediction + "?squared=true")).Cells
        );
        Assert.Equal(
            expected.Draws["bondy_exp"][39],
            (await _api.GetAsync(model + "/draws")).Ok().Number("bondy_exp", 3, 9)
        );

        var square = (
            await _api.PostAsync(
                "square",
                new
                {
                    triangle_data = Samples.Triangle,
                    model_config = JsonNode.Parse(Caller.Few),
                    quantiles = new[] { 0.9 },
                }
            )
        ).Ok();
        Assert.True(
            JsonNode.DeepEquals(square.At("summary"), (await _api.GetAsync(prediction + "/summary?quantiles=0.9")).Ok())
        );
        Assert.True(JsonNode.DeepEquals(square.At("fit"), (await _api.GetAsync(model)).Ok().At("fit")));
    }

    [Theory]
    [InlineData("""{"recency_decay": 0}""", "recency_decay")]
    [InlineData("""{"loss_family": "cauchy"}""", "inverse_gaussian")]
    [InlineData("""{"loss_definition": "incurred"}""", "incurred_loss")]
    [InlineData("""{"sed": 1}""", "sed")]
    [InlineData("""{"seed": 1.5}""", "seed")]
    [InlineData("""{"fit_window": [60, 12]}""", "fit_window")]
    [InlineData("""{"exclude": [{"period_start": "2016-01-01"}]}""", "evaluation_date")]
    [InlineData("""{"exclude": [null]}""", "exclude[0]")]
    [InlineData("""{"priors": {"bondy_exp__sd": 1}}""", "bondy_exp__sd")]
    [InlineData("""{"priors": {"bondy_exp__loc": "high"}}""", "bondy_exp__loc")]
    [InlineData("""{"autofit_override": {"chains": 0}}""", "chains")]
    [InlineData("""{"autofit_override": {"samples_per_chain": 1e12}}""", "samples_per_chain")]
    [InlineData("""{"autofit_override": {"samples_per_chain": 900000}}""", "samples_per_chain")]
    [InlineData("""{"line_of_business": "XX"}""", "line_of_business")]
    public async Task A_bad_fit_is_refused_before_anything_is_stored(string config, string naming)
    {
        var name = Caller.FreshName();
        (await _api.StartFitAsync((await _api.UploadAsync()).Name, config, name)).Refuses(400, naming);
        Assert.Equal(0, await _api.CountAsync($"tail-model?name={name}"));
    }

    [Theory]
    [InlineData("""{"max_dev_lag": 1e9}""", "max_dev_lag")]
    [InlineData("""{"max_dev_lag": 2400, "eval_resolution": [1, "day"]}""", "too_large")]
    [InlineData("""{"max_eval": "2030-13-01"}""", "2030-13-01")]
    [InlineData("""{"eval_resolution": [0, "month"]}""", "eval_resolution")]
    [InlineData("""{"include_process_risk": true, "include_process_noise": false}""", "include_process_noise")]
    public async Task A_bad_prediction_is_refused(string config, string naming)
    {
        var (_, name) = await _api.UploadAsync();
        (await _api.StartPredictionAsync(await _api.FitAsync(name, "{}"), name, config)).Refuses(400, naming);
    }

    [Fact]
    public async Task An_overwrite_replaces_the_model_only_if_it_succeeds()
    {
        var triangle = (await _api.UploadAsync()).Name;
        var name = Caller.FreshName();
        var old = await _api.FitAsync(triangle, name: name);
        var stopped = await _api.StartFitAsync(triangle, Caller.Endless, name, overwrite: true);
        (await _api.PostAsync($"tail-model/{stopped.Ok().Text("model", "id")}/terminate", "{}")).Ok();
        Assert.Equal("TERMINATED", (await _api.EndAsync(stopped, 0)).Text("status"));
        Assert.Equal(
            old,
            "tail-model/" + (await _api.GetAsync($"tail-model?name={name}")).Ok().Text("results", 0, "id")
        );

        await _api.FitAsync(triangle, name: name, overwrite: true);
        (await _api.GetAsync(old)).Refuses(404);
        Assert.Equal(1, await _api.CountAsync($"tail-model?name={name}"));
    }

    [Fact]
    public async Task Terminating_a_finished_fit_keeps_its_draws()
    {
        var model = await _api.FitAsync((await _api.UploadAsync()).Name);
        Assert.Equal("TERMINATED", (await _api.PostAsync(model + "/terminate", "{}")).Ok().Text("status"));
        Assert.Equal(4, (await _api.GetAsync(model + "/draws")).Ok().AsObject().Count);
    }

    [Fact]
    public async Task A_long_fit_lets_short_ones_pass_and_stops_when_deleted()
    {
        var (_, triangle) = await _api.UploadAsync();
        var started = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => _api.StartFitAsync(triangle, Caller.Endless))
        );
        await _api.FitAsync(triangle);
        foreach (var slow in started)
        {
            var model = $"tail-model/{slow.Ok().Text("model", "id")}";
            (await _api.StartPredictionAsync(model, triangle)).Refuses(400, "not_fitted");
            (await _api.DeleteAsync(model)).Ok();
            Assert.Contains(
                "deleted",
                (await _api.EndAsync(slow)).Text("task_response", "error"),
                StringComparison.Ordinal
            );
            (await _api.GetAsync(model)).Refuses(404);
        }

        // It could not run if the deleted fits still held the long lane.
        await _api.FitAsync(
            triangle,
            """
            {"autofit_override": {"chains": 1, "adapt_delta": 0.9999, "max_treedepth": 2, "max_max_treedepth": 2,
             "min_ess": 0}}
            """
        );
    }

    [Fact]
    public async Task A_failed_prediction_reports_its_cause_and_stores_nothing()
    {
        var (_, triangle) = await _api.UploadAsync();
        var started = await _api.StartPredictionAsync(
            await _api.FitAsync(triangle, """{"prior_only": true, "priors": {"init_log_ata__loc": 12}}"""),
            triangle
        );
        var task = await _api.EndAsync(started);
        Assert.Equal(("FAILURE", "prediction_overflow"), (task.Text("status"), task.Text("task_response", "code")));
        (await _api.GetAsync($"triangle/{started.Json.Text("predictions")}")).Refuses(404);
    }

    [Fact]
    public async Task No_mutation_of_a_request_gives_a_server_error()
    {
        string[] values =
        [
            "null",
            "true",
            "-1",
            "0",
            "1e308",
            "1e-300",
            "0.5",
            "\"\"",
            "\"x\"",
            "[]",
            "[null]",
            "[1, 2]",
            "{}",
            "{\"a\": []}",
            "\"9999-12-31\"",
            "\"0001-01-01\"",
        ];
        var (_, triangle) = await _api.UploadAsync(Make.Annual(1000, [100, 160, 190], [110, 170], [90]));
        foreach (var (parents, option) in FlatOptions.Flatten(typeof(SquareRequest)))
        {
            foreach (var value in values)
            {
                var body = new JsonObject
                {
                    ["triangle_name"] = triangle,
                    ["model_config"] = JsonNode.Parse(Caller.Few),
                };
                parents.Aggregate<string, JsonNode>(body, (node, parent) => node[parent] ??= new JsonObject())[
                    option.Name
                ] = JsonNode.Parse(value);
                var answer = await _api.PostAsync("square", body);
                Assert.True((int)answer.Status is 200 or 400 or 404, $"{option.Name} = {value}: {answer.Text}");
            }
        }
    }
}
