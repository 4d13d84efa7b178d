using Bondy.Models.Changes;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.RollingForward;

/// <summary>Rebuilds a segment's data from a review's answer, for when that answer is all that was kept.</summary>
internal static class ReviewedLosses
{
    /// <param name="today">The same segment now. It has the labels, the plan, and earlier premiums and counts.</param>
    public static Slice Of(SegmentReview review, Segment today)
    {
        var known = today.Triangle.Cells.ToLookup(cell => (cell.Period, cell.EvaluationDate));
        var cells = new List<Cell>();
        foreach (var (index, origin) in review.Origins.Index())
        {
            var period = new Period(origin.PeriodStart, origin.PeriodEnd);
            var values = new SortedDictionary<DateOnly, Fields>();
            foreach (
                var table in new[] { review.LinkRatios?.Paid, review.LinkRatios?.Reported }.OfType<LinkRatioTable>()
            )
            {
                foreach (var (age, loss) in table.Losses[index].Cells)
                {
                    var date = Months.After(period.End, age - period.LengthInMonths);
                    values[date] = values.GetValueOrDefault(date).With(table.Field, Value.Of(loss));
                }
            }

            foreach (var (date, losses) in values)
            {
                var premium =
                    date == values.Keys.Last()
                        ? origin.EarnedPremium
                        : known[(period, date)].FirstOrDefault()?.Values[Cumulation.PremiumField].Mean;
                var all = premium is { } stated ? losses.With(Cumulation.PremiumField, Value.Of(stated)) : losses;
                all =
                    date == values.Keys.Last()
                        ? WithCounts(all, origin.ClosedCount, origin.OpenCount)
                        : WithCountsOfToday(all, period, date);
                cells.Add(new Cell(period, date, WithPlanOfToday(all, period, date)));
            }
        }

        return new Slice(today.Metadata, cells);

        Fields WithPlanOfToday(Fields values, Period period, DateOnly date)
        {
            var plan = today.Origins.FirstOrDefault(origin => origin.Period == period)?.PlannedLossRatio;
            var onLevel = known[(period, date)].FirstOrDefault()?.Values[PlannedLosses.OnLevelField].Mean;
            var planned = plan is { } ratio ? values.With(FieldMeanings.ExpectedLossRatio, Value.Of(ratio)) : values;
            return onLevel is { } factor ? planned.With(PlannedLosses.OnLevelField, Value.Of(factor)) : planned;
        }

        Fields WithCountsOfToday(Fields values, Period period, DateOnly date) =>
            today.Histories[0].Origins.GetValueOrDefault(period) is { } own
                ? WithCounts(values, today.Counts.Closed(own, date), today.Counts.Open(own, date))
                : values;
    }

    private static Fields WithCounts(Fields values, double? closed, double? open)
    {
        var withClosed = closed is { } known ? values.With(FieldMeanings.ClosedCount, Value.Of(known)) : values;
        return open is { } count ? withClosed.With(FieldMeanings.OpenCount, Value.Of(count)) : withClosed;
    }
}
