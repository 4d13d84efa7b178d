using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.RollingForward;

/// <summary>Rebuilds a segment's data from a review's answer, for when that answer is all that was kept.</summary>
internal static class ReviewedLosses
{
    /// <param name="today">The same segment now. It has the labels, and the premiums at earlier dates.</param>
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
                cells.Add(new Cell(period, date, all));
            }
        }

        return new Slice(today.Metadata, cells);
    }
}
