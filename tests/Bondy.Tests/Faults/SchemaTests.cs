using Bondy.Api;
using Microsoft.EntityFrameworkCore;

namespace Bondy.Tests.Faults;

public class SchemaTests
{
    [Fact]
    public async Task Deployments_in_one_database_keep_their_own_tasks()
    {
        using var store = new TestStore(StoreKind.Postgres);
        using var database = store.Open();
        await ExecuteAsync(database, "CREATE SCHEMA motor");
        await using var motor = await TestService.StartAsync(InSchema(store, "motor"));
        await using var other = await TestService.StartAsync(store.Arguments);
        await motor.Get<ITaskQueue>().StopAsync(default);
        await motor.Caller.UploadAsync(name: "t");
        await other.Caller.UploadAsync(name: "t");

        // In a shared queue, the other's workers would have to take the earlier message to reach their own.
        var waiting = await motor.Caller.StartFitAsync("t");
        await other.Caller.FitAsync("t");
        Assert.Equal(1, await CountAsync(database, """SELECT count(*)::int AS "Value" FROM motor.task_queue"""));

        await using var worker = await TestService.StartAsync(InSchema(store, "motor"));
        await motor.Caller.SucceedAsync(waiting);
    }

    [Fact]
    [Trait(Slow.Trait, Slow.Value)]
    public async Task An_upgrade_queues_each_pending_task_once_in_the_deployments_schema()
    {
        using var store = new TestStore(StoreKind.Postgres);
        using var database = store.Open();
        await ExecuteAsync(database, "CREATE SCHEMA motor");
        Answer[] fits;
        await using (var earlier = await TestService.StartAsync(InSchema(store, "motor")))
        {
            await earlier.Get<ITaskQueue>().StopAsync(default);
            await earlier.Caller.UploadAsync(name: "t");
            fits = [await earlier.Caller.StartFitAsync("t"), await earlier.Caller.StartFitAsync("t")];
            Assert.Empty(await earlier.Get<Database>().ReadAsync(PostgresQueue.WithoutMessageAsync));
        }

        // As an earlier release left it: the queue is in public, and another deployment has taken a message.
        await ExecuteAsync(database, "ALTER TABLE motor.task_queue SET SCHEMA public");
        await ExecuteAsync(database, "DELETE FROM task_queue WHERE id = (SELECT min(id) FROM task_queue)");

        await using var upgraded = await TestService.StartAsync(InSchema(store, "motor"));
        await Task.WhenAll(fits.Select(upgraded.Caller.SucceedAsync));

        // One message for each task, and the one that the warm-up rolls back.
        Assert.Equal(
            fits.Length + 1,
            await CountAsync(database, """SELECT last_value::int AS "Value" FROM motor.task_queue_id_seq""")
        );
    }

    private static string InSchema(TestStore store, string schema) => $"{store.Arguments[^1]};Search Path={schema}";

    private static Task<int> ExecuteAsync(Database database, string sql) =>
        database.ReadAsync(db => db.Database.ExecuteSqlRawAsync(sql));

    private static Task<int> CountAsync(Database database, string sql) =>
        database.ReadAsync(db => db.Database.SqlQueryRaw<int>(sql).SingleAsync());
}
