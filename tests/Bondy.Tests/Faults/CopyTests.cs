using Bondy.Api;
using Bondy.Reserving.Faults;

namespace Bondy.Tests.Faults;

public class CopyTests
{
    [Fact]
    [Trait(Slow.Trait, Slow.Value)]
    public async Task A_backup_of_a_busy_store_restores_whole()
    {
        using TestStore live = new(),
            restored = new();
        var backup = Path.Combine(live.Folder, "backup");
        var ledger = new Ledger();
        using (var service = new ServiceProcess(live.Arguments))
        {
            using var api = await service.ConnectAsync();
            using CancellationTokenSource before = new(),
                during = new();
            var noted = ledger.WorkAsync(api, before.Token);
            await Eventually.TrueAsync(() => ledger.Accepted > 10, "work is accepted");
            await before.CancelAsync();
            await noted;

            var busy = new Ledger().WorkAsync(api, during.Token);
            (await live.RunAsync("store", "backup", backup)).Ok();
            await during.CancelAsync();
            await busy;
        }

        // The file's header says that it needs no log beside it, so it can be read where nothing can be written.
        Assert.Equal(1, File.ReadAllBytes(Path.Combine(backup, SqliteDatabase.FileName))[18]);
        Assert.Contains(
            "already exists",
            (await live.RunAsync("store", "backup", backup)).Errors,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "already holds data",
            (await live.RunAsync("store", "copy-from", backup)).Errors,
            StringComparison.Ordinal
        );
        (await restored.RunAsync("store", "copy-from", backup)).Ok();
        using var again = new ServiceProcess(restored.Arguments);
        using var caller = await again.ConnectAsync();
        using var database = restored.Open();
        await ledger.CheckAsync(caller, database);
    }

    [Fact]
    public async Task A_missing_store_is_not_backed_up_as_an_empty_one()
    {
        using var store = new TestStore();
        using var database = store.Open();
        await Assert.ThrowsAsync<SetupException>(() =>
            StoreCopy.BackUpAsync(database, Path.Combine(store.Folder, "backup"))
        );
        Assert.Empty(Directory.GetFileSystemEntries(store.Folder));
    }
}
