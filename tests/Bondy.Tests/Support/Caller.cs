using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Bondy.Api;
using Bondy.Reserving.Options;

namespace Bondy.Tests;

internal sealed record Answer(HttpStatusCode Status, byte[] Bytes, HttpResponseMessage Message)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonNode Json => JsonNode.Parse(Bytes) ?? throw new InvalidDataException("The answer is null.");

    public JsonNode Ok()
    {
        Assert.True(Message.IsSuccessStatusCode, $"{Status}: {Text}");
        return Bytes.Length == 0 ? new JsonObject() : Json;
    }

    public void Refuses(int status, params string[] naming)
    {
        Assert.True((int)Status == status, $"{Status}: {Text}");
        Assert.Equal("application/problem+json", Message.Content.Headers.ContentType?.MediaType);
        Assert.All(naming, word =>
            Assert.Contains(word, $"{Json.Text("code")} {Json.Text("detail")}", StringComparison.Ordinal)
        );
    }
}

/// <summary>Talks to a service in plain HTTP, as the Python client does.</summary>
internal sealed class Caller(Uri address, string key = "any") : IDisposable
{
    public const string Few =
        """{"autofit_override": {"samples_per_chain": 10, "max_samples_per_chain": 10}, "seed": 1}""";

    /// <summary>Hours of sampling, for tests that stop it.</summary>
    public const string Endless =
        """{"autofit_override": {"samples_per_chain": 10000, "thin": 1000, "chains": 64, "adapt_delta": 0.99}}""";

    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(address, "/analytics/"),
            DefaultRequestHeaders = { { "Authorization", $"Api-Key {key}" } },
        };

    public static string FreshName() => $"n{Guid.NewGuid():N}";

    public async Task<Answer> SendAsync(
        HttpMethod method,
        string path,
        HttpContent? content = null,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(method, path) { Content = content };
        foreach (var (name, value) in headers)
        {
            request.Headers.Add(name, value);
        }

        var response = await Http.SendAsync(request);
        return new Answer(response.StatusCode, await response.Content.ReadAsByteArrayAsync(), response);
    }

    public Task<Answer> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    public Task<Answer> DeleteAsync(string path) => SendAsync(HttpMethod.Delete, path);

    public Task<Answer> PostAsync(string path, object body) =>
        SendAsync(
            HttpMethod.Post,
            path,
            body switch
            {
                HttpContent content => content,
                byte[] bytes => new ByteArrayContent(bytes),
                _ => new StringContent(body as string ?? Json.Write(body), Encoding.UTF8, "application/json"),
            }
        );

    public async Task<(string Id, string Name)> UploadAsync(Triangle? triangle = null, string? name = null)
    {
        name ??= FreshName();
        return ((
                await PostAsync(
                    "triangle",
                    new
                    {
                        triangle_name = name,
                        triangle_data = triangle ?? Samples.Triangle,
                        overwrite = true,
                    }
                )
            ).Ok().Text("id"), name);
    }

    public Task<Answer> StartFitAsync(
        string triangle,
        string config = Few,
        string? name = null,
        bool overwrite = false,
        string type = "GeneralizedBondy"
    ) =>
        PostAsync(
            ModelRoutes.PathOf(ModelType.Named(type).ModelClass),
            new
            {
                triangle_name = triangle,
                model_name = name ?? FreshName(),
                model_type = type,
                model_config = JsonNode.Parse(config),
                overwrite,
            }
        );

    /// <summary>The path of the fitted model.</summary>
    public async Task<string> FitAsync(
        string triangle,
        string config = Few,
        string? name = null,
        bool overwrite = false,
        string type = "GeneralizedBondy"
    )
    {
        var started = await SucceedAsync(await StartFitAsync(triangle, config, name, overwrite, type));
        return $"{ModelRoutes.PathOf(ModelType.Named(type).ModelClass)}/{started.Text("model", "id")}";
    }

    public Task<Answer> StartPredictionAsync(string model, string triangle, string config = "{}") =>
        PostAsync(
            model + "/predict",
            new
            {
                triangle_name = triangle,
                predict_config = JsonNode.Parse(config),
                overwrite = true,
            }
        );

    /// <summary>The path of the prediction.</summary>
    public async Task<string> PredictAsync(string model, string triangle, string config = "{}") =>
        "triangle/" + (await SucceedAsync(await StartPredictionAsync(model, triangle, config))).Text("predictions");

    public async Task<Triangle> TriangleAsync(string path) =>
        Json.Read<Triangle>((await GetAsync(path)).Ok().At("triangle_data").ToJsonString());

    public async Task<JsonNode> EndAsync(Answer started, int seconds = 120) =>
        (await GetAsync($"tasks/{started.Ok().Text("modal_task", "id")}?wait={seconds}")).Ok();

    public async Task<JsonNode> SucceedAsync(Answer started)
    {
        var task = await EndAsync(started);
        Assert.True(task.Text("status") == "FINISHED", task.ToJsonString());
        return started.Json;
    }

    public Task AwaitProgressAsync(Answer started) =>
        Eventually.TrueAsync(async () => (await EndAsync(started, 0)).Number("progress") > 0, "the task is running");

    public async Task<int> CountAsync(string path) => (int)(await GetAsync(path)).Ok().Number("count");

    public void Dispose() => Http.Dispose();
}

internal static class Connecting
{
    public static async Task<Caller> ConnectAsync(this ServiceProcess service, string key = "any") =>
        new(await service.AddressAsync(), key);
}

internal static class JsonPaths
{
    public static JsonNode At(this JsonNode node, params object[] path) =>
        path.Aggregate(node, (parent, key) =>
            (key is int index ? parent[index] : parent[(string)key])
            ?? throw new KeyNotFoundException($"No {key} in {parent.ToJsonString()}")
        );

    public static string Text(this JsonNode node, params object[] path) => node.At(path).ToString();

    public static double Number(this JsonNode node, params object[] path) => node.At(path).GetValue<double>();
}
