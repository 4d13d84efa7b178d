using System.Threading.RateLimiting;

namespace Bondy.Reserving.Compute;

/// <summary>
/// Makes large requests take turns, so that together they fit in memory. Input and output have a pool each and are
/// always reserved in that order, so no two requests can wait for each other.
/// </summary>
internal sealed class MemoryBudget : IDisposable
{
    private const long Megabyte = 1 << 20;
    private const long Huge = 200 * Megabyte;

    // Everyday requests never wait behind a large one.
    private const long Small = 8 * Megabyte;

    private static readonly int Megabytes = (int)Math.Clamp(Limits.Memory / 3 / Megabyte, 1, 1 << 20);

    private readonly ConcurrencyLimiter _input = Pool();
    private readonly ConcurrencyLimiter _output = Pool();
    private readonly AsyncLocal<Scope?> _scope = new();

    /// <summary>Begins a request or a task. Its input, and what it holds, stay reserved until it is disposed.</summary>
    public IDisposable BeginScope(Turn? turn, CancellationToken cancellation) =>
        _scope.Value = new Scope(turn, cancellation);

    /// <summary>Keeps a reservation until the scope ends, as an answer needs its memory until it is sent.</summary>
    public void Hold(IDisposable? reservation)
    {
        if (_scope.Value is { } scope)
        {
            scope.Held.Add(reservation);
        }
        else
        {
            reservation?.Dispose();
        }
    }

    /// <summary>
    /// Only a scope's first large input is counted: to wait for more while holding some could deadlock.
    /// </summary>
    public async Task ForInputAsync(long bytes)
    {
        if (_scope.Value is { Input: null } scope)
        {
            var reserving = ReserveAsync(_input, bytes, scope.Cancellation);
            scope.Input = await (scope.Turn?.StandAsideAsync(reserving) ?? reserving);
        }
    }

    public Task<IDisposable?> ForDrawsAsync(long numbers, CancellationToken cancellation) =>
        ReserveAsync(_output, numbers * sizeof(double), cancellation);

    public void Dispose()
    {
        _input.Dispose();
        _output.Dispose();
    }

    private static ConcurrencyLimiter Pool() => new(new() { PermitLimit = Megabytes, QueueLimit = int.MaxValue });

    private static async Task<IDisposable?> ReserveAsync(
        ConcurrencyLimiter pool,
        long bytes,
        CancellationToken cancellation
    )
    {
        var lease =
            bytes < Small ? null : await pool.AcquireAsync((int)Math.Min(Megabytes, bytes / Megabyte), cancellation);
        if (bytes > Huge && GC.GetTotalMemory(forceFullCollection: false) > Huge)
        {
            // With memory to spare, the collector would keep the last huge result while the next is made.
            GC.Collect();
        }

        return lease;
    }

    private sealed record Scope(Turn? Turn, CancellationToken Cancellation) : IDisposable
    {
        public IDisposable? Input { get; set; }

        public List<IDisposable?> Held { get; } = [];

        public void Dispose()
        {
            Input?.Dispose();
            Held.ForEach(reservation => reservation?.Dispose());
        }
    }
}
