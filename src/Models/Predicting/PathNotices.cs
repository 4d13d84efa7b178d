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
                "Origins valued before their period's end, at an age that no other origin shows developing, "
                    + "are not projected and are left out of the totals. Use Cape Cod for them.",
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
                NoteStart(path.Origin, start, notices);
            }
        }

        if (projection.Schedule.Cells.Count == 0)
        {
            notices.Add(
                "nothing_to_predict",
                "Every origin is already at the horizon, so there are no future cells. Raise max_dev_lag to go further."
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

    private static void NoteStart(Origin origin, PathStart start, NoticeLog notices)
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
        else if (start.Offset != 0 && Math.Abs(start.Offset) > NotableWeighting * origin.LatestKnown.Loss)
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
