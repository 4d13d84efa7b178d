using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.Together;

/// <summary>What a user should know of a fit of two losses, or of one loss where there are two.</summary>
internal static class TogetherNotices
{
    private const double NotedConflict = 0.5;

    public static void NoteUnused(Training training)
    {
        LossDefinition[] partners =
            training.LossDefinition == LossDefinition.Paid
                ? [LossDefinition.Reported, LossDefinition.Incurred]
                : [LossDefinition.Paid];
        foreach (var partner in partners.Where(training.Data.Holds).Take(1))
        {
            training.Notices.Add(
                "other_loss_unused",
                $"The triangle also holds {partner.Field()}, which this fit ignores. "
                    + $"Set supporting_loss to {partner.Word()} to use both, for one ultimate and a sharper range."
            );
        }
    }

    public static void NoteData(Training training, LossData other)
    {
        var notices = training.Notices;
        if (training.Config.LineOfBusiness is null)
        {
            notices.Add(
                "line_assumed",
                "supporting_loss needs industry priors, so those of all lines are used. Set line_of_business to choose."
            );
        }

        var isPaid = training.LossDefinition == LossDefinition.Paid;
        var (paid, withCase) = isPaid ? (training.Data, other) : (other, training.Data);
        NoteGaps(paid, withCase, notices);
        NoteGaps(withCase, paid, notices);
        NoteCaseReserves(paid, withCase, notices);
    }

    /// <summary>The supporting loss's own warnings, and whether the two agree.</summary>
    public static IEnumerable<Notice> OfFit(FittedModel supporting, StandaloneUltimates standalone)
    {
        foreach (var notice in supporting.Report.Notices.Where(SeriousNotices.IsSerious))
        {
            yield return notice with
            {
                Message = $"For {supporting.Training.Data.Field}: {notice.Message}",
            };
        }

        if (standalone.Conflict > NotedConflict)
        {
            var (paid, withCase, _) = standalone;
            yield return new Notice(
                SeriousNotices.LossesDisagree,
                $"The two losses tell different stories: alone, {paid.Field} points to an ultimate of {paid.Mean:N0} "
                    + $"and {withCase.Field} to {withCase.Mean:N0}. The range is widened to allow for either. "
                    + "Look for a change in case reserving or in the speed of payment, and if you know which loss it "
                    + "distorts, fit the other alone."
            );
        }
    }

    private static void NoteGaps(LossData data, LossData other, NoticeLog notices)
    {
        var pairs = new PairedOrigins(other);
        foreach (var origin in data.Origins)
        {
            foreach (var cell in origin.Facts.Where(cell => pairs.At(origin, cell.Date) is null))
            {
                notices.Add(
                    "one_loss_missing",
                    "Some cells have only one of the two losses. It is fitted, with no help from the case reserves. "
                        + "Each origin's projection starts at the latest cell of loss_definition.",
                    origin.CellAt(cell.Date)
                );
            }
        }
    }

    private static void NoteCaseReserves(LossData paid, LossData withCase, NoticeLog notices)
    {
        var pairs = new PairedOrigins(withCase);
        foreach (var origin in paid.Origins)
        {
            foreach (var cell in origin.Facts.Where(cell => pairs.At(origin, cell.Date)?.Cell.Loss < cell.Loss))
            {
                notices.Add(
                    "paid_above_reported",
                    $"In some cells {paid.Field} is above {withCase.Field}. They are fitted as they are, with negative "
                        + "case reserves. Unless recoveries are expected, check the data.",
                    origin.CellAt(cell.Date)
                );
            }

            var latest = origin.LatestKnown;
            if (pairs.At(origin, latest.Date)?.Cell.Loss == latest.Loss)
            {
                notices.Add(
                    "no_case_reserves",
                    "Some origins have no case reserves left. What is unpaid on them is for late and reopened claims.",
                    origin.CellAt(latest.Date)
                );
            }
        }
    }
}
