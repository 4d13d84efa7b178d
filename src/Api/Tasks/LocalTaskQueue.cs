using System.Collections.Concurrent;
using System.Diagnostics;
using Bondy.Reserving.Compute;

namespace Bondy.Api;

internal interface ITaskQueue : IHostedService
{
    /// <summary>Sees that a task already in the store gets run.</summary>
    void Enqueue(TaskRow task);
}

/// <summary>
/// The queue of the embedded store. The tasks table is its durable form: whatever is pending at start-up is run again.
/// </summary>
internal sealed class LocalTaskQueue(TaskStore tasks, TaskRunner runner, RunningTasks running, Processors processors)
    : ITaskQueue,
        IDisposable
{
    private readonly CancellationTokenSource _shutdown = new();
    private readonly ConcurrentDictionary<Task, bool> _work = new();

    public void Enqueue(TaskRow task)
    {
        running.Add(task.Id);
        var shutdown = _shutdown.Token;
        var work = Task.Run(() =>
        {
            processors.WorkFor(task.Organisation);
            return runner.RunAsync(task.Id, task.IsLong, Activity.Current?.Id, shutdown);
        });
        _work[work] = true;
        work.ContinueWith(ended => _work.TryRemove(ended, out _), TaskScheduler.Default);
    }

    public async Task StartAsync(CancellationToken cancellationToken) => (await tasks.PendingAsync()).ForEach(Enqueue);

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await _shutdown.CancelAsync();
        await Task.WhenAll(_work.Keys)
            .WaitAsync(cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => _shutdown.Dispose();
}
