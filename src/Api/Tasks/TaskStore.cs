using Bondy.Reserving.Compute;
using Bondy.Reserving.Faults;
using Microsoft.EntityFrameworkCore;

namespace Bondy.Api;

internal static class TaskStatuses
{
    public const string Pending = "PENDING";
    public const string Finished = "FINISHED";
    public const string Failure = "FAILURE";
    public const string Timeout = "TIMEOUT";
    public const string Terminated = "TERMINATED";
}

/// <summary>The task was ended by someone else, so its result must not be stored.</summary>
internal sealed class TaskEndedException : Exception;

/// <summary>
/// The record of tasks. A task leaves PENDING once, in the transaction that stores its result, however often it is run.
/// </summary>
internal sealed class TaskStore(Database database, Limits limits)
{
    /// <summary>False when it was not there.</summary>
    public static async Task<bool> RemoveModelAsync(BondyContext db, string id)
    {
        await db.DeleteBlobsAsync(id);
        return await db.Models.Where(row => row.Id == id).ExecuteDeleteAsync() > 0;
    }

    public async Task AddAsync(BondyContext db, TaskRow task)
    {
        var waiting = await Pending(db)
            .GroupBy(row => row.Organisation)
            .Select(rows => new { rows.Key, Count = rows.Count() })
            .ToListAsync();
        if (waiting.Sum(rows => rows.Count) >= limits.QueueLength)
        {
            throw RefusalException.QueueFull(
                $"The queue is full, at {limits.QueueLength:N0} tasks (Bondy__Limits__QueueLength)."
            );
        }

        if (waiting.Exists(rows => rows.Key == task.Organisation && rows.Count >= limits.QueueLengthPerOrganisation))
        {
            throw RefusalException.QueueFull(
                $"Your organisation has its full share of {limits.QueueLengthPerOrganisation:N0} tasks waiting "
                    + "(Bondy__Limits__QueueLengthPerOrganisation)."
            );
        }

        db.Tasks.Add(task);
        await database.QueueAsync(db, task);
    }

    public async Task<TaskRow> FindAsync(Organisation organisation, string id) =>
        await database.ReadAsync(db =>
            db.Tasks.SingleOrDefaultAsync(row => row.Id == id && row.Organisation == organisation.Name)
        )
        ?? throw RefusalException.NotFound(
            "task with id",
            id,
            "Use the modal_task id that a fit or prediction returned."
        );

    public Task<List<TaskRow>> PendingAsync() => database.ReadAsync(PendingAsync);

    public Task<TaskRow?> PendingAsync(string id) =>
        database.ReadAsync(db => Pending(db).SingleOrDefaultAsync(row => row.Id == id));

    /// <exception cref="TaskEndedException">Nothing was stored.</exception>
    public Task FinishAsync(TaskRow task, IReadOnlyList<Blob> blobs, Func<BondyContext, Task> store) =>
        database.WriteAsync(task.Organisation, blobs, async db =>
        {
            if (!await MarkFinishedAsync(db, task))
            {
                throw new TaskEndedException();
            }

            await store(db);
            await db.DeleteBlobsAsync(task.Id);
        });

    public Task FailAsync(TaskRow task, Problem problem) => database.WriteAsync(task.Organisation, async db =>
        {
            if (await Pending(db).AnyAsync(row => row.Id == task.Id))
            {
                // The message may quote a user's text, and PostgreSQL cannot hold a NUL.
                await EndAsync(
                    db,
                    task,
                    problem.Code == "time_limit" ? TaskStatuses.Timeout : TaskStatuses.Failure,
                    problem.Code,
                    problem.Detail.Replace("\0", "\\0", StringComparison.Ordinal)
                );
            }
        });

    /// <summary>False when the task has ended.</summary>
    public Task<bool> ReportAsync(TaskRow task, double progress) => database.ReportProgressAsync(task.Id, progress);

    /// <summary>Terminates a model's unfinished tasks; their runners notice and stop. Call inside a write.</summary>
    public static async Task StopAsync(BondyContext db, string modelId, string why, string? evenIfEnded = null)
    {
        var stopped = await db
            .Tasks.Where(row => row.ModelId == modelId && (row.Status == TaskStatuses.Pending || row.Id == evenIfEnded))
            .ToListAsync();
        foreach (var task in stopped)
        {
            await EndAsync(db, task, TaskStatuses.Terminated, "terminated", why);
        }
    }

    /// <summary>
    /// Ends the earlier predictions that would overwrite this triangle. They succeed, just as if they had finished
    /// first and been replaced. Call inside a write.
    /// </summary>
    public static async Task SupersedeAsync(BondyContext db, TriangleRow triangle, long accepted)
    {
        var earlier = await PendingPredictions(db, triangle.Organisation, triangle.Name)
            .Where(row => row.Created < accepted)
            .ToListAsync();
        foreach (var task in earlier)
        {
            if (task.OrderAs<PredictionOrder>().Overwrite)
            {
                await MarkFinishedAsync(db, task);
                await db.DeleteBlobsAsync(task.Id);
            }
        }
    }

    public static IQueryable<TaskRow> Pending(BondyContext db) =>
        db.Tasks.Where(row => row.Status == TaskStatuses.Pending);

    public static IQueryable<TaskRow> PendingPredictions(BondyContext db, string organisation, string name) =>
        Pending(db).Where(row => row.Organisation == organisation && row.PredictionName == name);

    /// <summary>In the order in which they were accepted.</summary>
    public static Task<List<TaskRow>> PendingAsync(BondyContext db) =>
        Pending(db).OrderBy(row => row.Created).ToListAsync();

    /// <summary>False when it had already ended.</summary>
    private static async Task<bool> MarkFinishedAsync(BondyContext db, TaskRow task)
    {
        var marked = await Pending(db)
            .Where(row => row.Id == task.Id)
            .ExecuteUpdateAsync(set =>
                set.SetProperty(row => row.Status, TaskStatuses.Finished).SetProperty(row => row.Progress, 1)
            );
        return marked > 0;
    }

    private static async Task EndAsync(BondyContext db, TaskRow task, string status, string code, string error)
    {
        await db
            .Tasks.Where(row => row.Id == task.Id)
            .ExecuteUpdateAsync(set =>
                set.SetProperty(row => row.Status, status)
                    .SetProperty(row => row.ErrorCode, code)
                    .SetProperty(row => row.Error, error)
            );
        await db.DeleteBlobsAsync(task.Id);

        // An overwrite that fails leaves the old model alone in place.
        if (task.ModelId is { } modelId && await db.Models.AnyAsync(row => row.Id == modelId && !row.Listed))
        {
            await RemoveModelAsync(db, modelId);
        }
    }
}
