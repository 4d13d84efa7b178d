using Bondy.Api;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Options;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.Extensions.DependencyInjection;

namespace Bondy.Tests.Routes;

public class TaskKindTests
{
    [Fact]
    public async Task A_task_with_no_model_runs_or_fails_and_is_reported()
    {
        await using var service = await TestService.StartAsync();
        await service.Get<ITaskQueue>().StopAsync(default);
        var tasks = service.Get<TaskStore>();
        var handler = new RootHandler(service.Get<WorkRunner>(), tasks);
        IEnumerable<ITaskHandler> handlers = [handler];
        using var runner = ActivatorUtilities.CreateInstance<TaskRunner>(service.App.Services, handlers);

        Assert.Equal("FINISHED", (await RunAsync(9)).Ok().Text("status"));
        var failed = (await RunAsync(-1)).Ok();
        Assert.Equal("FAILURE", failed.Text("status"));
        Assert.Equal("invalid_option", failed.Text("task_response", "code"));
        Assert.Contains("must not be negative", failed.Text("task_response", "error"), StringComparison.Ordinal);
        Assert.Equal([3.0], handler.Roots);
        Assert.Equal(0, await service.Get<Database>().ReadAsync(db => db.Blobs.CountAsync()));

        async Task<Answer> RunAsync(double number)
        {
            var task = new TaskRow
            {
                Organisation = Organisation.Default.Name,
                Kind = handler.Kind,
                IsLong = true,
                Order = Json.Write(new RootOrder(number)),
            };
            var input = Blob.Of(task.Id, Roles.Cells, Samples.Triangle);
            await service.Get<Database>().WriteAsync(task.Organisation, [input], db => tasks.AddAsync(db, task));
            Assert.Equal("PENDING", (await service.Caller.GetAsync($"tasks/{task.Id}")).Ok().Text("status"));
            await runner.RunAsync(task.Id, task.IsLong, null, default);
            return await service.Caller.GetAsync($"tasks/{task.Id}");
        }
    }

    /// <summary>The archives are migrated before they are copied into PostgreSQL, so they do not show this.</summary>
    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Tasks_of_format_5_gain_their_kinds_and_keep_their_models(StoreKind kind)
    {
        using var store = new TestStore(kind);
        using var database = store.Open();
        await using var db = database.Open();
        await db.GetService<IMigrator>().MigrateAsync("00000000000005_Format5");
        await db.Database.ExecuteSqlRawAsync(
            """
            INSERT INTO tasks (id, organisation, created, model_id, is_long, status, progress, prediction)
            VALUES ('a', 'o', 1, 'm', false, 'PENDING', 0, NULL), ('b', 'o', 2, 'n', false, 'PENDING', 0, '[1]')
            """
        );

        await database.MigrateAsync();
        var pending = await database.ReadAsync(TaskStore.PendingAsync);
        Assert.Equal(
            ["a fit m ", "b prediction n [1]"],
            pending.Select(task => $"{task.Id} {task.Kind} {task.ModelId} {task.Order}")
        );
    }

    private sealed record RootOrder(double Number);

    /// <summary>Like a review, it starts work that needs a turn of its own.</summary>
    private sealed class RootHandler(WorkRunner runner, TaskStore tasks) : ITaskHandler
    {
        public string Kind => "root";

        public List<double> Roots { get; } = [];

        public async Task RunAsync(TaskRow task, Turn turn, CancellationToken cancellation)
        {
            var work = Work.Of((_, _) => Root(task.OrderAs<RootOrder>().Number)) with { IsLong = true };
            Roots.Add(await turn.StandAsideAsync(runner.RunAsync(work, cancellation)));
            await tasks.FinishAsync(task, [], _ => Task.CompletedTask);
        }

        private static double Root(double number) =>
            number >= 0 ? Math.Sqrt(number) : throw InputException.Option("number", "must not be negative.");
    }
}
