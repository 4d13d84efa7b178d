using System.Net;
using Bondy.Api;

namespace Bondy.Tests.Faults;

public class ClusterTests
{
    [Fact]
    public async Task Nodes_that_start_together_act_as_one_service()
    {
        using var store = new TestStore(StoreKind.Postgres);
        using ServiceProcess first = new(store.Arguments),
            second = new(store.Arguments),
            third = new(store.Arguments);
        using Caller a = await first.ConnectAsync(),
            b = await second.ConnectAsync(),
            c = await third.ConnectAsync();
        Caller[] nodes = [a, b, c];

        var creates = await Task.WhenAll(
            Enumerable
                .Range(0, 9)
                .Select(i =>
                    nodes[i % 3].PostAsync("triangle", new { triangle_name = "t", triangle_data = Samples.Triangle })
                )
        );
        var fits = await Task.WhenAll(Enumerable.Range(0, 9).Select(i => nodes[i % 3].StartFitAsync("t", name: "m")));
        Assert.All([creates, fits], answers =>
            Assert.Equal([201, .. Enumerable.Repeat(400, 8)], answers.Select(answer => (int)answer.Status).Order())
        );
        await c.SucceedAsync(fits.Single(fit => fit.Message.IsSuccessStatusCode));

        // Whichever node runs it, the others report its progress and can stop it.
        var stops = 0;
        foreach (var stopper in nodes)
        {
            var endless = await a.StartFitAsync("t", Caller.Endless);
            await Task.WhenAll(nodes.Select(node => node.AwaitProgressAsync(endless)));
            var model = $"tail-model/{endless.Json.Text("model", "id")}";
            (await (stopper == b ? stopper.DeleteAsync(model) : stopper.PostAsync(model + "/terminate", "{}"))).Ok();
            stops++;
            await Eventually.TrueAsync(
                () => (first.Log + second.Log + third.Log).Split(": stopped in").Length > stops,
                "the fit has stopped"
            );
            Assert.Equal("TERMINATED", (await b.EndAsync(endless, 0)).Text("status"));
        }
    }

    [Fact]
    [Trait(Slow.Trait, Slow.Value)]
    public async Task A_killed_nodes_work_is_finished_by_the_other_with_one_result()
    {
        using var store = new TestStore(StoreKind.Postgres);
        using ServiceProcess doomed = new(store.Arguments);
        using var first = await doomed.ConnectAsync();
        var ledger = new Ledger();
        var (_, triangle) = await first.UploadAsync();

        // It is alone when this fit starts, so it is sure to die holding it.
        var held = await first.StartFitAsync(triangle, Caller.Endless);
        await first.AwaitProgressAsync(held);
        using ServiceProcess survivor = new(store.Arguments);
        using var second = await survivor.ConnectAsync();
        var work = ledger.WorkAsync(first);
        await Eventually.TrueAsync(
            () => ledger.Accepted > 20 && survivor.Log.Contains(": success", StringComparison.Ordinal),
            "both nodes work"
        );
        var reached = (await second.EndAsync(held, 0)).Number("progress");
        doomed.Kill();
        await work;

        await Eventually.TrueAsync(
            async () => (await second.EndAsync(held, 0)).Number("progress") < reached,
            "the other node has begun the fit again"
        );
        (await second.DeleteAsync($"tail-model/{held.Json.Text("model", "id")}")).Ok();
        using var database = store.Open();
        await ledger.CheckAsync(second, database, terminated: 1);
    }

    [Fact]
    [Trait(Slow.Trait, Slow.Value)]
    public async Task A_node_outlives_a_crash_of_PostgreSQL()
    {
        using var server = new PostgresServer();
        using var store = new TestStore(server);
        using var service = new ServiceProcess(store.Arguments);
        using var api = await service.ConnectAsync();
        var ledger = new Ledger();
        for (var crash = 0; crash < 2; crash++)
        {
            var work = ledger.WorkAsync(api);
            var enough = ledger.Accepted + 15;
            await Eventually.TrueAsync(() => ledger.Accepted > enough, "work is accepted");
            server.Stop();
            await work;
            Assert.Equal(
                (HttpStatusCode.ServiceUnavailable, HttpStatusCode.OK),
                ((await api.GetAsync("/health")).Status, (await api.GetAsync("/health/live")).Status)
            );
            server.Start();
            (await api.GetAsync("/health")).Ok();
        }

        using var database = store.Open();
        await ledger.CheckAsync(api, database);
    }
}
