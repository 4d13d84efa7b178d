using System.Text.Json.Nodes;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Judgements;

namespace Bondy.Reserving.Reviews.RollingForward;

/// <summary>Lays new assumptions over carried ones, each in place of only the one that has its name in clear.</summary>
internal static class AssumptionMerge
{
    public static Assumptions Of(Assumptions given, Assumptions carried) =>
        given.Over(carried) with
        {
            ExchangeRates = ByKey(given.ExchangeRates, carried.ExchangeRates),
        };

    public static SegmentAssumptions Of(SegmentAssumptions given, SegmentAssumptions carried) =>
        given.Over(carried) with
        {
            Paid = Of(given.Paid, carried.Paid),
            Reported = Of(given.Reported, carried.Reported),
            Expected = Of(given.Expected, carried.Expected),
            Origins = ByKey(given.Origins, carried.Origins),
        };

    /// <summary>What goes with a list, an origin or the model's options, which are each replaced whole.</summary>
    public static IEnumerable<string> LeftOut(SegmentAssumptions given, SegmentAssumptions carried) =>
        [
            .. LeftOut(given.Paid, carried.Paid, LossKinds.Paid),
            .. LeftOut(given.Reported, carried.Reported, LossKinds.Reported),
            .. (given.Origins ?? new Dictionary<string, OriginJudgement>()).SelectMany(origin =>
                LeftOut(origin.Value, carried.Origins?.GetValueOrDefault(origin.Key))
                    .Select(member => $"{SingleJudgement.OfOrigin(origin.Key)}.{member}")
            ),
            .. OptionsOf(carried.ModelConfig)
                .Except(OptionsOf(given.ModelConfig ?? carried.ModelConfig))
                .Select(option => $"model_config.{option}"),
        ];

    private static FactorJudgements? Of(FactorJudgements? given, FactorJudgements? carried) =>
        given is null
            ? carried
            : new FactorJudgements
            {
                Exclude = given.Exclude ?? carried?.Exclude,
                Average = given.Average ?? carried?.Average,
                Factors = given.Factors ?? carried?.Factors,
                Tail = given.Tail ?? carried?.Tail,
            };

    /// <summary>The old comment does not explain a new loss ratio.</summary>
    private static ExpectedLossJudgement? Of(ExpectedLossJudgement? given, ExpectedLossJudgement? carried) =>
        given is null || carried is null
            ? given ?? carried
            : new ExpectedLossJudgement
            {
                LossRatio = given.LossRatio ?? carried.LossRatio,
                Trend = given.StatesTrend() ? given.Trend : carried.Trend,
                Comment = given.Comment ?? (given.LossRatio is null ? carried.Comment : null),
            };

    private static IReadOnlyDictionary<string, T>? ByKey<T>(
        IReadOnlyDictionary<string, T>? given,
        IReadOnlyDictionary<string, T>? carried
    )
    {
        if (given is null || carried is null)
        {
            return given ?? carried;
        }

        var both = new OrderedDictionary<string, T>(carried);
        foreach (var (key, value) in given)
        {
            both[key] = value;
        }

        return both;
    }

    private static IEnumerable<string> LeftOut(FactorJudgements? given, FactorJudgements? carried, LossKinds loss)
    {
        return Keys(carried).Except(Keys(Of(given, carried)));

        IEnumerable<string> Keys(FactorJudgements? own) =>
            [
                .. (own?.Exclude ?? []).Select(ratio => SingleJudgement.Of(loss, ratio)),
                .. (own?.Factors ?? []).Select(link => SingleJudgement.Of(loss, link)),
            ];
    }

    private static IEnumerable<string> LeftOut(OriginJudgement given, OriginJudgement? carried)
    {
        // A method, weights and an ultimate are one choice, so any of them stands in for the others.
        var selects = given is not { Method: null, Weights: null, Ultimate: null };
        var isLeftOut = new OrderedDictionary<string, bool>
        {
            ["method"] = !selects && carried?.Method is not null,
            ["weights"] = !selects && carried?.Weights is not null,
            ["ultimate"] = !selects && carried?.Ultimate is not null,
            ["expected_loss_ratio"] = given.ExpectedLossRatio is null && carried?.ExpectedLossRatio is not null,
            ["on_level_factor"] = given.OnLevelFactor is null && carried?.OnLevelFactor is not null,
        };
        return isLeftOut.Where(member => member.Value).Select(member => member.Key);
    }

    private static IEnumerable<string> OptionsOf(ModelConfig? config)
    {
        // Every answer names its priors' version, so the default one was nobody's choice.
        var defaults = new ModelConfig();
        var usual = IndustryPriors.VersionNamed(defaults.InformedPriorsVersion);
        var chosen = config ?? defaults;
        if (chosen.InformedPriorsVersion == usual)
        {
            chosen = chosen with { InformedPriorsVersion = defaults.InformedPriorsVersion };
        }

        var options = JsonNode.Parse(AssumptionsFile.Describe(chosen)) as JsonObject ?? [];
        return options.Select(option => option.Key);
    }
}
