using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.RollingForward;

/// <summary>Explains how a segment's ultimate has moved since the previous review.</summary>
/// <param name="earlier">The segment as the previous review had it.</param>
/// <param name="expected">That review's draws of the cells that have since come in.</param>
internal sealed class MovementAnalysis(Segment segment, Segment earlier, Triangle? expected)
{
    /// <summary>The latest cells of the origins that have moved on; null if none has.</summary>
    public static Triangle? Target(Segment segment, Segment earlier)
    {
        var before = earlier.Origins.ToDictionary(origin => origin.Period, origin => origin.Date);
        var cells = segment
            .Origins.Where(origin => before.TryGetValue(origin.Period, out var date) && date < origin.Date)
            .Select(origin => new Cell(origin.Period, origin.Date, default))
            .ToList();
        return cells.Count > 0 ? new Triangle(new Slice(earlier.Metadata, cells)) : null;
    }

    /// <param name="carried">The new data under the previous assumptions.</param>
    public RollForward Explain(SegmentReview previous, SegmentReview carried, SegmentReview current)
    {
        var before = Ultimates(previous);
        var between = Ultimates(carried);
        var after = Ultimates(current);
        var paid = Changes(segment.Paid, earlier.Paid);
        var reported = Changes(segment.Reported, earlier.Reported);
        var origins = after.Keys.Union(before.Keys).Select(Moved).ToList();
        var total = new Movement
        {
            Paid = Compared([.. paid.Values]),
            Reported = Compared([.. reported.Values]),
            PreviousUltimate = origins.Sum(origin => origin.PreviousUltimate),
            Experience = origins.Sum(origin => origin.Experience),
            NewOrigins = origins.Sum(origin => origin.NewOrigins),
            ChangedAssumptions = origins.Sum(origin => origin.ChangedAssumptions),
            Ultimate = origins.Sum(origin => origin.Ultimate),
        };
        return new RollForward(earlier.Valuation, total, origins);

        Movement Moved(string origin)
        {
            var isNew = !before.ContainsKey(origin);
            var change = between.GetValueOrDefault(origin) - before.GetValueOrDefault(origin);
            return new Movement
            {
                Origin = origin,
                Paid = paid.TryGetValue(origin, out var ofPaid) ? Compared([ofPaid]) : null,
                Reported = reported.TryGetValue(origin, out var ofReported) ? Compared([ofReported]) : null,
                PreviousUltimate = before.GetValueOrDefault(origin),
                Experience = isNew ? 0 : change,
                NewOrigins = isNew ? change : 0,
                ChangedAssumptions = after.GetValueOrDefault(origin) - between.GetValueOrDefault(origin),
                Ultimate = after.GetValueOrDefault(origin),
            };
        }
    }

    private static OrderedDictionary<string, double> Ultimates(SegmentReview review) =>
        new(review.Origins.Select(origin => KeyValuePair.Create(origin.Origin, origin.Ultimate?.Mean ?? 0)));

    private static ActualAgainstExpected? Compared(List<Change> changes)
    {
        if (Amounts.Total(changes.ConvertAll(double[]? (change) => change.Draws)) is not { } draws)
        {
            return null;
        }

        // An old origin often does not move at all, so ties count by half.
        var actual = changes.Sum(change => change.Actual);
        var below = draws.Count(draw => draw < actual) + (draws.Count(draw => draw == actual) / 2.0);
        return new ActualAgainstExpected(actual, draws.Mean(), below / draws.Length);
    }

    private Dictionary<string, Change> Changes(LossHistory? now, LossHistory? then)
    {
        var changes = new Dictionary<string, Change>();
        foreach (var cell in expected?.Cells ?? [])
        {
            var draws = cell.Values[then?.Data.Field ?? ""].Draws;
            var start = then?.Origins.GetValueOrDefault(cell.Period)?.Latest.Loss;
            if (!draws.IsEmpty && start is { } from && now?.At(cell.Period, cell.EvaluationDate) is { } to)
            {
                changes[cell.Period.ToString()] = new Change(to - from, draws.ToArray().Plus(-from));
            }
        }

        return changes;
    }

    private sealed record Change(double Actual, double[] Draws);
}
