using System.IO.Pipelines;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Bondy.Api;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Options;

namespace Bondy.Tests.Routes;

public class LimitTests
{
    private static readonly string[] Keys = ["a-0123456789abcdef", "b-0123456789abcdef", "c-0123456789abcdef"];
    private static readonly string[] ThreeOrganisations = [.. Keys.Select(key => $"--Bondy:Keys:{key[0]}={key}")];

    [Theory]
    [InlineData("BodyBytes=1000")]
    [InlineData("Cells=54")]
    [InlineData("Draws=100000")]
    [InlineData("HorizonMonths=60")]
    public async Task A_size_past_its_limit_is_refused_by_the_settings_name(string limit)
    {
        await using var service = await TestService.StartAsync($"--Bondy:Limits:{limit}");
        (await service.Caller.PostAsync("square", new { triangle_data = Samples.Triangle })).Refuses(
            400,
            "too_large",
            $"Bondy__Limits__{limit.Split('=')[0]}"
        );
    }

    [Fact]
    public async Task Work_past_the_time_limit_is_stopped()
    {
        await using var service = await TestService.StartAsync("--Bondy:Limits:TaskSeconds=0.2");
        var api = service.Caller;
        var (_, triangle) = await service.Caller.UploadAsync();
        var task = await api.EndAsync(await api.StartFitAsync(triangle, Caller.Endless));
        Assert.Equal(("TIMEOUT", "time_limit"), (task.Text("status"), task.Text("task_response", "code")));
        (await api.PostAsync("square", Endless())).Refuses(400, "time_limit");
    }

    [Fact]
    public async Task An_organisation_fills_its_share_of_the_queue_and_no_more()
    {
        await using var service = await TestService.StartAsync([
            .. ThreeOrganisations,
            "--Bondy:Limits:QueueLength=3",
            "--Bondy:Limits:QueueLengthPerOrganisation=2",
        ]);
        using Caller first = new(service.Address, Keys[0]),
            second = new(service.Address, Keys[1]);
        await Task.WhenAll(first.UploadAsync(name: "t"), second.UploadAsync(name: "t"));
        var answers = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => first.StartFitAsync("t", Caller.Endless)));
        var refused = Assert.Single(answers, answer => !answer.Message.IsSuccessStatusCode);
        refused.Refuses(429, "QueueLengthPerOrganisation");
        Assert.NotNull(refused.Message.Headers.RetryAfter);
        Assert.Equal(2, await first.CountAsync("tail-model"));

        var last = (await second.StartFitAsync("t", Caller.Endless)).Ok();
        (await second.StartFitAsync("t")).Refuses(429, "Bondy__Limits__QueueLength)");
        (await second.PostAsync($"tail-model/{last.Text("model", "id")}/terminate", "{}")).Ok();
        await second.FitAsync("t");
    }

    [Fact]
    public async Task A_request_holds_its_organisations_share_until_it_is_cancelled()
    {
        await using var service = await TestService.StartAsync([
            .. ThreeOrganisations,
            "--Bondy:Limits:RequestsPerOrganisation=1",
        ]);
        using Caller first = new(service.Address, Keys[0]),
            second = new(service.Address, Keys[1]);
        using var cancel = new CancellationTokenSource();
        var slow = Task.CompletedTask;
        await Eventually.TrueAsync(
            async () =>
            {
                // The probe can take the place first, and have the slow request refused instead.
                slow = slow.IsCompleted
                    ? first.Http.PostAsync("square", new StringContent(Endless()), cancel.Token)
                    : slow;
                await Task.Delay(100);
                return (await first.PostAsync("square", "{}")).Status == HttpStatusCode.TooManyRequests;
            },
            "the share is taken"
        );
        (await first.GetAsync("triangle")).Ok();
        await second.UploadAsync();

        // The place is given back only when the sampler has stopped.
        await cancel.CancelAsync();
        await Eventually.TrueAsync(
            async () => (await first.PostAsync("square", "{}")).Status == HttpStatusCode.BadRequest,
            "the share is free"
        );
    }

    [Fact]
    public async Task Fits_that_turn_out_long_make_way_for_short_ones()
    {
        await using var service = await TestService.StartAsync();
        var api = service.Caller;
        var (_, triangle) = await service.Caller.UploadAsync();

        // The first run is brief; the refits that follow would take hours.
        const string Deceptive = """
            {"autofit_override": {"samples_per_chain": 10, "thin": 1000, "min_ess": 1000000,
             "max_samples_per_chain": 100000}}
            """;
        Assert.False(
            Processors.IsLong(ModelType.GeneralizedBondy.Plan(Samples.Triangle, Make.Options<ModelConfig>(Deceptive)))
        );
        var slow = await Task.WhenAll(
            Enumerable.Range(0, SharedTaskQueue.Slots).Select(_ => api.StartFitAsync(triangle, Deceptive))
        );
        await api.FitAsync(triangle);
        Assert.Equal("PENDING", (await api.EndAsync(slow[^1], 0)).Text("status"));
    }

    [Fact]
    [Trait(Slow.Trait, Slow.Value)]
    public async Task Under_a_memory_cap_large_requests_take_turns_or_are_refused()
    {
        using var store = new TestStore();
        using var service = new ServiceProcess(store.Arguments, start =>
            start.Environment["DOTNET_GCHeapHardLimit"] = "0x10000000"
        );
        using var api = await service.ConnectAsync();
        var (_, triangle) = await api.UploadAsync();
        var model = await api.FitAsync(triangle, "{}");
        (await api.PostAsync("triangle/import?name=big", new byte[20 << 20])).Refuses(400, "Bondy__Limits__BodyBytes");
        (await api.StartPredictionAsync(model, triangle, """{"max_dev_lag": 2400}""")).Refuses(
            400,
            "Bondy__Limits__Draws"
        );

        // Each is near its limit, and together they are twice the cap.
        var rows = Encoding.UTF8.GetBytes(
            "insurer,accident_year,valuation_year,paid_loss\n"
                + string.Concat(Enumerable.Range(0, 120_000).Select(i => $"{i / 10},2000,{2000 + (i % 10)},{i}\n"))
        );
        var work = Enumerable
            .Range(0, 5)
            .SelectMany(i =>
                new Task[] { api.PredictAsync(model, triangle, """{"max_dev_lag": 960}"""), ImportAsync(i) }
            );
        await Task.WhenAll(work);

        // So do fits that name a large stored triangle.
        await api.PredictAsync(model, triangle, """{"max_dev_lag": 960}""");
        var name = (await api.GetAsync($"triangle?offset={await api.CountAsync("triangle") - 1}"))
            .Ok()
            .Text("results", 0, "name");
        await Task.WhenAll(
            Enumerable.Range(0, 6).Select(_ => api.FitAsync(name, "{}", type: "TraditionalChainLadder"))
        );

        async Task ImportAsync(int i) => (await api.PostAsync($"triangle/import?name=book{i}", rows)).Ok();
    }

    [Fact]
    public async Task Stalled_uploads_hold_up_no_other()
    {
        using var store = new TestStore();
        using var service = new ServiceProcess(store.Arguments, start =>
            start.Environment["DOTNET_GCHeapHardLimit"] = "0x10000000"
        );
        using var api = await service.ConnectAsync();
        Pipe[] bodies = [new(), new(), new()];
        var stalled = Array.ConvertAll(bodies, body =>
            api.PostAsync("square", new StreamContent(body.Reader.AsStream()))
        );
        await Task.WhenAll(bodies.Select(body => body.Writer.WriteAsync(new byte[1 << 20]).AsTask()));
        (
            await api.PostAsync(
                "triangle",
                new string(' ', 2 << 20) + Json.Write(new { triangle_name = "t", triangle_data = Samples.Triangle })
            )
        ).Ok();

        await Task.WhenAll(bodies.Select(body => body.Writer.CompleteAsync().AsTask()));
        Assert.All(await Task.WhenAll(stalled), answer => answer.Refuses(400));
    }

    [Fact]
    public async Task Waiting_for_memory_gives_up_the_lane_and_stops_the_clock()
    {
        using var processors = new Processors(new Limits { TaskSeconds = 2 });
        var turns = await Task.WhenAll(
            Enumerable.Range(0, Processors.LongWorkers).Select(_ => processors.WaitAsync(isLong: true, default))
        );
        var memory = new TaskCompletionSource<IDisposable?>();
        var waiting = turns[0].StandAsideAsync(memory.Task);
        using (await processors.WaitAsync(isLong: true, default).WaitAsync(TimeSpan.FromMinutes(1)))
        {
            await Task.Delay(2100);
            memory.SetResult(null);
        }

        await waiting;
        Assert.False(turns[0].Run((_, stop) => stop.IsCancellationRequested));
        Array.ForEach(turns, turn => turn.Dispose());
    }

    private static string Endless() =>
        Json.Write(
            new
            {
                triangle_data = Samples.Triangle,
                model_config = JsonNode.Parse(Caller.Endless),
                cell_values = "none",
            }
        );
}
