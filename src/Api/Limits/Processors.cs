using System.Diagnostics;
using System.Threading.RateLimiting;

namespace Bondy.Api;

/// <summary>Shares the cores between a lane for short work and a lane for long, so that neither waits for the other.</summary>
internal sealed class Processors(Limits limits) : IDisposable
{
    // Each about a second's work.
    private const double LongFit = 5e8, LongPrediction = 3e7;

    private readonly ConcurrencyLimiter _short = Lane(ShortWorkers), _long = Lane(LongWorkers);

    public static int ShortWorkers => Math.Max(2, Environment.ProcessorCount);

    public static int LongWorkers => Math.Max(1, Environment.ProcessorCount / 2);

    public static bool IsLong(FitPlan plan) => plan.Effort > LongFit;

    public static bool IsLong(PredictionPlan plan) => plan.Effort > LongPrediction;

    /// <summary>Waits for a place in the lane. The time limit starts then.</summary>
    public async Task<Turn> WaitAsync(bool isLong, CancellationToken cancellation) =>
        new(await (isLong ? _long : _short).AcquireAsync(1, cancellation), isLong ? null : _long, limits, cancellation);

    public void Dispose()
    {
        _short.Dispose();
        _long.Dispose();
    }

    private static ConcurrencyLimiter Lane(int workers) => new(new() { PermitLimit = workers, QueueLimit = int.MaxValue });
}

/// <summary>A place on the cores. Work that was expected to be short and is not moves to the long lane when it next reports progress.</summary>
internal sealed class Turn : IProgress<double>, IDisposable
{
    private static readonly TimeSpan ShortTime = TimeSpan.FromSeconds(3);

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly Lock _moving = new();
    private readonly CancellationTokenSource _timeLimit;
    private readonly CancellationToken _caller;
    private readonly Limits _limits;
    private RateLimitLease _lease;
    private ConcurrencyLimiter? _longLane;

    public Turn(RateLimitLease lease, ConcurrencyLimiter? longLane, Limits limits, CancellationToken cancellation)
    {
        (_lease, _longLane, _limits, _caller) = (lease, longLane, limits, cancellation);
        _timeLimit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _timeLimit.CancelAfter(TimeSpan.FromSeconds(limits.TaskSeconds));
    }

    public double Progress { get; private set; }

    public bool AwaitsLongLane { get; private set; }

    /// <exception cref="RefusalException">The time limit passed.</exception>
    public T Run<T>(Func<IProgress<double>, CancellationToken, T> work)
    {
        try
        {
            return work(this, _timeLimit.Token);
        }
        catch (OperationCanceledException) when (!_caller.IsCancellationRequested)
        {
            throw _limits.TooSlow();
        }
    }

    public void Report(double value)
    {
        Progress = value;
        lock (_moving)
        {
            if (_longLane is { } lane && Stopwatch.GetElapsedTime(_started) > ShortTime)
            {
                _lease.Dispose();

                // Blocking is the point: it pauses the chains.
                var moving = lane.AcquireAsync(1, _timeLimit.Token).AsTask();
                AwaitsLongLane = !moving.IsCompleted;
                (_lease, _longLane, AwaitsLongLane) = (moving.GetAwaiter().GetResult(), null, false);
            }
        }
    }

    public void Dispose()
    {
        _lease.Dispose();
        _timeLimit.Dispose();
    }
}
