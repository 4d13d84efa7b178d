using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json;
using Bondy.Reserving.Options;
using Bondy.Tests;

namespace Bondy.Benchmarks;

/// <summary>
/// A freshly started service on loopback, with an empty embedded store unless Bondy__Postgres is set.
/// </summary>
internal sealed class Node : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("bondy-");
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false })
    {
        Timeout = TimeSpan.FromMinutes(10),
    };
    private readonly ServiceProcess _service;

    private Node(bool oneCore) =>
        _service = new ServiceProcess(
            [$"--Bondy:DataDirectory={_folder.FullName}"],
            oneCore ? start => ServiceProcess.Wrap(start, "taskset", "-c", "0") : null
        );

    public Uri Address => _http.BaseAddress ?? throw new InvalidOperationException("The node has not started.");

    public double Megabytes => Of(process => process.WorkingSet64 / 1e6);

    public double PeakMegabytes => Of(process => process.PeakWorkingSet64 / 1e6);

    public double ProcessorMilliseconds => Of(process => process.TotalProcessorTime.TotalMilliseconds);

    public static async Task<Node> StartAsync(bool oneCore = false)
    {
        var node = new Node(oneCore);
        node._http.BaseAddress = new Uri(await node._service.AddressAsync(), "/analytics/");
        await node.BytesAsync("/health");
        return node;
    }

    public static string Text(JsonElement json, params string[] path) =>
        path.Aggregate(json, (parent, name) => parent.GetProperty(name)).ToString();

    /// <exception cref="HttpRequestException">The service refused.</exception>
    public async Task<byte[]> BytesAsync(string path, object? body = null, HttpMethod? method = null)
    {
        using var request = new HttpRequestMessage(method ?? (body is null ? HttpMethod.Get : HttpMethod.Post), path);
        request.Content = body switch
        {
            null => null,
            byte[] file => new ByteArrayContent(file),
            _ => new StringContent(Json.Write(body), Encoding.UTF8, "application/json"),
        };
        using var response = await _http.SendAsync(request);
        var bytes = await response.Content.ReadAsByteArrayAsync();
        if (!response.IsSuccessStatusCode)
        {
            throw new HttpRequestException(Encoding.UTF8.GetString(bytes), null, response.StatusCode);
        }

        return bytes;
    }

    public async Task<JsonElement> JsonAsync(string path, object? body = null) =>
        JsonElement.Parse(await BytesAsync(path, body));

    /// <summary>The triangle's name.</summary>
    public async Task<string> StoreAsync(Triangle triangle) =>
        Text(await JsonAsync("triangle", new { triangle_name = Names.NewId(), triangle_data = triangle }), "name");

    public Task<JsonElement> StartFitAsync(string triangle, object? config = null) =>
        JsonAsync(
            "tail-model",
            new
            {
                triangle_name = triangle,
                model_name = Names.NewId(),
                model_type = "GeneralizedBondy",
                model_config = config ?? new { seed = 1 },
            }
        );

    /// <summary>The path of the fitted model.</summary>
    public async Task<string> FitAsync(string triangle, object? config = null) =>
        "tail-model/" + Text(await FinishAsync(await StartFitAsync(triangle, config)), "model", "id");

    /// <summary>The path of the prediction.</summary>
    public async Task<string> PredictAsync(string model, string triangle) =>
        "triangle/"
        + Text(
            await FinishAsync(
                await JsonAsync(model + "/predict", new { triangle_name = triangle, prediction_name = Names.NewId() })
            ),
            "predictions"
        );

    /// <summary>Fits, predicts and summarises in one request. False when the triangle is refused.</summary>
    public async Task<bool> SquareAsync(Triangle triangle, string? line = null, string? supporting = null)
    {
        try
        {
            await BytesAsync(
                "square",
                new
                {
                    triangle_data = triangle,
                    model_config = new
                    {
                        seed = 1,
                        line_of_business = line,
                        supporting_loss = supporting,
                    },
                    cell_values = "none",
                }
            );
            return true;
        }
        catch (HttpRequestException refusal) when (refusal.StatusCode == HttpStatusCode.BadRequest)
        {
            return false;
        }
    }

    public async Task<JsonElement> FinishAsync(JsonElement started)
    {
        var task = await JsonAsync($"tasks/{Text(started, "modal_task", "id")}?wait=600");
        if (Text(task, "status") != "FINISHED")
        {
            throw new InvalidOperationException(task.ToString());
        }

        return started;
    }

    public void Dispose()
    {
        _http.Dispose();
        _service.Dispose();
        _folder.Delete(recursive: true);
    }

    private double Of(Func<Process, double> figure)
    {
        using var process = Process.GetProcessById(_service.Id);
        return figure(process);
    }
}
