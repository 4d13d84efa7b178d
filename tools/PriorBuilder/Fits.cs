using Bondy.Models.Fitting;
using Bondy.Models.Priors;
using Bondy.Models.Types.TailModels.GeneralizedBondy;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

namespace Bondy.PriorBuilder;

internal sealed record LinePair(LinePriors Paid, LinePriors WithCase)
{
    public LinePair Tied(IReadOnlyDictionary<string, double> keys) =>
        this with
        {
            WithCase = WithCase with { WithPaid = keys },
        };
}

/// <summary>Fits books under priors that are still being built.</summary>
internal static class Fits
{
    public const long Seed = 2007;

    private static readonly GeneralizedBondyModel Model = new();

    /// <summary>Priors are built with the newest terms and constants.</summary>
    public static TwoSpeedVersion Version => TwoSpeedVersion.All[^1];

    /// <summary>
    /// One chain and no refit: enough for moments and ranks that are then pooled over hundreds of books.
    /// </summary>
    public static FittedModel Brief(
        Triangle triangle,
        LossDefinition loss,
        LinePriors line,
        int draws,
        double decay = 1
    )
    {
        var training = new Training(Model, triangle, Config(loss, draws, decay));
        return Model.PlanOne(training, new ChosenPriors("", Version.Name, line)).Run();
    }

    /// <summary>The same for paid losses with a supporting one, whose line holds the keys that tie them.</summary>
    public static FittedModel Brief(Triangle triangle, LossDefinition supporting, LinePair lines, int draws)
    {
        var config = Config(LossDefinition.Paid, draws, 1) with { SupportingLoss = supporting };
        var training = new Training(Model, triangle, config);
        var paid = new ChosenPriors("", Version.Name, lines.Paid);
        return Model.PlanTogether(training, paid, training.Swapped(), paid with { Line = lines.WithCase }).Run();
    }

    public static ModelConfig Config(LossDefinition loss, int draws, double decay) =>
        new()
        {
            LossDefinition = loss,
            Seed = Seed,
            RecencyDecay = RecencyDecay.Of(decay),
            AutofitOverride = new AutofitOverride
            {
                Chains = 1,
                WarmupPerChain = 120,
                SamplesPerChain = draws,
                MaxSamplesPerChain = draws,
                MaxAdaptDelta = 0.8,
                MaxTreedepth = 6,
                MaxMaxTreedepth = 6,
            },
        };

    /// <summary>Terms that act only in prediction need no new fit.</summary>
    public static FittedModel With(this FittedModel fit, IEnumerable<KeyValuePair<string, double>> terms)
    {
        var overrides = terms.Select(term => KeyValuePair.Create(term.Key, (PriorValue)term.Value));
        var priors = new PriorSet(fit.Report.Priors).With(overrides).Values;
        return new FittedModel(fit.Training, fit.Report with { Priors = priors }, fit.Draws);
    }

    public static TResult[] InParallel<T, TResult>(this IEnumerable<T> items, Func<T, TResult> work) =>
        [.. items.AsParallel().AsOrdered().Select(work)];
}
