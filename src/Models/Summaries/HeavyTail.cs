namespace Bondy.Models.Summaries;

/// <summary>With little data, a few draws of exp(exp(·)) can carry the mean.</summary>
internal static class HeavyTail
{
    private const int FewestDrawsToJudge = 100;

    // The standard deviation is dominated when it is this many times the width of the 90% interval.
    private const double WideRatio = 3;

    // The mean is dominated when it is this far from the median, as a share of it, and the most extreme hundredth of
    // the draws carries this share of it.
    private const double FarFromMedian = 0.25;
    private const double Extreme = 0.99;
    private const double CarriedShare = 0.08;

    // A reserve that may well be of either sign has a mean too near zero to take shares of. It is measured from its
    // 5% quantile, and since such books are all skewed, those draws must carry more.
    private const double CarriedShareOfEitherSign = 0.2;

    private static readonly double[] Levels = [0.05, 0.5, 0.95, Extreme];

    public static IEnumerable<Notice> Notices(ReserveDraws draws)
    {
        if (draws.DrawCount < FewestDrawsToJudge)
        {
            yield break;
        }

        var reserve = Distribution.Of(draws.TotalReserve(), Levels);
        var judgesMean = draws.SummaryVersion > ReserveDraws.FirstSummary;
        if (DominatesDeviation(reserve) || (judgesMean && DominatesMean(reserve)))
        {
            yield return new Notice(
                SeriousNotices.HeavyTail,
                "A few extreme draws dominate the mean, the standard deviation and TVaR. "
                    + "Rely on the quantiles, or use tighter priors."
            );
        }
    }

    /// <summary>Whether a few of a reserve's draws carry its mean or its standard deviation.</summary>
    public static bool Dominates(double[] reserves)
    {
        var reserve = Distribution.Of(reserves, Levels);
        return DominatesDeviation(reserve) || DominatesMean(reserve);
    }

    private static bool DominatesDeviation(Distribution reserve)
    {
        var width = reserve.Quantile(0.95) - reserve.Quantile(0.05);
        return width > 0 && reserve.Sd > WideRatio * width;
    }

    private static bool DominatesMean(Distribution reserve)
    {
        var origin = Math.Min(0, reserve.Quantile(0.05));
        var mean = reserve.Mean - origin;
        var median = reserve.Quantile(0.5) - origin;
        var carried = (1 - Extreme) * (reserve.TailMean(Extreme) - origin);
        var share = origin < 0 ? CarriedShareOfEitherSign : CarriedShare;
        return median > 0 && mean > (1 + FarFromMedian) * median && carried > share * mean;
    }
}
