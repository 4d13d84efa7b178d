using System.Diagnostics;
using System.Threading.RateLimiting;
using Bondy.Reserving.Faults;

namespace Bondy.Reserving.Compute;

/// <summary>
/// A place on the cores. Work that was expected to be short and is not moves to the long lane when it next reports
/// progress.
/// Time spent waiting does not count against the limit.
/// </summary>
internal sealed class Turn : IProgress<double>, IDisposable
{
    private static readonly TimeSpan ShortTime = TimeSpan.FromSeconds(3);

    private readonly Stopwatch _worked = new();
    private readonly Lock _moving = new();
    private readonly CancellationTokenSource _timeLimit;
    private readonly CancellationToken _caller;
    private readonly FairLane _longLane;
    private readonly string _organisation;
    private readonly Limits _limits;
    private RateLimitLease _lease;
    private FairLane _lane;

    public Turn(
        RateLimitLease lease,
        FairLane lane,
        FairLane longLane,
        string organisation,
        Limits limits,
        CancellationToken cancellation
    )
    {
        _lease = lease;
        _lane = lane;
        _longLane = longLane;
        _organisation = organisation;
        _limits = limits;
        _caller = cancellation;
        _timeLimit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Resume();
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

    /// <summary>
    /// Gives up the place while it waits for memory or for other work, since either may be waiting for the place.
    /// </summary>
    public async Task<T> StandAsideAsync<T>(Task<T> awaited)
    {
        if (awaited.IsCompleted)
        {
            return await awaited;
        }

        Pause();
        var result = await awaited;
        try
        {
            _lease = await _lane.EnterAsync(_organisation, _caller);
        }
        catch (OperationCanceledException)
        {
            (result as IDisposable)?.Dispose();
            throw;
        }

        Resume();
        return result;
    }

    public void Report(double value)
    {
        Progress = value;
        lock (_moving)
        {
            if (_lane != _longLane && _worked.Elapsed > ShortTime)
            {
                Pause();

                // Blocking is the point: it pauses the chains.
                var moving = (_lane = _longLane).EnterAsync(_organisation, _timeLimit.Token);
                AwaitsLongLane = !moving.IsCompleted;
                _lease = moving.GetAwaiter().GetResult();
                AwaitsLongLane = false;
                Resume();
            }
        }
    }

    public void Dispose()
    {
        _lease.Dispose();
        _timeLimit.Dispose();
    }

    private void Pause()
    {
        _worked.Stop();
        _timeLimit.CancelAfter(Timeout.Infinite);
        _lease.Dispose();
    }

    private void Resume()
    {
        _timeLimit.CancelAfter(TimeSpan.FromSeconds(Math.Max(0, _limits.TaskSeconds - _worked.Elapsed.TotalSeconds)));
        _worked.Start();
    }
}
