using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Bondy.Reserving.Options;

namespace Bondy.Api;

/// <summary>The request bodies that Swagger UI offers. A test sends each of them.</summary>
internal static class Examples
{
    private const string Name = "sample";

    public static JsonNode Square() =>
        Node(
            new
            {
                cell_values = "mean",
                model_config = new { line_of_business = "CA", seed = 1 },
                triangle_data = Samples.Triangle,
            }
        );

    public static JsonNode Review()
    {
        var ratio = new
        {
            origin = "2019",
            age = 12,
            comment = "One large claim.",
        };
        var book = new { paid = new { exclude = new[] { ratio } } };
        var assumptions = new
        {
            seed = 1,
            line_of_business = "CA",
            discount_rate = 0.03,
            segments = new { book },
        };
        return Node(new { assumptions, triangle_data = Samples.Triangle });
    }

    public static JsonNode Backtest() =>
        Node(
            new
            {
                cut_date = "2021-12-31",
                model_config = new { line_of_business = "CA", seed = 1 },
                triangle_data = Samples.Triangle,
            }
        );

    public static JsonNode Triangle() =>
        Node(
            new
            {
                triangle_name = Name,
                overwrite = true,
                triangle_data = Samples.Triangle,
            }
        );

    public static FileExample Import() =>
        new(
            Encoding.UTF8.GetString(Embedded.Bytes("samples/auto.csv")).ReplaceLineEndings("\n"),
            new JsonObject { ["name"] = Name, ["overwrite"] = true }
        );

    public static Func<JsonNode> Fit(ModelClass modelClass) =>
        () =>
            Node(
                new
                {
                    triangle_name = Name,
                    model_name = $"{Name}_{modelClass}".ToLowerInvariant(),
                    model_type = ModelType.All.First(type => type.ModelClass == modelClass).Name,
                    model_config = new { loss_definition = "paid", seed = 1 },
                    overwrite = true,
                }
            );

    public static Func<JsonNode> Predict(ModelClass modelClass) =>
        () =>
            Node(
                new
                {
                    triangle_name = Name,
                    predict_config = modelClass == ModelClass.Forecast
                        ? new { target_triangle = Name }
                        : (object)new { max_dev_lag = modelClass == ModelClass.Tail ? 120 : 84 },
                    overwrite = true,
                }
            );

    public static JsonNode Bondy() => Node(new { age_to_age = (double[])[3.628, 2.16, 1.642, 1.411] });

    public static JsonNode TrendedBondy() => Node(new { start_age_months = 24, triangle_data = Samples.Triangle });

    public static JsonNode Pattern() =>
        Node(
            new
            {
                curve = "pareto",
                age_to_age = (double[])[1.92, 1.228, 1.098, 1.051, 1.036],
                convert_to = "policy_year",
            }
        );

    public static JsonNode CapeCod() => Node(new { decay = 0.75, triangle_data = Samples.Triangle });

    private static JsonNode Node(object example) =>
        JsonSerializer.SerializeToNode(example, Json.Options) ?? new JsonObject();
}
