using Bondy.Models.Data;

namespace Bondy.Models.Predicting;

/// <summary>Says which origins a prediction leaves out, or treats in a way of its own.</summary>
internal static class PathNotices
{
    // Premium weighting is worth a notice once it moves an origin's reserve by this share.
    private const double NotableWeighting = 0.25;

    /// <param name="early">The steps to period end; null when some were never seen.</param>
    public static void NoteEarlyAges(Origin origin, List<EarlyStep>? early, NoticeLog notices)
    {
        var cell = origin.CellAt(origin.Latest.Date);
        if (early is null)
        {
            notices.Add(
                SeriousNotices.NotProjected,
                "Origins valued before their period's end, at an age that neither the model nor the data reaches, "
                    + "are not projected and are left out of the totals. Use Cape Cod for them.",
                cell
            );
            return;
        }

        if (early is [{ IsYoung: true }, ..])
        {
            notices.Add(
                "young_origin",
                "Bondy's own methods expect origins that are not over at their neighbours' level, on their premium if "
                    + "they have one. Their own losses count by the share that has developed, "
                    + "which follows a smooth curve where no other origin shows their age.",
                cell
            );
            return;
        }

        if (early.Count > 0)
        {
            notices.Add(
                "carried_to_period_end",
                "Origins valued before their period's end are carried there "
                    + "by the ratios and scatter that other origins showed at those ages.",
                cell
            );
        }

        if (early.Exists(step => step.Count == 1))
        {
            notices.Add(
                "early_scatter_unknown",
                "Only one origin shows development at some ages before period end, "
                    + "so those steps have no scatter and the range is too narrow.",
                cell
            );
        }
    }

    public static void NoteOrigins(LossData source, Projection projection, NoticeLog notices)
    {
        foreach (var origin in source.WithoutLoss)
        {
            notices.Add(
                "no_loss",
                $"Origins with no {source.Field} at all are not projected. "
                    + "Use Cape Cod to reserve them from their premium.",
                origin.CellAt(source.Valuation)
            );
        }

        if (projection.Legs.Any(leg => leg.Outline.UsesPremium))
        {
            NotePremiums(source, notices);
        }

        foreach (var (path, start) in projection.Schedule.Paths.Zip(projection.Starts))
        {
            if (path.Projected)
            {
                NoteStart(path.Origin, start, source.HasPremium, notices);
            }
        }

        NoteUnfittedAges(projection, notices);
        if (projection.Schedule.Cells.Count == 0)
        {
            notices.Add(
                "nothing_to_predict",
                "Every origin is already at the horizon, so there are no future cells. Raise max_dev_lag to go further."
            );
        }
    }

    /// <summary>A tail model has a factor for any age, but its curve says little of those before its data.</summary>
    private static void NoteUnfittedAges(Projection projection, NoticeLog notices)
    {
        var tail = projection.Legs[^1];
        var fitted = tail.Fit.Report.Factors.Where(factor => factor.Steps > 0).ToList();
        if (fitted.Count == 0 || double.IsFinite(tail.EndLag))
        {
            return;
        }

        var firstLag = fitted.Min(factor => factor.FromLag);
        var origins = projection
            .Schedule.Moves.Where(move => move.Leg == projection.Legs.Count - 1 && move.Early is null)
            .Where(move => move.Stretch.FromLag < firstLag - tail.Step.ApproximateMonths + Link.SameLag)
            .Where(move =>
                projection.Origins[move.Path].Latest.Loss > 0 || projection.Starts[move.Path].Floor is not null
            )
            .Select(move => projection.Origins[move.Path]);
        foreach (var origin in origins)
        {
            notices.Add(
                SeriousNotices.YoungerThanFit,
                $"The model was fitted from lag {firstLag:0.#} on, but projects younger origins, whose reserves may be "
                    + "far off. Fit those ages too, or project them with a development model and attach this one after it.",
                origin.CellAt(origin.Latest.Date)
            );
        }
    }

    private static void NotePremiums(LossData source, NoticeLog notices)
    {
        source.NotePremium(notices);
        foreach (var origin in source.Origins.Where(origin => !origin.HasOwnPremium))
        {
            notices.Add(
                "median_premium",
                "Origins without a positive earned_premium are predicted with the median premium of the others.",
                origin.CellAt(origin.Latest.Date)
            );
        }
    }

    private static void NoteStart(Origin origin, PathStart start, bool hasPremium, NoticeLog notices)
    {
        var cell = origin.CellAt(origin.Latest.Date);
        if (origin.Latest.Loss <= 0 && start.Floor is null)
        {
            notices.Add(
                "stays_flat",
                "Origins whose latest loss is zero or less stay flat, with no reserve. "
                    + "Use Cape Cod to reserve them from their premium.",
                cell
            );
        }
        else if (
            hasPremium
            && !start.IsYoung
            && start.Offset != 0
            && Math.Abs(start.Offset) > NotableWeighting * origin.LatestKnown.Loss
        )
        {
            notices.Add(
                "premium_weighted",
                "Some origins' loss ratios are far from their neighbours' at the same age, so their reserves follow "
                    + "their premium and differ from the chain ladder's by over a quarter. "
                    + "If the difference is real, lower priors.premium_weight towards 0.",
                cell
            );
        }
    }
}
