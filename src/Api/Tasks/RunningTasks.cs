using System.Collections.Concurrent;
using Bondy.Reserving.Compute;

namespace Bondy.Api;

/// <summary>The tasks in this process's hands, for live progress and for waking those who wait.</summary>
internal sealed class RunningTasks
{
    private readonly ConcurrentDictionary<string, RunningTask> _tasks = new();

    public RunningTask? Find(string id) => _tasks.GetValueOrDefault(id);

    public RunningTask Add(string id) => _tasks.GetOrAdd(id, _ => new RunningTask());

    public void Remove(string id)
    {
        if (_tasks.TryRemove(id, out var task))
        {
            task.Ended.TrySetResult();
        }
    }
}

internal sealed class RunningTask
{
    public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Null while it waits for the cores.</summary>
    public Turn? Turn { get; set; }
}
