namespace Bondy.Tests.Faults;

public class KillTests
{
    [Fact]
    [Trait(Slow.Trait, Slow.Value)]
    public async Task Twenty_kills_at_random_moments_lose_nothing()
    {
        using var store = new TestStore();
        var ledger = new Ledger();
        var random = new Random(20);

        // By chance, one task may be running at several of the kills.
        string[] settings = [.. store.Arguments, "--Bondy:Limits:TaskTries=21"];
        for (var kill = 0; kill < 20; kill++)
        {
            using var service = new ServiceProcess(settings);
            if (kill < 3)
            {
                // These strike while it starts and creates the store.
                await Task.Delay(random.Next(500, 2000));
                continue;
            }

            using var api = await service.ConnectAsync();
            var work = ledger.WorkAsync(api);
            var enough = ledger.Accepted + random.Next(1, 20);
            await Eventually.TrueAsync(() => ledger.Accepted >= enough || work.IsCompleted, "work is accepted");
            await Task.Delay(random.Next(50));
            service.Kill();
            await work;
        }

        using var last = new ServiceProcess(settings);
        using var again = await last.ConnectAsync();
        using var database = store.Open();
        await ledger.CheckAsync(again, database);
    }
}
