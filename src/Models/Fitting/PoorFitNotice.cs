using Bondy.Models.Data;

namespace Bondy.Models.Fitting;

/// <summary>Says where a fit misses the data, which way, and what to try.</summary>
internal static class PoorFitNotice
{
    private const string Opening = "The model does not fit this triangle.";

    public static Notice AtAges(FittedModel fit, IReadOnlyList<Discrepancy> misfits, IReadOnlyList<Step> steps)
    {
        var places = misfits
            .OrderBy(misfit => misfit.FromLag)
            .Select(misfit => $"{Amount(misfit.Gap)} at lags of {misfit.FromLag:0.#} to {misfit.ToLag:0.#} months");
        var cells = steps.Where(step =>
            misfits.Any(misfit => step.From.Lag >= misfit.FromLag && step.To.Lag <= misfit.ToLag)
        );
        return new Notice(
            SeriousNotices.PoorFit,
            $"{Opening} It expects {string.Join(", and ", places)}, against what was observed, "
                + $"so the reserve may be too {Direction(misfits.Sum(misfit => misfit.Gap))}. "
                + fit.Type.AdviceOnPoorFit(fit.Report),
            [.. cells.Select(step => step.Cell)]
        );
    }

    public static Notice OnDiagonals(FitReport fit, Discrepancy misfit)
    {
        var steps = misfit.Groups.SelectMany(group => group.Steps).ToList();
        var since = steps.Min(step => step.To.Date);
        return new Notice(
            SeriousNotices.PoorFit,
            $"{Opening} It expects {Amount(misfit.Gap)} in the valuations from {since.Iso()} on, "
                + $"at lags of {misfit.FromLag:0.#} to {misfit.ToLag:0.#} months. "
                + $"If that lasts, the reserve is too {Direction(misfit.Gap)}: lower recency_decay, "
                + $"say to {fit.RecencyDecay / 2:0.###}, so that recent steps count for more. "
                + "If it was a one-off, name the cells in exclude.",
            [.. steps.Select(step => step.Cell)]
        );
    }

    private static string Amount(double gap) => gap > 0 ? "too little development" : "too much development";

    private static string Direction(double gap) => gap > 0 ? "low" : "high";
}
