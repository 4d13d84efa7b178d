using Bondy.Reserving.Compute;
using Bondy.Reserving.Faults;
using Microsoft.EntityFrameworkCore;

namespace Bondy.Api;

/// <summary>
/// One node's try at a task. A dying node can record nothing, so a try is counted before the work starts, and taken
/// back if the node lives to see it cut short.
/// </summary>
internal sealed class TaskTry(Database database, Limits limits)
{
    // Long enough for a living node to notice that its task was taken over, and to take back its try.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private TaskRow? _task;
    private string _id = "";

    // False after a failed write, which may or may not have been committed.
    private volatile bool _isCounted;

    public bool IsLast(TaskRow task) => task.Tries > 0 && task.Tries + 1 >= limits.TaskTries;

    /// <exception cref="RefusalException">The task has had all its tries.</exception>
    public async Task BeginAsync(TaskRow task, CancellationToken cancellation)
    {
        _task = task;
        _id = Names.NewId();
        var tries = 0;
        await database.WriteAsync(task.Organisation, async db =>
        {
            await Row(db, task)
                .ExecuteUpdateAsync(set =>
                    set.SetProperty(row => row.Tries, row => row.Tries + 1).SetProperty(row => row.LatestTry, _id)
                );
            tries = await TriesAsync(db, task);
        });
        _isCounted = true;
        if (tries > limits.TaskTries)
        {
            await Task.Delay(Grace, cancellation);
            tries = await database.ReadAsync(db => TriesAsync(db, task));
        }

        if (tries > limits.TaskTries)
        {
            throw new RefusalException(
                500,
                "node_died",
                $"The service died during every try at this task, and the most tries is {limits.TaskTries} "
                    + "(Bondy__Limits__TaskTries). The usual cause is too little memory: ask for fewer draws or a "
                    + "shorter horizon, or give the service more. Its log and exit code say how it died."
            );
        }
    }

    /// <summary>Takes the try back, if it was counted. False when the store failed.</summary>
    public async Task<bool> ExcuseAsync()
    {
        if (_task is not { } task)
        {
            return true;
        }

        var isCounted = _isCounted;
        try
        {
            await database.WriteAsync(task.Organisation, db =>
                Row(db, task)
                    .Where(row => row.Tries > 0 && (isCounted || row.LatestTry == _id))
                    .ExecuteUpdateAsync(set =>
                        set.SetProperty(row => row.Tries, row => row.Tries - 1)
                            .SetProperty(row => row.LatestTry, row => row.LatestTry == _id ? null : row.LatestTry)
                    )
            );
        }
        catch (Exception fault) when (Database.IsFault(fault))
        {
            return false;
        }

        _task = null;
        _isCounted = false;
        return true;
    }

    /// <summary>An outage frees a message while its node works on, and whoever takes it next counts a try too.</summary>
    public async Task ExcuseIfTakenOverAsync()
    {
        if (
            _isCounted
            && _task is { } task
            && await database.ReadAsync(db => Row(db, task).AnyAsync(row => row.LatestTry != _id))
        )
        {
            await ExcuseAsync();
        }
    }

    private static IQueryable<TaskRow> Row(BondyContext db, TaskRow task) =>
        TaskStore.Pending(db).Where(row => row.Id == task.Id);

    private static Task<int> TriesAsync(BondyContext db, TaskRow task) =>
        Row(db, task).Select(row => row.Tries).SingleOrDefaultAsync();
}
