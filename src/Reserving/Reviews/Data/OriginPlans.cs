using Bondy.Models.Changes;
using Bondy.Models.Data;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reviews.Data;

/// <summary>What the user expects of each origin: the review's assumptions, over what the triangle states.</summary>
internal sealed class OriginPlans(Segment segment, SegmentAssumptions assumptions)
{
    /// <summary>Tells apart the plans that give different fits.</summary>
    public string Key =>
        string.Join(
            ' ',
            segment.Origins.Select(origin =>
                FormattableString.Invariant($"{LossRatio(origin):R},{ToNewestLevel(origin):R}")
            )
        );

    public double? LossRatio(SegmentOrigin origin) =>
        Judged(origin)?.ExpectedLossRatio
        ?? AtOwnLevel(assumptions.Expected?.LossRatio, origin)
        ?? origin.PlannedLossRatio;

    public double OnLevel(SegmentOrigin origin) => Judged(origin)?.OnLevelFactor ?? 1;

    /// <summary>Brings its losses to the newest origin's cost level.</summary>
    public double Trend(SegmentOrigin origin)
    {
        var years = Months.Between(origin.Period.End, segment.Origins[^1].Period.End) / 12;
        return Math.Pow(1 + (assumptions.Expected?.Trend ?? 0), years);
    }

    public double? AtOwnLevel(double? newestRatio, SegmentOrigin origin) =>
        newestRatio * OnLevel(origin) / Trend(origin);

    /// <summary>The segment's triangle with the plans as fields, which is how a model reads them.</summary>
    public Triangle InTriangle()
    {
        var origins = segment.Origins.ToDictionary(origin => origin.Period);
        var names = FieldMeanings.NamesIn(segment.Triangle.Cells);
        var ratioField = FieldMeaning.ExpectedLossRatio.Find(names) ?? FieldMeanings.ExpectedLossRatio;
        return new Triangle([
            .. segment.Triangle.Slices.Select(slice => slice with { Cells = [.. slice.Cells.Select(WithPlan)] }),
        ]);

        Cell WithPlan(Cell cell)
        {
            if (origins.GetValueOrDefault(cell.Period) is not { } origin)
            {
                return cell;
            }

            // A typed ratio that a model would not take has a notice of its own.
            var values = cell.Values;
            if (LossRatio(origin) is { } ratio and > 0 and <= PlannedLossRatios.Largest)
            {
                values = values.With(ratioField, Value.Of(ratio));
            }

            if (ToNewestLevel(origin) != 1)
            {
                values = values.With(PlannedLosses.OnLevelField, Value.Of(ToNewestLevel(origin)));
            }

            return new Cell(cell.Period, cell.EvaluationDate, values);
        }
    }

    private double ToNewestLevel(SegmentOrigin origin) => OnLevel(origin) / Trend(origin);

    private OriginJudgement? Judged(SegmentOrigin origin) => assumptions.Origins?.GetValueOrDefault(origin.Name);
}
