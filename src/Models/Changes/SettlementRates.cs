using Bondy.Models.Data;
using MathNet.Numerics.Interpolation;

namespace Bondy.Models.Changes;

/// <summary>Finds a change in how fast claims close, and restates for it as Berquist and Sherman (1977) do.</summary>
internal static class SettlementRates
{
    /// <summary>In the closure rate: the claims closed in a step, over the mean number open during it.</summary>
    public static ChangePoint? Change(IEnumerable<ClaimHistory> book) =>
        ChangePoint.Find([.. book.SelectMany(ClosureRates)], SteadyTrend.None);

    /// <summary>
    /// Gives each cell the share of claims closed that the latest diagonal has at its age, and the paid losses and
    /// average case reserve that its own origin had when so many were closed. Null if that diagonal is too short.
    /// </summary>
    public static List<ClaimHistory>? Restated(List<ClaimHistory> book)
    {
        var valuation = book.Max(history => history.Cells[^1].Date);

        // These are the axes of a Weibull plot, on which closure is near a straight line.
        var diagonal = book.SelectMany(
                history => history.Earned.Where(cell => cell.Date == valuation),
                (history, cell) => (history, cell)
            )
            .Where(each => each.cell.Counts is { Closed: > 0 })
            .Select(each => (X: LogAge(each.history, each.cell), Y: LogCumulativeHazard(each.cell.Counts ?? default)))
            .DistinctBy(point => point.X)
            .OrderBy(point => point.X)
            .ToList();
        if (diagonal.Count < 2)
        {
            return null;
        }

        double[] rising = [.. diagonal.Select((_, index) => diagonal.Take(index + 1).Max(point => point.Y))];
        var line = LinearSpline.InterpolateSorted([.. diagonal.Select(point => point.X)], rising);
        return book.ConvertAll(history =>
            Restated(history, cell => -double.ExpM1(-Math.Exp(line.Interpolate(LogAge(history, cell)))))
        );
    }

    private static double LogAge(ClaimHistory history, ClaimCell cell) =>
        Math.Log(Math.Max(history.Exposure.MeanAgeAt(cell.Lag), 1e-9));

    // Half a claim is left open, so that an origin that is all closed has a finite figure.
    private static double LogCumulativeHazard(Counts counts) =>
        Math.Log(Math.Log((Math.Max(counts.Reported, counts.Closed) + 0.5) / (Math.Max(counts.Open, 0) + 0.5)));

    private static IEnumerable<Measurement> ClosureRates(ClaimHistory history)
    {
        var start = new ClaimCell(history.Origin.Period.Start, double.NegativeInfinity, 0, 0, default(Counts), 0);
        var first = history.Earned.Take(1).Where(cell => !cell.IsExcluded).Select(cell => (From: start, To: cell));
        foreach (var (from, to) in first.Concat(history.Steps))
        {
            if (from.Counts is { } before && to.Counts is { } after)
            {
                var closed = after.Closed - before.Closed;
                var open = (before.Open + after.Open) / 2;
                if (closed > 0 && open > 0)
                {
                    yield return new Measurement((from.Age, to.Age), to.Time, Math.Log(closed / open), closed);
                }
            }
        }
    }

    private static ClaimHistory Restated(ClaimHistory history, Func<ClaimCell, double> shareClosed)
    {
        var cells = history.Earned.ToList();
        if (cells.Count < 2 || cells[^1].Counts is not { Closed: > 0 })
        {
            return history;
        }

        var closed = Rising(cells.Select(cell => cell.Counts?.Closed ?? 0));
        var paid = CubicSpline.InterpolatePchipSorted([0, .. closed], [0, .. UsualPaid(cells, closed)]);
        var averageCase = LinearSpline.InterpolateSorted(
            [0, .. closed],
            [AverageCase(cells[0]), .. cells.Select(AverageCase)]
        );
        var restated = cells.Zip(closed, Move).ToDictionary(cell => cell.Date);
        return history.With(cell =>
            restated.GetValueOrDefault(cell.Date) ?? InProportion(cell, cells[0], restated[cells[0].Date])
        );

        ClaimCell Move(ClaimCell cell, double own)
        {
            if (cell == cells[^1] || cell.Counts is not { } counts)
            {
                return cell;
            }

            var target = Math.Clamp(shareClosed(cell) * counts.Reported, 0, closed[^1]);
            var moved = counts with { Closed = target };
            var open = Math.Max(moved.Open, 0);
            return cell with
            {
                Paid = cell.Paid + paid.Interpolate(target) - paid.Interpolate(own),
                Case =
                    cell.Case
                    + (open * averageCase.Interpolate(target))
                    - (Math.Max(counts.Open, 0) * AverageCase(cell)),
                Counts = moved,
                Open = open,
            };
        }
    }

    private static double AverageCase(ClaimCell cell) => (cell.Case ?? 0) / Math.Max(cell.Open ?? 0, 1);

    /// <summary>Claims reopen, and in some steps none close, but a curve against them needs each count to be new.</summary>
    private static double[] Rising(IEnumerable<double> counts)
    {
        double[] rising = [.. counts];
        for (var i = 0; i < rising.Length; i++)
        {
            rising[i] = Math.Max(rising[i], (i > 0 ? rising[i - 1] : 0) + 1e-6);
        }

        return rising;
    }

    /// <summary>An excluded step counts at the average so far for each claim, so that its money stays in that step.</summary>
    private static double[] UsualPaid(List<ClaimCell> cells, double[] closed)
    {
        double[] paid = [.. cells.Select(cell => cell.Paid)];
        for (var i = 1; i < paid.Length; i++)
        {
            paid[i] =
                cells[i].IsExcluded && closed[i - 1] >= 1
                    ? paid[i - 1] * closed[i] / closed[i - 1]
                    : paid[i - 1] + cells[i].Paid - cells[i - 1].Paid;
        }

        return paid;
    }

    /// <summary>A cell from before its period was over moves as the first one after did.</summary>
    private static ClaimCell InProportion(ClaimCell cell, ClaimCell before, ClaimCell after) =>
        cell with
        {
            Paid = before.Paid > 0 ? cell.Paid * after.Paid / before.Paid : cell.Paid,
            Case = before.Case > 0 ? cell.Case * after.Case / before.Case : cell.Case,
        };
}
