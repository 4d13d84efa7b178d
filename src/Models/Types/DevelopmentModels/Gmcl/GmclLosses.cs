using Bondy.Models.Data;
using Bondy.Models.Fitting;

namespace Bondy.Models.Types.DevelopmentModels.Gmcl;

/// <summary>The two losses of a GMCL fit.</summary>
internal static class GmclLosses
{
    public static LossDefinition Second(Training training) =>
        training.Config.SupportingLoss
        ?? (training.LossDefinition == LossDefinition.Paid ? LossDefinition.Reported : LossDefinition.Paid);

    /// <summary>What the names of the second loss's parameters start with.</summary>
    public static string Prefix(Training training) => Second(training).Word() + "_";

    /// <summary>The same fit, seen from the second loss.</summary>
    public static Training Swap(Training training)
    {
        var config = training.Config with { SupportingLoss = Second(training) };
        return training.With(config).Swapped();
    }

    public static void RequireBoth(Training training)
    {
        if (!training.Data.Holds(Second(training)))
        {
            var field = Second(training).Field();
            throw new InputException(
                "missing_field",
                $"GMCL fits {training.Data.Field} and {field} together, but no cell has a value for {field}. "
                    + "Add it, name another loss in supporting_loss, or use ChainLadder.",
                "supporting_loss"
            );
        }
    }

    /// <summary>The unit of the sigmas and intercepts: the mean size of both losses' cells, but for excluded ones.</summary>
    public static double Mean(Training training)
    {
        var second = training.Counterpart ?? training.Data.Beside(Second(training), training.Excluded);
        return training
            .Data.Origins.Concat(second?.Origins ?? [])
            .SelectMany(origin => origin.Observations.Where(cell => !training.Excluded.Hides(origin, cell)))
            .Average(cell => Math.Abs(cell.Loss));
    }

    /// <summary>Adds the second loss's notices, where they say more than the first's.</summary>
    public static void AddNotices(NoticeLog log, IEnumerable<Notice> notices, string field)
    {
        var known = log.ToList();
        foreach (var notice in notices)
        {
            if (!known.Any(other => other.Code == notice.Code && other.Cells.SequenceEqual(notice.Cells)))
            {
                log.Add("supporting_" + notice.Code, $"In {field}: {notice.Message}", notice.Cells);
            }
        }
    }
}
