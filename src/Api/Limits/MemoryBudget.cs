using System.Threading.RateLimiting;

namespace Bondy.Api;

/// <summary>
/// Makes large requests take turns, so that together they fit in memory. Input and output have a pool each and are
/// always reserved in that order, so no two requests can wait for each other.
/// </summary>
internal sealed class MemoryBudget : IDisposable
{
    private const long Megabyte = 1 << 20, Huge = 200 * Megabyte;

    // Everyday requests never wait behind a large one.
    private const long Small = 8 * Megabyte;

    private static readonly int Megabytes = (int)Math.Clamp(Limits.Memory / 3 / Megabyte, 1, 1 << 20);

    private readonly ConcurrencyLimiter _input = Pool(), _output = Pool();

    public Task<IDisposable?> ForInputAsync(long bytes, CancellationToken cancellation) => ReserveAsync(_input, bytes, cancellation);

    public Task<IDisposable?> ForDrawsAsync(long numbers, CancellationToken cancellation) => ReserveAsync(_output, numbers * sizeof(double), cancellation);

    public void Dispose()
    {
        _input.Dispose();
        _output.Dispose();
    }

    private static ConcurrencyLimiter Pool() => new(new() { PermitLimit = Megabytes, QueueLimit = int.MaxValue });

    private static async Task<IDisposable?> ReserveAsync(ConcurrencyLimiter pool, long bytes, CancellationToken cancellation)
    {
        var lease = bytes < Small ? null : await pool.AcquireAsync((int)Math.Min(Megabytes, bytes / Megabyte), cancellation);
        if (bytes > Huge && GC.GetTotalMemory(forceFullCollection: false) > Huge)
        {
            // With memory to spare, the collector would keep the last huge result while the next is made.
            GC.Collect();
        }

        return lease;
    }
}
