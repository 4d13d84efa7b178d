using Bondy.Reserving.Compute;
using Microsoft.Extensions.Caching.Memory;

namespace Bondy.Reserving.Reviews.Fits;

/// <summary>
/// Recent work, so that a changed judgement redoes only what it touches. A key holds all that its work depends on, so
/// an answer is the same with or without the cache.
/// </summary>
internal sealed class ReviewCache : IDisposable
{
    private const long MostBytes = 128 << 20;

    // What an entry holds beside its draws.
    private const long Overhead = 64 << 10;

    private static readonly TimeSpan Unused = TimeSpan.FromMinutes(30);

    private readonly MemoryCache _cache = new(
        new MemoryCacheOptions { SizeLimit = Math.Min(MostBytes, Limits.Memory / 16), CompactionPercentage = 0.25 }
    );

    public async Task<T> GetAsync<T>(string key, Func<Task<T>> make, Func<T, long> bytes)
        where T : class
    {
        if (_cache.Get(key) is T known)
        {
            return known;
        }

        var made = await make();
        var size = Overhead + (sizeof(char) * key.Length) + bytes(made);
        return _cache.Set(key, made, new MemoryCacheEntryOptions { Size = size, SlidingExpiration = Unused });
    }

    public void Dispose() => _cache.Dispose();
}
