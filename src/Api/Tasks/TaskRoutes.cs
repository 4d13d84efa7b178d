using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Serialization;

namespace Bondy.Api;

internal sealed record TaskOutcome(
    [property: Description("success or error.")] string Status,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Code,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Error
);

internal sealed record TaskState(
    string Id,
    [property: Description("PENDING while queued or running, then FINISHED, FAILURE, TIMEOUT or TERMINATED.")]
        string Status,
    [property: Description("From 0 to 1. It starts again at each refit.")] double Progress,
    [property: Description("Null until the task ends.")] TaskOutcome? TaskResponse
)
{
    public static TaskState Of(TaskRow task)
    {
        var result = task.Status == TaskStatuses.Finished ? "success" : "error";
        var outcome = task.Status == TaskStatuses.Pending ? null : new TaskOutcome(result, task.ErrorCode, task.Error);
        return new(task.Id, task.Status, task.Progress, outcome);
    }
}

internal sealed record TaskQuery
{
    [Description("Hold the answer until the task ends, for at most this many seconds, up to 3,600."), DefaultValue(0.0)]
    public double Wait { get; init; }
}

internal static class TaskRoutes
{
    private const int LongestWaitSeconds = 3600;
    private const int ShortestPauseMs = 10;
    private const int LongestPauseMs = 250;

    public static IServiceCollection AddTasks(this IServiceCollection services) =>
        services
            .AddSingleton<ITaskHandler, FitHandler>()
            .AddSingleton<ITaskHandler, PredictionHandler>()
            .AddSingleton<RunningTasks>()
            .AddSingleton<TaskStore>()
            .AddSingleton<TaskRunner>()
            .AddSingleton<Requeuer>()
            .AddSingleton(provider => provider.GetRequiredService<Database>().CreateTaskQueue(provider))
            .AddHostedService(provider => provider.GetRequiredService<ITaskQueue>());

    public static void MapTasks(this RouteGroupBuilder analytics) =>
        analytics
            .MapGet("tasks/{id}", GetAsync)
            .WithTags("Tasks")
            .WithSummary("The state of a fit or a prediction.")
            .TakesQuery<TaskQuery>();

    private static async Task<TaskState> GetAsync(
        string id,
        HttpContext context,
        Organisation organisation,
        TaskStore store,
        RunningTasks running,
        IHostApplicationLifetime lifetime
    )
    {
        var wait = context.Request.QueryString.HasValue
            ? QueryOptions.Of(context.Request).TakeLast<TaskQuery>().Wait
            : 0;
        if (wait is not (>= 0 and <= LongestWaitSeconds))
        {
            throw InputException.Option("wait", $"must be from 0 to {LongestWaitSeconds} seconds.");
        }

        var started = Stopwatch.GetTimestamp();
        var limit = TimeSpan.FromSeconds(wait);
        while (true)
        {
            var live = running.Find(id);
            var waited = Stopwatch.GetElapsedTime(started);
            var state = TaskState.Of(await store.FindAsync(organisation, id));
            if (state.TaskResponse is not null)
            {
                return state;
            }

            if (waited >= limit || lifetime.ApplicationStopping.IsCancellationRequested)
            {
                return state with { Progress = live?.Turn?.Progress ?? state.Progress };
            }

            // A task here wakes us when it ends. One on another node is looked for often at first, as most are brief.
            var interval = live is null
                ? Math.Clamp(waited.TotalMilliseconds / 4, ShortestPauseMs, LongestPauseMs)
                : LongestPauseMs;
            var pause = TimeSpan.FromMilliseconds(Math.Min(interval, (limit - waited).TotalMilliseconds + 1));
            var waking = live?.Ended.Task.WaitAsync(pause, context.RequestAborted)
                ?? Task.Delay(pause, context.RequestAborted);
            await waking.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            context.RequestAborted.ThrowIfCancellationRequested();
        }
    }
}
