using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>What is paid, plus the claims yet to close, by the <see cref="DisposalRateTechnique"/>.</summary>
internal sealed class FrequencySeverityMethod()
    : ReviewMethod("frequency_severity", "Frequency and severity", new(LossKinds.Paid, LinkRatios: true))
{
    private const string Paid = "Latest paid";
    private const string Claims = "Ultimate claims";
    private const string Closed = "Closed claims";
    private const string PerClaim = "Unpaid for each claim";
    private const string Level = "Level of cost";

    public override FormulaTable Formulas =>
        new(
            "Ultimate is what is paid, plus each claim that is not closed at the cost above, taken back by the trend "
                + "to its origin. The ultimate claims are the chain ladder's on reported claims, for the earned share.",
            [
                new("Age", row => row.Age),
                new(Paid, row => row.LatestLoss) { IsSummed = true },
                new(Claims, row => SheetCell.Input(row.Figures.UltimateCount, SheetCell.Count)),
                new(Closed, row => SheetCell.Input(row.Origin.ClosedCount, SheetCell.Count)),
                new(PerClaim, row => row.UnpaidPerClaim),
                new(Level, row => row.CostLevel),
                new(FormulaTable.Ultimate, Ultimate) { IsSummed = true },
            ]
        );

    /// <summary>The power of one plus the trend that takes costs from the newest origin to another.</summary>
    public static double YearsFromNewest(DateOnly end, DateOnly newestEnd) => -Months.Between(end, newestEnd) / 12;

    public override Estimate Estimate(MethodInputs inputs)
    {
        if (inputs.Claims.Lack is { } lack)
        {
            return Methods.Estimate.Lacking(lack);
        }

        if (inputs.SeverityTrend is not { } trend)
        {
            return Methods.Estimate.Lacking(MethodInputs.NoSeverityTrend);
        }

        var factors = inputs.FactorsOf(LossKinds.Paid);
        var history = factors.History;
        var counted = inputs.Claims.Origins.ToDictionary(origin => origin.Period);
        var closings = history.Links.Select((_, link) => factors.Used(link).ConvertAll(ClosingsOf));
        if (DisposalRateTechnique.Fit(history.Links, [.. closings]) is not { } disposals)
        {
            return Methods.Estimate.Lacking("No claim closes between two evaluations, so there is no severity.");
        }

        var held = factors.IsHeld ? " It has no factors to hold, and follows the new data." : null;
        var between = factors.InterpolationNote() is null
            ? null
            : " Between the links' ages, and before the first, the ultimate claims follow a smooth curve.";
        return new Estimate([.. inputs.Segment.Origins.Select(Figures)])
        {
            Note = inputs.SeverityTrendNote + between + held,
            SeverityTrend = trend,
            Severities = disposals.ConvertAll(link => new LinkSeverity(
                history.Age(link.Link.From),
                history.Age(link.Link.To),
                link.ClosingShare,
                link.Severity
            )),
        };

        double LevelOf(Period origin) =>
            Math.Pow(1 + trend, YearsFromNewest(origin.End, inputs.Segment.Origins[^1].Period.End));

        Closings ClosingsOf(Step step)
        {
            var period = step.Origin.Period;
            var before = inputs.Segment.Counts.Closed(step.Origin, step.From.Date) ?? 0;
            var after = inputs.Segment.Counts.Closed(step.Origin, step.To.Date) ?? 0;
            var paid = (step.To.Loss - step.From.Loss) / LevelOf(period);
            return new Closings(counted[period].UltimateCount - before, after - before, paid);
        }

        MethodFigures Figures(SegmentOrigin origin)
        {
            if (counted.GetValueOrDefault(origin.Period) is not { Cells: [.., var latest] } own)
            {
                return new MethodFigures();
            }

            var claims = Math.Max(origin.EarnedShare * own.UltimateCount, latest.Closed);
            var each = DisposalRateTechnique.UnpaidPerClaim(disposals, latest.Lag) * LevelOf(origin.Period);
            return new MethodFigures
            {
                Ultimate = latest.Paid + ((claims - latest.Closed) * each),
                UltimateCount = claims,
            };
        }
    }

    private static SheetCell Ultimate(IFormulaRow row) =>
        SheetCell.Live($"{row[Paid]}+({row[Claims]}-{row[Closed]})*{row[PerClaim]}*{row[Level]}");
}
