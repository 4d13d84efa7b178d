using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reviews.Checks;

/// <summary>Finds latest diagonals that are far from what the earlier ones predicted.</summary>
internal static class CalendarTrend
{
    // Mack's errors rest on few ratios, so ordinary books often reach 3.
    private const double ClearScore = 4.5;
    private const double MaterialToReserve = 0.03;
    private const double HighestScoreShown = 100;

    /// <returns>A notice of the clearest run of diagonals in either loss, or null.</returns>
    /// <param name="ofFit">Bondy's notices, which may already give the cause.</param>
    public static Notice? Of(Diagnostics diagnostics, double reserve, IEnumerable<Notice> ofFit)
    {
        var clearest = Runs("Paid", diagnostics.Paid)
            .Concat(Runs("Reported", diagnostics.Reported))
            .Where(run => run.Score >= ClearScore && Math.Abs(run.Gap) > MaterialToReserve * Math.Abs(reserve))
            .MaxBy(run => run.Score);
        var isExplained = ofFit.Any(notice =>
            notice.Code is SeriousNotices.SettlementChanged or SeriousNotices.CaseAdequacyChanged
        );
        return clearest is null
            ? null
            : new Notice(SeriousNotices.CalendarTrend, $"{Finding(clearest)} {Advice(isExplained)}");
    }

    private static IEnumerable<Run> Runs(string loss, LossDiagnostics? diagnostics)
    {
        var diagonals = diagnostics?.LastDiagonals.OrderBy(diagonal => diagonal.Date).ToList() ?? [];
        for (var first = 0; first < diagonals.Count; first++)
        {
            var isHigh = IsHigh(diagonals[first]);
            for (var last = first; last < diagonals.Count && IsHigh(diagonals[last]) == isHigh; last++)
            {
                yield return new Run(loss, diagonals[first..(last + 1)]);
            }
        }

        static bool IsHigh(PredictedDiagonal diagonal) => diagonal.Actual > diagonal.Expected;
    }

    private static string Advice(bool isExplained) =>
        isExplained
            ? "The change in the handling of claims may be the whole cause, and no average of the link ratios as they "
                + "stand allows for that. Check for inflation or a large claim too."
            : "Every method here takes the past as its guide, so find the cause: inflation, a large claim, or a change "
                + "in settling or reserving claims. If it was a one-off, exclude those link ratios. If it will last, average "
                + "only the latest ones.";

    private static string Finding(Run run)
    {
        var when = run.Diagonals is [var only]
            ? $"the valuation of {only.Date.Iso()}"
            : $"the valuations from {run.Diagonals[0].Date.Iso()} to {run.Diagonals[^1].Date.Iso()}";
        var score = run.Score > HighestScoreShown ? $"over {HighestScoreShown}" : $"{run.Score:0}";
        return $"{run.Loss} losses in {when} came in {Math.Abs(run.Gap):N0} {(run.Gap > 0 ? "above" : "below")} what "
            + $"earlier diagonals predicted, which is {score} standard errors.";
    }

    /// <summary>Consecutive diagonals that all miss on one side.</summary>
    private sealed record Run(string Loss, List<PredictedDiagonal> Diagonals)
    {
        public double Gap => Diagonals.Sum(diagonal => diagonal.Actual - diagonal.Expected);

        /// <summary>Stouffer's combination of their standard scores.</summary>
        public double Score =>
            Diagonals.Sum(diagonal => Math.Abs(diagonal.Actual - diagonal.Expected) / diagonal.StandardError)
            / Math.Sqrt(Diagonals.Count);
    }
}
