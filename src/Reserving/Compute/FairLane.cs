using System.Collections.Concurrent;
using System.Threading.RateLimiting;

namespace Bondy.Reserving.Compute;

/// <summary>
/// Places that organisations get in turn. Each has a line of its own, and only its head joins the line for a place.
/// </summary>
internal sealed class FairLane(int places) : IDisposable
{
    private readonly ConcurrencyLimiter _places = Line(places);
    private readonly ConcurrentDictionary<string, ConcurrencyLimiter> _heads = new();

    public async Task<RateLimitLease> EnterAsync(string organisation, CancellationToken cancellation)
    {
        using var head = await _heads.GetOrAdd(organisation, _ => Line(1)).AcquireAsync(1, cancellation);
        return await _places.AcquireAsync(1, cancellation);
    }

    public void Dispose()
    {
        _places.Dispose();
        foreach (var line in _heads.Values)
        {
            line.Dispose();
        }
    }

    private static ConcurrencyLimiter Line(int places) =>
        new(new() { PermitLimit = places, QueueLimit = int.MaxValue });
}
