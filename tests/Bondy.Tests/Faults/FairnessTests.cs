using Bondy.Api;
using Bondy.Reserving.Compute;
using Microsoft.EntityFrameworkCore;

namespace Bondy.Tests.Faults;

public class FairnessTests
{
    private const string BusyKey = "busy-0123456789abcdef";
    private const string QuietKey = "quiet-0123456789abcdef";

    private static readonly string[] Keys = [$"--Bondy:Keys:busy={BusyKey}", $"--Bondy:Keys:quiet={QuietKey}"];

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task One_organisations_backlog_does_not_go_before_anothers_task(StoreKind kind)
    {
        using var store = new TestStore(kind);
        await using var service = await TestService.StartAsync([.. store.Arguments, .. Keys]);
        using Caller busy = new(service.Address, BusyKey),
            quiet = new(service.Address, QuietKey);
        await Task.WhenAll(busy.UploadAsync(name: "t"), quiet.UploadAsync(name: "t"));
        var backlog = new List<Answer>();
        while (backlog.Count < Processors.LongWorkers + 5)
        {
            backlog.Add(await busy.StartFitAsync("t", Caller.Endless));
        }

        var late = await quiet.StartFitAsync("t", Caller.Endless);

        // Two places come free: one for each organisation.
        foreach (var fit in backlog.Take(2))
        {
            (await busy.DeleteAsync($"tail-model/{fit.Json.Text("model", "id")}")).Ok();
        }

        await Eventually.TrueAsync(() => HasBegunAsync(service, late), "the quiet organisation's task begins");
        Assert.False(await HasBegunAsync(service, backlog[^1]));
    }

    [Fact]
    public async Task The_shared_queue_alternates_and_keeps_each_organisations_order()
    {
        using var store = new TestStore(StoreKind.Postgres);
        using var database = store.Open();
        await database.MigrateAsync();
        await QueueAsync("a1", "a2", "a3", "a4", "a5", "a6");

        // The first three are served. Those who come later get no credit for the rounds that they missed.
        await database.WriteAsync("", db => db.Database.ExecuteSqlRawAsync("DELETE FROM task_queue WHERE id <= 3"));
        await QueueAsync("b1", "b2", "b3", "a7", "c1");

        var order = await database.ReadAsync(db =>
            db.Database.SqlQueryRaw<string>(
                    "SELECT convert_from(body, 'UTF8') FROM task_queue ORDER BY priority DESC, visible, id"
                )
                .ToListAsync()
        );
        Assert.Equal(["a4", "b1", "c1", "a5", "b2", "a6", "b3", "a7"], order.Select(id => id.Trim('"')));

        async Task QueueAsync(params string[] ids)
        {
            foreach (var id in ids)
            {
                var task = new TaskRow
                {
                    Id = id,
                    Organisation = id[..1],
                    Kind = FitHandler.Name,
                    IsLong = false,
                };
                await database.WriteAsync(task.Organisation, db => new TaskStore(database, new()).AddAsync(db, task));
            }
        }
    }

    private static Task<bool> HasBegunAsync(TestService service, Answer started)
    {
        var id = started.Ok().Text("modal_task", "id");
        return service.Get<Database>().ReadAsync(db => db.Tasks.AnyAsync(row => row.Id == id && row.Tries > 0));
    }
}
