using Bondy.Models.Data;

namespace Bondy.Models.Summaries;

/// <summary>Parts the ultimate of an origin that is not over into the losses incurred so far and the rest.</summary>
internal static class UnexpiredPeriods
{
    // Lags within a few days of each other are the same age, whatever the lengths of the months.
    private const double SameAge = 0.1;

    // Premium below this share of its final figure is still being earned, and not just being corrected.
    private const double StillEarning = 0.95;

    public static bool IsUnexpired(this Origin origin) => origin.LatestKnown.Date < origin.Period.End;

    /// <param name="whole">The origin's draws for its whole period.</param>
    public static OriginDraws Split(OriginDraws whole, Origin origin, LossData source, NoticeLog notices)
    {
        if (!origin.IsUnexpired() || !whole.IsProjected)
        {
            return whole;
        }

        var latest = origin.LatestKnown;
        var periods = source.Triangle.Slices[origin.Slice].Cells.ToLookup(cell => cell.Period);
        var share = Share(origin, source);
        var paid = Paid(periods[origin.Period], latest, source) ?? double.NegativeInfinity;
        var incurred = Array.ConvertAll(whole.Ultimate, ultimate => Math.Max(share * ultimate, paid));
        notices.Add(
            "unexpired",
            "For origins whose period is not over, the ultimate and the reserve cover the losses incurred so far. "
                + "Those of the rest of the period are shown apart, as unexpired. "
                + "Projected cells and payments cover the whole period.",
            origin.CellAt(latest.Date)
        );
        return whole with
        {
            Ultimate = incurred,
            Unexpired = [.. whole.Ultimate.Zip(incurred, (ultimate, part) => ultimate - part)],
        };
    }

    /// <summary>How much of the period's losses has been incurred: 1 once it is over.</summary>
    public static double Share(Origin origin, LossData source)
    {
        if (!origin.IsUnexpired())
        {
            return 1;
        }

        var lag = origin.LatestKnown.Lag;
        var periods = source.Triangle.Slices[origin.Slice].Cells.ToLookup(cell => cell.Period);
        return EarnedShare(periods, lag) ?? Math.Max(0, 1 + (lag / origin.Period.LengthInMonths));
    }

    /// <summary>Whether finished origins show their premium still growing at this origin's age.</summary>
    public static bool EarnsPremium(Origin origin, LossData source)
    {
        var periods = source.Triangle.Slices[origin.Slice].Cells.ToLookup(cell => cell.Period);
        return EarnedShare(periods, origin.LatestKnown.Lag) is not null;
    }

    private static double? Paid(IEnumerable<Cell> cells, Observation latest, LossData source)
    {
        var field = LossDefinition.Paid.Field();
        return source.Field == field
            ? latest.Loss
            : cells.FirstOrDefault(cell => cell.EvaluationDate == latest.Date)?.Values[field].Mean;
    }

    /// <summary>The share of their premium that finished origins had earned at this lag, if it was growing.</summary>
    private static double? EarnedShare(ILookup<Period, Cell> periods, double lag)
    {
        var earned = 0.0;
        var final = 0.0;
        foreach (var cells in periods)
        {
            var atLag = cells.FirstOrDefault(cell => Math.Abs(cell.Lag - lag) < SameAge);
            var atEnd = cells.Where(cell => cell.Lag >= 0).MinBy(cell => cell.Lag);
            if (Premium(atLag) is > 0 and var part && Premium(atEnd) is > 0 and var all)
            {
                earned += part;
                final += all;
            }
        }

        return earned < StillEarning * final ? earned / final : null;
    }

    private static double Premium(Cell? cell) => cell?.Values[Cumulation.PremiumField].Mean ?? 0;
}
