using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Checks;

/// <summary>The ratios by origin and age that show a change in how claims are settled or reserved.</summary>
internal static class DiagnosticTriangles
{
    // Many dates are tried, and an origin's cells are not independent, so the usual 2 would mark steady books.
    private const double LeastStandardErrors = 5;

    // In logs: about a tenth.
    private const double LeastShift = 0.1;

    /// <summary>Those that the segment has the fields for, at the links' ages.</summary>
    /// <param name="trend">Of severity. Without it the averages are shown, but no shift is looked for in them.</param>
    public static List<DiagnosticTriangle> Of(Segment segment, double? trend)
    {
        var history = segment.Histories[0];
        var counts = segment.Counts;
        var lags = history.Links.SelectMany(link => new[] { link.From, link.To }).Select(AgeGroups.Key).ToHashSet();
        DiagnosticTriangle[] all =
        [
            Triangle(DiagnosticTriangle.ClosureRate, (origin, date) =>
                Share(counts.Closed(origin, date), counts.Reported(origin, date))
            ),
            Triangle(DiagnosticTriangle.AveragePaid, (origin, date) =>
                Average(Paid(origin, date), counts.Closed(origin, date), origin)
            ),
            Triangle(DiagnosticTriangle.AverageCase, (origin, date) =>
                Average(Reported(origin, date) - Paid(origin, date), counts.Open(origin, date), origin)
            ),
            Triangle(DiagnosticTriangle.PaidOverReported, (origin, date) =>
                Share(Paid(origin, date), Reported(origin, date))
            ),
        ];
        return [.. all.Where(triangle => triangle.Cells.Count > 0)];

        double? Paid(Origin origin, DateOnly date) => segment.Paid?.At(origin.Period, date);

        double? Reported(Origin origin, DateOnly date) => segment.Reported?.At(origin.Period, date);

        Ratio? Average(double? amount, double? count, Origin origin)
        {
            if (count is not (> 0 and double claims) || amount / claims is not { } average)
            {
                return null;
            }

            var growth = (origin.Year - history.Data.Origins[0].Year) * Math.Log(1 + (trend ?? 0));
            return new Ratio(average, Math.Log(average) - growth, trend is null ? 0 : claims);
        }

        DiagnosticTriangle Triangle(string name, Func<Origin, DateOnly, Ratio?> ratioAt)
        {
            var cells = new List<(DiagnosticCell Cell, Ratio Ratio)>();
            foreach (var origin in history.Data.Origins)
            {
                foreach (var cell in origin.Observations.Where(cell => lags.Contains(AgeGroups.Key(cell.Lag))))
                {
                    if (ratioAt(origin, cell.Date) is { } ratio && double.IsFinite(ratio.Value))
                    {
                        cells.Add(
                            (new(origin.Period.ToString(), history.Age(cell.Lag), cell.Date, ratio.Value), ratio)
                        );
                    }
                }
            }

            var usable = cells.FindAll(one => double.IsFinite(one.Ratio.Log));
            return new DiagnosticTriangle(name, cells.ConvertAll(one => one.Cell), ShiftIn(usable, history));
        }
    }

    /// <summary>Its log odds are compared, so that a share near 100% has as much room to move as any other.</summary>
    private static Ratio? Share(double? part, double? whole) =>
        whole is > 0 and double all && part is { } some
            ? new Ratio(some / all, Math.Log(some / (all - some)), some * (1 - (some / all)))
            : null;

    /// <summary>The diagonal from which a step, the same at every age, fits best. Null unless it is plain.</summary>
    private static DiagonalShift? ShiftIn(List<(DiagnosticCell Cell, Ratio Ratio)> cells, LossHistory history)
    {
        // Cells less than a year apart mostly repeat each other.
        var cellsInYear = history.Links is [var link, ..] ? Math.Max(1, 12 / (link.To - link.From)) : 1;
        var strongest = LeastStandardErrors * Math.Sqrt(cellsInYear);
        DiagonalShift? shift = null;
        foreach (var date in Candidates(cells.Select(one => one.Cell.Date)))
        {
            var points = cells.Select(one => new AgedPoint(
                one.Cell.Age,
                one.Cell.Date >= date ? 1 : 0,
                one.Ratio.Log,
                one.Ratio.Weight
            ));
            if (
                AgeGroups.Regress(points) is var (step, error)
                && Math.Abs(step) > LeastShift
                && Math.Abs(step) / error > strongest
            )
            {
                strongest = Math.Abs(step) / error;
                shift = new DiagonalShift(date, IsUpward: step > 0);
            }
        }

        return shift;
    }

    /// <summary>Each is a pass over all the cells, so a long triangle tries only its latest diagonals.</summary>
    private static IEnumerable<DateOnly> Candidates(IEnumerable<DateOnly> dates)
    {
        const int Most = 60;
        return dates.Distinct().Order().Skip(1).TakeLast(Most);
    }

    /// <param name="Log">On the scale on which cells are compared. Not finite if it has no place there.</param>
    /// <param name="Weight">In proportion to the inverse of that figure's variance.</param>
    private readonly record struct Ratio(double Value, double Log, double Weight);
}
