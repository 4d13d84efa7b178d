using System.Diagnostics;

namespace Bondy.Tests.Faults;

public class KillTests
{
    [Fact]
    public async Task Twenty_kills_at_random_moments_lose_nothing()
    {
        using var store = new TestStore();
        var (ledger, random) = (new Ledger(), new Random(20));
        for (var kill = 0; kill < 20; kill++)
        {
            using var service = new ServiceProcess(store.Arguments);
            if (kill < 3)
            {
                // These strike while it starts and creates the store.
                await Task.Delay(random.Next(500, 2000));
                continue;
            }

            using var api = await service.ConnectAsync();
            var (work, enough) = (ledger.WorkAsync(api), ledger.Accepted + random.Next(1, 20));
            await Eventually.TrueAsync(() => ledger.Accepted >= enough || work.IsCompleted, "work is accepted");
            await Task.Delay(random.Next(50));
            service.Kill();
            await work;
        }

        using var last = new ServiceProcess(store.Arguments);
        using var again = await last.ConnectAsync();
        using var database = store.Open();
        await ledger.CheckAsync(again, database);
    }

    [Fact]
    public async Task A_service_told_to_stop_answers_its_waiters_and_keeps_its_tasks()
    {
        Files.Require(Files.Program("kill") is not null, "needs the kill program");
        using var store = new TestStore();
        using var first = new ServiceProcess(store.Arguments);
        using var api = await first.ConnectAsync();
        var started = await api.StartFitAsync((await api.UploadAsync()).Name, Caller.Endless);
        var waiting = api.EndAsync(started, 3600);
        await api.AwaitProgressAsync(started);
        using var signal = Process.Start("kill", ["-TERM", $"{first.Id}"]);
        Assert.Equal("PENDING", (await waiting).Text("status"));
        Assert.Equal(0, await first.ExitCodeAsync());
        Assert.DoesNotMatch("warn:|fail:", first.Log);

        using var second = new ServiceProcess(store.Arguments);
        using var again = await second.ConnectAsync();
        var stored = (await again.EndAsync(started, 0)).Number("progress");
        await Eventually.TrueAsync(async () => (await again.EndAsync(started, 0)).Number("progress") != stored, "the fit runs again");
    }
}
