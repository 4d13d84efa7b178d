namespace Bondy.Reserving.Compute;

/// <summary>
/// Shares the cores between a lane for short work and a lane for long, so that neither waits for the other.
/// </summary>
internal sealed class Processors(Limits limits) : IDisposable
{
    // Each about a second's work.
    private const double LongFit = 5e8;
    private const double LongPrediction = 3e7;

    private readonly FairLane _short = new(ShortWorkers);
    private readonly FairLane _long = new(LongWorkers);
    private readonly AsyncLocal<string?> _organisation = new();

    public static int ShortWorkers => Math.Max(2, Environment.ProcessorCount);

    public static int LongWorkers => Math.Max(1, Environment.ProcessorCount / 2);

    public static bool IsLong(FitPlan plan) => plan.Effort > LongFit;

    public static bool IsLong(PredictionPlan plan) => plan.Effort > LongPrediction;

    /// <summary>Names whose work the calling method does from here on, so that organisations take turns.</summary>
    public void WorkFor(string? organisation) => _organisation.Value = organisation;

    /// <summary>Waits for a place in the lane. The time limit starts then.</summary>
    public async Task<Turn> WaitAsync(bool isLong, CancellationToken cancellation)
    {
        var lane = isLong ? _long : _short;
        var organisation = _organisation.Value ?? "";
        var lease = await lane.EnterAsync(organisation, cancellation);
        return new(lease, lane, _long, organisation, limits, cancellation);
    }

    public void Dispose()
    {
        _short.Dispose();
        _long.Dispose();
    }
}
