namespace Bondy.Reserving.Compute;

/// <summary>
/// The one way to run work: check the limits, take a turn on the cores, reserve memory, and run against the time limit.
/// One serves a whole process.
/// </summary>
internal sealed class WorkRunner(Limits limits) : IDisposable
{
    public Limits Limits { get; } = limits;

    public Processors Processors { get; } = new(limits);

    public MemoryBudget Memory { get; } = new();

    public async Task<T> RunAsync<T>(Work<T> work, CancellationToken cancellation)
    {
        Check(work);
        using var turn = await Processors.WaitAsync(work.IsLong, cancellation);
        return await RunInTurnAsync(work, turn, cancellation);
    }

    /// <summary>For a task, which is checked when it is accepted and runs later.</summary>
    public void Check<T>(Work<T> work) => work.Check?.Invoke(Limits);

    /// <summary>For a task, whose turn also covers reading its input and storing its result.</summary>
    public async Task<T> RunInTurnAsync<T>(Work<T> work, Turn turn, CancellationToken cancellation)
    {
        var reservation = await turn.StandAsideAsync(Memory.ForDrawsAsync(work.Numbers, cancellation));
        try
        {
            return turn.Run(work.Run);
        }
        finally
        {
            if (work.KeepsMemory)
            {
                Memory.Hold(reservation);
            }
            else
            {
                reservation?.Dispose();
            }
        }
    }

    public void Dispose()
    {
        Processors.Dispose();
        Memory.Dispose();
    }
}
