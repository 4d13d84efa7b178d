using System.Text.Json;
using Bondy.Models.Fitting;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Fitting;

/// <summary>Against posteriors computed independently, by importance sampling.</summary>
public class ReferenceTests
{
    public static TheoryData<string> Cases =>
        [.. Directory.GetFiles(Files.Fixture("reference"), "*.json").Select(path => new FileInfo(path).Name).Order()];

    [Theory, MemberData(nameof(Cases))]
    public void The_log_density_matches_with_all_its_constants(string name)
    {
        var (triangle, config, _, expected) = Read(name);
        var density = ((SampledFitPlan)ModelType.GeneralizedBondy.Plan(triangle, config)).CreateDensity();
        Assert.All(expected.GetProperty("log_density").EnumerateArray(), point =>
        {
            var at = Json.Read<double[]>(point.GetProperty("at").GetRawText());
            Assert.Equal(point.GetProperty("value").GetDouble(), density.Evaluate(at, new double[4]), 2e-5);
            Checks.Gradient(density, at);
        });
    }

    [Theory, MemberData(nameof(Cases))]
    public void The_posterior_and_the_predicted_total_match(string name)
    {
        var (triangle, config, predict, expected) = Read(name);
        var fit = ModelType.GeneralizedBondy.Fit(triangle, config with { Seed = 3 });
        Assert.Equal(expected.GetProperty("steps_fitted").GetInt32(), fit.Report.StepsFitted);
        Assert.True(fit.Report.Diagnostics?.Converged);
        Assert.All(expected.GetProperty("parameters").EnumerateObject(), parameter =>
            Compare(parameter.Value, fit.Draws[parameter.Name])
        );

        var cells = fit.Predict(null, predict).Future.Cells.ToList();
        Assert.Equal(expected.GetProperty("predicted_cells").GetInt32(), cells.Count);
        var last = cells
            .GroupBy(cell => cell.Period, (_, origin) => origin.Last().Draws(fit.Report.LossDefinition.Field()))
            .ToList();
        Compare(
            expected.GetProperty("total_at_horizon"),
            [.. Enumerable.Range(0, last[0].Length).Select(draw => last.Sum(origin => origin[draw]))]
        );
    }

    private static void Compare(JsonElement expected, double[] draws)
    {
        double Of(string key) => expected.GetProperty(key).GetDouble();
        Assert.Equal(Of("mean"), draws.Mean(), 0.08 * Of("sd"));
        Assert.Equal(Of("sd"), draws.StandardDeviation(), 0.08 * Of("sd"));
        Assert.All([5, 50, 95], percent =>
            Assert.Equal(Of($"q{percent:00}"), draws.Percentile(percent), 0.18 * Of("sd"))
        );
    }

    private static (Triangle, ModelConfig, PredictConfig, JsonElement) Read(string name)
    {
        var json = JsonElement.Parse(File.ReadAllText(Files.Fixture("reference", name)));
        T Part<T>(string key) => OptionBinder.Bind<T>(json.GetProperty(key));
        return (
            Part<Triangle>("triangle_data"),
            Part<ModelConfig>("model_config"),
            Part<PredictConfig>("predict_config"),
            json.GetProperty("expected")
        );
    }
}
