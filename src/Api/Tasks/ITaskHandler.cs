using Bondy.Reserving.Compute;

namespace Bondy.Api;

/// <summary>
/// Carries out one kind of task. A new kind is one such class, and one line in <see cref="TaskRoutes.AddTasks"/>.
/// </summary>
internal interface ITaskHandler
{
    /// <summary>It is stored with each task, so it never changes.</summary>
    string Kind { get; }

    /// <summary>
    /// Does the work, and stores its result by <see cref="TaskStore.FinishAsync"/>. An exception fails the task. It may
    /// be called again for a task that it did not finish.
    /// </summary>
    /// <param name="turn">
    /// The task's place on the cores. Work that takes turns of its own, as a review does, is awaited through
    /// <see cref="Turn.StandAsideAsync"/>.
    /// </param>
    Task RunAsync(TaskRow task, Turn turn, CancellationToken cancellation);
}
