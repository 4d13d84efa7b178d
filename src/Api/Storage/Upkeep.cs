using Bondy.Reserving.Compute;
using Microsoft.EntityFrameworkCore;

namespace Bondy.Api;

/// <summary>Prunes ended tasks and returns freed space, in the background.</summary>
internal sealed partial class Upkeep(Database database, Limits limits, ILogger<Upkeep> logger) : BackgroundService
{
    private const int PrunedAtOnce = 1000;

    private static readonly TimeSpan PruningInterval = TimeSpan.FromHours(1);
    private static readonly TimeSpan SpaceInterval = TimeSpan.FromSeconds(10);

    /// <summary>A model names the task that fitted it, and clients ask for that, so it stays with the model.</summary>
    public async Task PruneAsync(DateTime now, CancellationToken cancellation)
    {
        if (limits.EndedTaskDays is not { } days)
        {
            return;
        }

        var oldestKept = now.AddDays(-days).Ticks;
        for (var pruned = PrunedAtOnce; pruned == PrunedAtOnce; )
        {
            cancellation.ThrowIfCancellationRequested();

            // No organisation has an empty name, so this lock holds up only other nodes' pruning.
            await database.WriteAsync("", async db =>
                pruned = await db
                    .Tasks.Where(task => task.Status != TaskStatuses.Pending && task.Created < oldestKept)
                    .Where(task => !db.Models.Any(model => model.Id == task.ModelId && model.TaskId == task.Id))
                    .OrderBy(task => task.Id)
                    .Take(PrunedAtOnce)
                    .ExecuteDeleteAsync(cancellation)
            );
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(
            RepeatAsync(
                "prune tasks",
                PruningInterval,
                () => PruneAsync(DateTime.UtcNow, stoppingToken),
                stoppingToken
            ),
            RepeatAsync("return space", SpaceInterval, () => database.ReturnSpaceAsync(stoppingToken), stoppingToken)
        );

    private async Task RepeatAsync(string job, TimeSpan interval, Func<Task> work, CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await work();
            }
            catch (Exception fault) when (Database.IsFault(fault) || fault is IOException)
            {
                LogStoreFault(job, fault.GetBaseException().Message);
            }

            await Task.Delay(interval, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The store could not {Job}: {Cause}")]
    private partial void LogStoreFault(string job, string cause);
}
