using System.Text.Json;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Faults;
using Bondy.Reserving.Options;
using Bondy.Reserving.Squares;

namespace Bondy.Api;

/// <summary>
/// Squares a tiny triangle and calls the stores, so that the first real fit does not wait for the compiler.
/// A call that fails in an unexpected way stops the start, so these cannot drift from the stores unnoticed.
/// </summary>
internal sealed partial class WarmUp(
    Database database,
    TriangleStore triangles,
    ModelStore models,
    TaskStore tasks,
    Limits limits,
    ILogger<WarmUp> logger
) : IHostedService
{
    private const string Fit = """
        {"triangle_name": "a", "model_name": "a", "model_type": "GeneralizedBondy", "model_config": {"seed": 1}}
        """;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        var computing = Task.Run(() => Json.Write(SquareResponse.Of(JitWarmUp.Run())), cancellationToken);

        // No organisation has an empty name, so these find nothing, and no write changes anything.
        var nobody = new Organisation("");
        var task = new TaskRow
        {
            Organisation = nobody.Name,
            Kind = FitHandler.Name,
            ModelId = "",
            IsLong = false,
        };
        var request = OptionBinder.Bind<FitRequest>(JsonElement.Parse(Fit));
        Task[] calls =
        [
            models.AcceptAsync(nobody, ModelClass.Tail, request, "{}"),
            triangles.InputAsync("", Roles.Cells),
            models.OfTaskAsync(task),
            tasks.FindAsync(nobody, ""),
            tasks.PendingAsync(""),
            new TaskTry(database, limits).BeginAsync(task, cancellationToken),
            tasks.FinishAsync(task, [], _ => Task.CompletedTask),
            database.WriteAsync(nobody.Name, db => AddAndRollBackAsync(db, task)),
        ];
        return Task.WhenAll([computing, .. calls.Select(ExpectingNothingAsync)]);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private async Task AddAndRollBackAsync(BondyContext db, TaskRow task)
    {
        var model = new ModelRow
        {
            Organisation = task.Organisation,
            Name = "",
            Class = "",
            Type = "",
            Config = "",
            Seed = 0,
            TriangleId = "",
            TriangleName = "",
            TaskId = task.Id,
        };
        await models.AddAsync(db, model, task, overwrite: false);
        await db.SaveChangesAsync();
        throw new TaskEndedException();
    }

    private async Task ExpectingNothingAsync(Task call)
    {
        try
        {
            await call;
        }
        catch (Exception fault) when (fault is RefusalException or TaskEndedException)
        {
            // Nothing was found, or the write was rolled back.
        }
        catch (Exception fault) when (Database.IsFault(fault))
        {
            // A store with a full disk must still start, so that something can be deleted.
            LogStoreFault(fault.GetBaseException().Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The store failed while the service warmed up: {Cause}")]
    private partial void LogStoreFault(string cause);
}
