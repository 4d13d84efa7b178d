using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Models.Fitting;

namespace Bondy.Models.Classical;

internal readonly record struct LinkRatio(Link Link, double Factor);

/// <summary>Average link ratios, which the classical methods start from.</summary>
internal static class LinkRatios
{
    private const double LargestFactor = 1e100;

    public static StepRules Rules => new(NeedsPremium: false, AllowsNonPositive: true);

    public static List<LinkRatio> Of(IReadOnlyList<Step> steps, bool byVolume, NoticeLog notices)
    {
        var (links, linked, _) = LinkedSteps.Of(steps);
        var ratios = links
            .Zip(linked)
            .Where(link => link.Second.Count > 0)
            .Select(link => Average(link.First, link.Second, byVolume))
            .ToList();
        var used = linked.SelectMany(own => own).Select(step => step.Lags).ToHashSet();
        foreach (var step in steps.Where(step => !used.Contains(step.Lags)))
        {
            notices.Add(
                "irregular_steps",
                "Steps that do not match the usual lags, such as those across a gap, "
                    + "are left out of the average factors.",
                step.Cell
            );
        }

        if (ratios.Count == 0)
        {
            throw new InputException(
                "no_usable_step",
                "No step runs between whole months of lag, so there are no factors to average. "
                    + "Use ChainLadder or a tail model."
            );
        }

        return ratios;
    }

    /// <summary>Volume-weighted, with no options.</summary>
    public static List<LinkRatio> Of(LossData data, NoticeLog notices)
    {
        var steps = StepSelection.Select(data, new EveryStep(), Rules, decay: 1, notices);
        return Of(steps, byVolume: true, notices);
    }

    public static Posterior AsPosterior(IReadOnlyList<LinkRatio> ratios) =>
        new(
            1,
            [.. ratios.Select(ratio => ratio.Link.Name(Link.LogFactor))],
            [.. ratios.Select(ratio => new[] { Math.Log(ratio.Factor) })]
        );

    private static LinkRatio Average(Link link, List<Step> steps, bool byVolume)
    {
        // Relative to the newest, so that a strong decay cannot leave no weight at all.
        var newest = steps.Max(step => step.Weight);
        double Weight(Step step) => (newest > 0 ? step.Weight / newest : 1) * (byVolume ? step.From.Loss : 1);
        var factor = steps.Weighted(Weight);
        if (factor is not (> 0 and < LargestFactor))
        {
            throw new InputException(
                "invalid_factor",
                $"The average factor from lag {link.From:0.#} to {link.To:0.#} is {factor:G4}, and must be positive. "
                    + "Leave its steps out with exclude or fit_window."
            );
        }

        return new LinkRatio(link, factor);
    }

    private sealed record EveryStep : StepOptions;
}
