using Bondy.Models.Data;
using MathNet.Numerics.Statistics;

namespace Bondy.Models.Changes;

/// <summary>Brings the plan and the rate changes to the premiums that origins are compared on.</summary>
internal static class PlannedLosses
{
    /// <summary>What an origin's premium is multiplied by to reach one level of rates.</summary>
    public const string OnLevelField = "on_level_factor";

    /// <param name="shapeWeight">The power to which the plan's differences between origins scale their premiums.</param>
    public static LossData Apply(LossData data, double shapeWeight)
    {
        var plans = new PlannedLossRatios(data);
        var notices = new NoticeLog();
        notices.Add(plans.Notices);
        var onLevel = OnLevelFactors(data, notices);
        var planned = data.Origins.Where(origin => HasPremium(origin) && plans.Of(origin) is not null).ToList();
        var usual = planned
            .GroupBy(origin => origin.Slice)
            .ToDictionary(slice => slice.Key, slice => slice.Select(AtOneLevel).OfType<double>().GeometricMean());
        var origins = data.Origins.Select(Adjusted).ToList();
        return notices.ToList() is [_, ..] said ? data.Adjusted(origins, said) : data;

        bool HasPremium(Origin origin) => data.HasPremium && origin.HasOwnPremium;

        double OnLevel(Origin origin) => onLevel.GetValueOrDefault((origin.Slice, origin.Period), 1);

        double? AtOneLevel(Origin origin) => plans.Of(origin) / OnLevel(origin);

        Origin Adjusted(Origin origin)
        {
            if (plans.Of(origin) is null && OnLevel(origin) == 1)
            {
                return origin;
            }

            var cell = origin.CellAt(origin.LatestKnown.Date);
            if (!HasPremium(origin))
            {
                notices.Add(
                    "plan_unused",
                    "An expected loss ratio or an on-level factor has no effect on an origin without a positive premium.",
                    cell
                );
                return origin;
            }

            notices.Add(
                "plan_used",
                "Expected loss ratios and on-level factors move the losses that Bondy expects of each origin's premium. "
                    + "They count most for the youngest origins.",
                cell
            );
            var shape = AtOneLevel(origin) is { } ratio ? Math.Pow(ratio / usual[origin.Slice], shapeWeight) : 1;
            return origin with
            {
                Premium = origin.Premium * OnLevel(origin) * shape,
                PlannedUltimate = origin.Premium * plans.Of(origin),
            };
        }
    }

    private static Dictionary<(int, Period), double> OnLevelFactors(LossData data, NoticeLog notices)
    {
        var latest = new Dictionary<(int, Period), double>();
        var stated = data.Cells().Where(each => each.Cell.Values[OnLevelField].Mean is not null);
        foreach (var (slice, cell) in stated.OrderBy(each => each.Cell.EvaluationDate))
        {
            if (cell.Values[OnLevelField].Mean is { } factor and >= 1e-6 and <= 1e6)
            {
                latest[(slice, cell.Period)] = factor;
                continue;
            }

            notices.Add(
                SeriousNotices.LikelySlip,
                $"{OnLevelField} in the cell {cell} is not used: it must be a positive factor, such as 1.1 where "
                    + "rates have since risen by 10%.",
                new CellReference(slice, cell.Period.Start, cell.EvaluationDate)
            );
        }

        return latest;
    }
}
