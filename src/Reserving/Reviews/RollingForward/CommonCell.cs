using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.RollingForward;

/// <summary>A loss that both the previous review and today's data have.</summary>
internal sealed record CommonCell(Period Period, DateOnly Date, double Before, double Now)
{
    /// <summary>By origin, and then by date.</summary>
    public static IEnumerable<CommonCell> Of(LossHistory history, PreviousSegment previous)
    {
        var earlier = (previous.TableOf(history)?.Losses ?? []).ToDictionary(origin => origin.Origin);
        foreach (var origin in history.Data.Origins)
        {
            var before = (earlier.GetValueOrDefault(origin.Period.ToString())?.Cells ?? []).ToLookup(cell => cell.Age);
            foreach (var cell in origin.Observations)
            {
                if (before[history.Age(cell.Lag)].FirstOrDefault() is { } same)
                {
                    yield return new CommonCell(origin.Period, cell.Date, same.Loss, cell.Loss);
                }
            }
        }
    }

    public bool Differs(double share) => Math.Abs(Now - Before) > share * Math.Max(Math.Abs(Now), Math.Abs(Before));
}
