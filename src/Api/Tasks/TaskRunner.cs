using System.Diagnostics;
using System.Threading.RateLimiting;
using Bondy.Reserving.Compute;

namespace Bondy.Api;

/// <summary>
/// Runs one stored task to its end. Safe to call twice for a task, here or on another node: one result is kept.
/// </summary>
internal sealed partial class TaskRunner(
    Database database,
    Limits limits,
    TaskStore tasks,
    IEnumerable<ITaskHandler> handlers,
    RunningTasks running,
    Processors processors,
    MemoryBudget memory,
    ILogger<TaskRunner> logger
) : IDisposable
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, ITaskHandler> _handlers = handlers.ToDictionary(handler => handler.Kind);

    // Last tries run one at a time, so that a task that kills its node does not use up its neighbours' tries too.
    private readonly ConcurrencyLimiter _lastTries = new(new() { PermitLimit = 1, QueueLimit = int.MaxValue });

    /// <exception cref="OperationCanceledException">
    /// The service is stopping. The task stays pending, for the next start or another node.
    /// </exception>
    /// <param name="trace">The trace of the request that made the task.</param>
    public async Task RunAsync(string id, bool isLong, string? trace, CancellationToken shutdown)
    {
        using var activity = Telemetry
            .Source.StartActivity("task", ActivityKind.Consumer, trace)
            ?.SetTag("bondy.task.id", id);
        var live = running.Add(id);
        var attempt = new TaskTry(database, limits);
        try
        {
            while (!await TryAsync(id, isLong, live, attempt, shutdown))
            {
                do
                {
                    await Task.Delay(RetryInterval, shutdown);
                } while (!await attempt.ExcuseAsync());
            }
        }
        catch (OperationCanceledException)
        {
            await attempt.ExcuseAsync();
            throw;
        }
        finally
        {
            running.Remove(id);
        }
    }

    public void Dispose() => _lastTries.Dispose();

    /// <summary>
    /// False when the store was unreachable or full. What was accepted is tried until it can be stored.
    /// </summary>
    private async Task<bool> TryAsync(
        string id,
        bool isLong,
        RunningTask live,
        TaskTry attempt,
        CancellationToken shutdown
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(shutdown);
        using var turn = live.Turn = await processors.WaitAsync(isLong, stop.Token);
        using var scope = memory.BeginScope(turn, stop.Token);
        var watch = Task.CompletedTask;
        try
        {
            if (await tasks.PendingAsync(id) is { } task)
            {
                watch = WatchAsync(task, attempt, turn, stop);
                using var alone = attempt.IsLast(task) ? await turn.StandAsideAsync(LastTryAsync(stop.Token)) : null;
                await ExecuteAsync(task, attempt, turn, stop.Token);
            }

            return true;
        }
        catch (Exception fault) when (fault is TaskEndedException or OperationCanceledException)
        {
            shutdown.ThrowIfCancellationRequested();
            return true;
        }
        catch (Exception fault) when (Database.IsFault(fault))
        {
            LogRetry(id, fault.GetBaseException().Message);
            return false;
        }
        finally
        {
            await stop.CancelAsync();
            await watch.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<IDisposable?> LastTryAsync(CancellationToken cancellation) =>
        await _lastTries.AcquireAsync(1, cancellation);

    private async Task ExecuteAsync(TaskRow task, TaskTry attempt, Turn turn, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var kind = task.Kind;
        var outcome = "stopped";
        Telemetry.TaskWait.Record(
            Math.Max(0, (DateTime.UtcNow - new DateTime(task.Created)).TotalSeconds),
            [new("kind", kind)]
        );
        Telemetry.TasksRunning.Add(1);
        try
        {
            await attempt.BeginAsync(task, cancellation);
            await _handlers[kind].RunAsync(task, turn, cancellation);
            outcome = "success";
        }
        catch (Exception fault)
            when (fault is not (TaskEndedException or OperationCanceledException) && !Database.IsFault(fault))
        {
            var problem = Problems.Of(fault);
            if (problem.Status == 500)
            {
                LogFailure(fault, task.Id);
            }

            await tasks.FailAsync(task, problem);
            outcome = problem.Code;
        }
        finally
        {
            var seconds = Math.Round(Stopwatch.GetElapsedTime(started).TotalSeconds, 3);
            Telemetry.TasksRunning.Add(-1);
            Telemetry.TaskDuration.Record(seconds, new("kind", kind), new("outcome", outcome));
            Activity.Current?.SetTag("bondy.task.kind", kind).SetTag("bondy.task.outcome", outcome);
            LogEnded(task.Id, kind, task.Organisation, outcome, seconds);
        }
    }

    /// <summary>Stops the work once the store says that the task has ended, whichever node ended it.</summary>
    private async Task WatchAsync(TaskRow task, TaskTry attempt, Turn turn, CancellationTokenSource stop)
    {
        while (!stop.IsCancellationRequested)
        {
            await Task.Delay(WatchInterval, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            try
            {
                if (!stop.IsCancellationRequested && !await tasks.ReportAsync(task, turn.Progress))
                {
                    await stop.CancelAsync();
                }

                if (!stop.IsCancellationRequested)
                {
                    await attempt.ExcuseIfTakenOverAsync();
                }
            }
            catch (Exception fault) when (Database.IsFault(fault))
            {
                // The work goes on; storing its result checks again.
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Task {TaskId}, a {Kind} for {Organisation}: {Outcome} in {Seconds} s")]
    private partial void LogEnded(string taskId, string kind, string organisation, string outcome, double seconds);

    [LoggerMessage(LogLevel.Warning, "Task {TaskId} will be tried again, as the store failed: {Cause}")]
    private partial void LogRetry(string taskId, string cause);

    [LoggerMessage(LogLevel.Error, "Task {TaskId} failed")]
    private partial void LogFailure(Exception fault, string taskId);
}
