using MathNet.Numerics.Statistics;

namespace Bondy.Models.Data;

/// <summary>
/// How much of each origin of a slice is earned, and its whole period's premium. For an origin that is not over, files
/// give either the premium earned so far or the whole period's.
/// </summary>
internal sealed class Earning(IEnumerable<Cell> cells, Metadata slice)
{
    public const string PremiumForWholePeriod = "premium_for_whole_period";

    // Lags within a few days of each other are the same age, whatever the lengths of the months.
    private const double SameAge = 0.1;

    // Premium below this share of its final figure is still being earned, and not just being corrected.
    private const double StillEarning = 0.95;

    // The fewest whose median is proof against one odd year.
    private const int GrowthSteps = 3;

    private readonly ILookup<Period, Cell> _periods = cells.ToLookup(cell => cell.Period);

    /// <param name="origins">In order of period.</param>
    public List<Origin> Apply(IEnumerable<Origin> origins, NoticeLog notices)
    {
        var done = new List<Origin>();
        foreach (var origin in origins)
        {
            var exposure = Exposure.Of(origin.Period, slice);
            var isOver = origin.Observations.Count == 0 || origin.LatestKnown.Lag >= exposure.EndLag;
            var whole = origin with
            {
                WholePremium = origin.StatedPremium.Mean,
                EarnedPremium = origin.StatedPremium.Mean,
            };
            done.Add(isOver ? whole : Unexpired(whole, exposure, done, notices));
        }

        return done;
    }

    private static double Premium(Cell? cell) => cell?.Values[Cumulation.PremiumField].Mean ?? 0;

    /// <summary>The premium of the origin before, carried on at its recent growth.</summary>
    private static double? UsualPremium(Origin origin, List<Origin> earlier)
    {
        var premiums = earlier
            .Where(other => other.Period.End < origin.Period.Start)
            .Select(other => other.WholePremium ?? 0)
            .Where(premium => premium > 0)
            .TakeLast(GrowthSteps + 1)
            .ToList();
        var growth =
            premiums.Count > GrowthSteps ? premiums.Skip(1).Zip(premiums, (next, last) => next / last).Median() : 1;
        return premiums.Count > 0 ? premiums[^1] * growth : null;
    }

    private Origin Unexpired(Origin origin, Exposure exposure, List<Origin> earlier, NoticeLog notices)
    {
        var latest = origin.LatestKnown;
        var seen = ShareSeen(latest.Lag, exposure);

        // An underwriting year's premium that is complete at its period end is written, and not earned.
        var isEarned = exposure.IsPolicy ? ShareSeen(0, exposure) is not null : seen is not null;
        var share = (isEarned ? seen : null) ?? exposure.EarnedAt(latest.Lag);
        origin = origin with { EarnedShare = share };
        if (origin.StatedPremium.Mean is not (> 0 and var stated) || share <= 0)
        {
            return origin;
        }

        if (isEarned || (seen is null && !(stated > Math.Sqrt(share) * UsualPremium(origin, earlier))))
        {
            return origin with { WholePremium = stated / share };
        }

        var reading = seen is null
            ? "is near the size of the one before. It is taken to be the whole period's"
            : "grows as written premium does. It is taken to be written, and carried to the whole period's";
        notices.Add(
            PremiumForWholePeriod,
            $"Origin {origin.Period} is not over, but its premium {reading}, of which {100 * share:0}% is earned.",
            origin.CellAt(latest.Date)
        );
        var whole = stated / (seen ?? 1);
        return origin with { WholePremium = whole, EarnedPremium = share * whole };
    }

    /// <summary>The share of their premium that finished origins had at this lag, if it was growing.</summary>
    private double? ShareSeen(double lag, Exposure exposure)
    {
        var earned = 0.0;
        var final = 0.0;
        foreach (var history in _periods)
        {
            var atLag = history.FirstOrDefault(cell => Math.Abs(cell.Lag - lag) < SameAge);
            var atEnd = history
                .Where(cell => cell.Lag >= exposure.EndLag && !cell.Values.Any(field => field.Value.HasDraws))
                .MinBy(cell => cell.Lag);
            if (Premium(atLag) is > 0 and var part && Premium(atEnd) is > 0 and var all)
            {
                earned += part;
                final += all;
            }
        }

        return earned < StillEarning * final ? earned / final : null;
    }
}
