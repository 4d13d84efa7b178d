using Bondy.Models.Data;
using Bondy.Models.Fitting;

namespace Bondy.Models.Types.DevelopmentModels.MeyersCrc;

internal sealed record CrossCell(Origin Origin, Observation Observation, double Weight)
{
    public double Lag => Observation.Lag;
}

/// <summary>The data rules for a model of cells rather than steps, with a notice for each cell left out.</summary>
internal static class CrossCells
{
    public static List<CrossCell> Select(Training training, NoticeLog notices)
    {
        var data = training.Data;
        var options = training.Options<MeyersCrcOptions>();
        var excluded = (options.Exclude ?? []).ToHashSet();
        ApplySharedRules(data, options, notices);
        var cells = new List<CrossCell>();
        foreach (var origin in data.Origins)
        {
            foreach (var cell in origin.Observations)
            {
                var isExcluded = excluded.Contains(Name(origin, cell));
                if (ReasonToSkip(origin, cell, options, isExcluded) is var (code, message))
                {
                    notices.Add(code, message, origin.CellAt(cell.Date));
                    continue;
                }

                var yearsAgo = Months.Between(cell.Date, data.Latest) / 12;
                cells.Add(new CrossCell(origin, cell, Math.Pow(options.Decay, yearsAgo)));
            }
        }

        return cells;
    }

    private static ExcludedCell Name(Origin origin, Observation cell) =>
        new() { PeriodStart = origin.Period.Start, EvaluationDate = cell.Date };

    /// <summary>Checks exclude, which here may name a first cell, and notes what is true of any fit.</summary>
    private static void ApplySharedRules(LossData data, MeyersCrcOptions options, NoticeLog notices)
    {
        var firstCells = data.Origins.Select(origin => Name(origin, origin.Observations[0]));
        var ofSteps = options with { Exclude = options.Exclude?.Except(firstCells).ToList() };
        var shared = new NoticeLog();
        StepSelection.Select(data, ofSteps, StepRules.AnyLoss, options.Decay, shared);
        notices.Add(
            shared.ToList().Where(notice => notice.Code is "slices_pooled" or "draws_averaged" or "falling_losses")
        );
    }

    private static SkipReason? ReasonToSkip(
        Origin origin,
        Observation cell,
        MeyersCrcOptions options,
        bool isExcluded
    ) =>
        cell switch
        {
            _ when isExcluded => new("excluded", "The cells named by exclude are not fitted."),
            _ when IsOutside(cell.Lag, options.FitWindow) => new(
                "outside_fit_window",
                "Cells outside fit_window are not fitted."
            ),
            { Lag: < 0 } => new(
                "before_period_end",
                "Cells before the origin period ends are not fitted, since exposure is still being earned."
            ),
            { Loss: <= 0 } when options.LossFamily != LossFamily.Normal => new(
                "step_to_non_positive",
                "Cells with a loss of zero or less are not fitted; only the normal family allows them."
            ),
            _ when !origin.HasOwnPremium => new(
                "step_without_premium",
                "Cells of origins whose earned_premium is missing or not positive are not fitted."
            ),
            _ => null,
        };

    private static bool IsOutside(double lag, IReadOnlyList<double>? window) =>
        window is [var from, var to] && (lag < from - Link.SameLag || lag > to + Link.SameLag);

    private sealed record SkipReason(string Code, string Message);
}
