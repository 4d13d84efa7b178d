using Bondy.Models.Classical.Formulas;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Factors;
using Bondy.Reserving.Reviews.Fits;

namespace Bondy.Reserving.Reviews.Checks;

internal static class SegmentDiagnostics
{
    private const int Diagonals = 3;

    public static Diagnostics Of(
        Segment segment,
        IReadOnlyList<SelectedFactors> factors,
        Simulations bondy,
        AgeLabels labels,
        double? severityTrend
    )
    {
        LossDiagnostics? OfLoss(LossHistory? history) =>
            factors.FirstOrDefault(own => own.History == history) is { } own ? Of(own, bondy, labels) : null;
        return new Diagnostics
        {
            Paid = OfLoss(segment.Paid),
            Reported = OfLoss(segment.Reported),
            PaidOverReported = segment is { Paid: { } paid, Reported: { } reported } ? [.. Ratios(paid, reported)] : [],
            Triangles = DiagnosticTriangles.Of(segment, severityTrend),
        };
    }

    private static LossDiagnostics Of(SelectedFactors factors, Simulations bondy, AgeLabels labels)
    {
        var history = factors.History;
        var names = history
            .Origins.Keys.DistinctBy(period => period.Start)
            .ToDictionary(period => period.Start, period => period.ToString());
        var residuals = bondy.Alone(history)?.Residuals ?? [];
        return new LossDiagnostics
        {
            Residuals =
            [
                .. residuals.Select(one => new StepResidual(
                    names[one.Cell.PeriodStart],
                    history.Age(one.Lag),
                    one.Cell.EvaluationDate,
                    one.Score
                )),
            ],
            ByOrigin = Means(one => one.Cell.PeriodStart, start => names[start]),
            ByAge = Means(one => Math.Round(one.Lag, 1), lag => labels.Of(history, lag)),
            ByCalendarPeriod = Means(one => one.Cell.EvaluationDate, date => date.Iso()),
            CalendarEffects = MackTests.CalendarEffects(factors.Included),
            CorrelatedFactors = MackTests.CorrelatedFactors(factors.Included),
            LastDiagonals = [.. LastDiagonals(factors)],
            Fans = bondy.Main.Fans.GetValueOrDefault(history.Data.Field) ?? [],
        };

        List<MeanResidual> Means<T>(Func<Residual, T> key, Func<T, string> label) =>
            [
                .. residuals
                    .GroupBy(key)
                    .OrderBy(group => group.Key)
                    .Select(group => new MeanResidual(
                        label(group.Key),
                        group.Count(),
                        group.Average(one => one.Score)
                    )),
            ];
    }

    private static IEnumerable<PredictedDiagonal> LastDiagonals(SelectedFactors factors)
    {
        var all = factors.History.Steps;
        foreach (
            var date in all.SelectMany(steps => steps)
                .Select(step => step.To.Date)
                .Distinct()
                .OrderDescending()
                .Take(Diagonals)
        )
        {
            var earlier = factors.Included.Select(steps => steps.FindAll(step => step.To.Date < date)).ToList();
            var links = MackLink.Of(earlier);
            var parts = new List<PredictedDiagonal>();
            foreach (var (link, steps) in all.Index())
            {
                if (
                    steps.Find(step => step.To.Date == date) is { } step
                    && new Average().Of(earlier[link]) is { } factor
                    && links[link].Variance is { } scatter
                )
                {
                    var loss = step.From.Loss;
                    var variance = scatter * (Math.Abs(loss) + (loss * loss / links[link].Weight));
                    parts.Add(
                        new PredictedDiagonal(date, step.To.Loss - loss, loss * (factor - 1), Math.Sqrt(variance))
                    );
                }
            }

            if (parts.Count > 0)
            {
                var error = Math.Sqrt(parts.Sum(part => part.StandardError * part.StandardError));
                yield return new PredictedDiagonal(
                    date,
                    parts.Sum(part => part.Actual),
                    parts.Sum(part => part.Expected),
                    error
                );
            }
        }
    }

    private static IEnumerable<PaidOverReported> Ratios(LossHistory paid, LossHistory reported) =>
        paid
            .Data.Origins.SelectMany(
                origin => origin.Observations,
                (origin, cell) => (Cell: cell, Reported: reported.At(origin.Period, cell.Date))
            )
            .Where(pair => pair.Reported is not null)
            .GroupBy(pair => paid.Age(pair.Cell.Lag))
            .OrderBy(age => age.Key)
            .Select(age => new PaidOverReported(
                age.Key,
                age.Sum(pair => pair.Cell.Loss) / age.Sum(pair => pair.Reported ?? 0)
            ))
            .Where(age => double.IsFinite(age.Ratio));
}
