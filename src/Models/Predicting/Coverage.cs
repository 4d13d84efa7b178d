using Bondy.Models.Data;

namespace Bondy.Models.Predicting;

/// <summary>Checks that a model with factors for some lags only has one for every lag that is asked of it.</summary>
internal static class Coverage
{
    public static void Require(Schedule schedule, IReadOnlyList<Leg> legs, NoticeLog notices)
    {
        foreach (var (index, leg) in legs.Index().Where(leg => double.IsFinite(leg.Item.Outline.LastLag)))
        {
            var moves = schedule.Moves.Where(move =>
                move.Leg == index && move.Early is null && schedule.Paths[move.Path].Origin.Latest.Loss > 0
            );
            var gaps = moves.Where(move => !leg.Outline.Covers(move.Stretch.FromLag, move.Stretch.ToLag)).ToList();
            if (leg.AttachmentLag is { } attachment)
            {
                RequireBody(leg, attachment, gaps, notices);
            }
            else
            {
                RequireReported(leg, gaps, schedule, notices);
            }
        }
    }

    private static void RequireBody(Leg leg, double attachment, List<Move> gaps, NoticeLog notices)
    {
        if (gaps.MinBy(move => move.Stretch.FromLag)?.Stretch is { } gap)
        {
            var lag = LastCovered(leg, gap);
            var fix = lag > 0 ? $"Set attachment_lag to {lag} or less." : "Leave the body model out.";
            throw new InputException("beyond_fitted_lags", $"{Describe(leg, gap)} {fix}", "attachment_lag");
        }

        if (leg.EndLag < attachment - Link.SameLag)
        {
            notices.Add(
                "attached_early",
                $"{leg.Fit.Type.Name}'s factors end at lag {leg.EndLag:0.#}, before attachment_lag, "
                    + "so the tail model takes over there."
            );
        }
    }

    private static void RequireReported(Leg leg, List<Move> gaps, Schedule schedule, NoticeLog notices)
    {
        var reported = gaps.Select(Reported).Where(part => !leg.Outline.Covers(part.FromLag, part.ToLag)).ToList();
        if (reported.Count > 0)
        {
            var gap = reported.MinBy(part => part.FromLag);
            throw new InputException(
                "beyond_fitted_lags",
                $"{Describe(leg, gap)} Set max_dev_lag to {LastCovered(leg, gap)} or less, "
                    + "with no target cell past that, and carry on with a tail model such as GeneralizedBondy.",
                "max_dev_lag"
            );
        }

        foreach (var origin in gaps.Select(move => schedule.Paths[move.Path].Origin))
        {
            notices.Add(
                "pattern_has_gaps",
                "Some lags past the horizon have no factor, and count as 1.",
                origin.CellAt(origin.Latest.Date)
            );
        }

        notices.Add(
            "no_tail",
            $"{leg.Fit.Type.Name} has no tail: ultimates and reserves use only its own factors, "
                + $"which end at lag {leg.Outline.LastLag:0.#}. Attach a tail model to go further."
        );

        Stretch Reported(Move move)
        {
            var path = schedule.Paths[move.Path];
            var lag = Math.Clamp(path.Origin.Period.Lag(path.End), move.Stretch.FromLag, move.Stretch.ToLag);
            return move.Stretch with { ToLag = lag };
        }
    }

    /// <summary>In tenths of a month, rounded down so that the advice never lands inside the gap.</summary>
    private static double LastCovered(Leg leg, Stretch gap)
    {
        var tenths = Math.Floor((10 * gap.FromLag) + Link.SameLag);
        while (leg.Outline.Covers(gap.FromLag, (tenths + 1) / 10))
        {
            tenths++;
        }

        return tenths / 10;
    }

    private static string Describe(Leg leg, Stretch gap) =>
        $"{leg.Fit.Type.Name} has no factor from lag {gap.FromLag:0.#} to {gap.ToLag:0.#}; "
        + $"its factors lie between {leg.Outline.FirstLag:0.#} and {leg.Outline.LastLag:0.#}.";
}
