using Bondy.Api;
using Bondy.Reserving.Faults;

namespace Bondy.Tests.Faults;

public class SecondServiceTests
{
    [Fact]
    public async Task An_embedded_store_takes_one_service_beside_the_commands_and_is_free_after_a_kill()
    {
        using var store = new TestStore(StoreKind.Embedded);
        string[] arguments =
        [
            "--urls=http://127.0.0.1:0",
            "--Logging:Console:LogLevel:Default=None",
            .. store.Arguments,
        ];
        using var first = new ServiceProcess(store.Arguments);
        using var api = await first.ConnectAsync();
        await api.UploadAsync();

        var refusal = await Assert.ThrowsAsync<SetupException>(() => Service.StartAsync(arguments));
        Assert.StartsWith(
            $"Another Bondy service is using the store in {store.Folder}.",
            refusal.Message,
            StringComparison.Ordinal
        );
        Assert.Equal(1, await api.CountAsync("triangle"));
        var key = (await store.RunAsync("keys", "create")).Ok().Trim();
        (await store.RunAsync("store", "backup", Path.Combine(store.Folder, "backup"))).Ok();

        first.Kill();
        await using var next = await Service.StartAsync(arguments);
        using var caller = new Caller(new Uri(next.Urls.First()), key);
        Assert.Equal(1, await caller.CountAsync("triangle"));
        await next.StopAsync();
    }
}
