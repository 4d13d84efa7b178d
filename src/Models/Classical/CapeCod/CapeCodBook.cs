using Bondy.Models.Data;
using Bondy.Models.Predicting;

namespace Bondy.Models.Classical.CapeCod;

/// <summary>An origin's increment at the latest cost level, and the share of the variance pattern it spans.</summary>
internal readonly record struct CapeCodIncrement(int Origin, double Amount, double Share);

/// <summary>The checked inputs of Cape Cod, from lists, a triangle, or both.</summary>
internal sealed class CapeCodBook
{
    // Weighting every origin by every other, draw by draw, is bounded by this many operations.
    private const double DrawBudget = 4e7;
    private const int FewestDraws = 20;
    private const int MostDraws = 4000;
    private const double LargestAmount = 1e30;
    private const double SmallestShare = 1e-9;

    private readonly Emergence? _pattern;

    public CapeCodBook(CapeCodOptions options, FittedModel? model, NoticeLog notices)
    {
        var definition = model?.Report.LossDefinition ?? options.LossDefinition;
        var data = (options with { LossDefinition = definition }).OneSlice(notices);
        Origins = data is null ? null : [.. data.Origins.Concat(data.WithoutLoss).OrderBy(origin => origin.Period)];
        var count = Origins?.Count
            ?? MethodRules.Each(options.Exposure, "exposure", fewest: 1, least: 0, LargestAmount).Count;
        RefuseConflicts(options, hasTriangle: data is not null, hasModel: model is not null);
        var months = MethodRules.PeriodMonths(options.PeriodMonths);
        Years = Origins?.ConvertAll(origin => origin.Year).ToArray()
            ?? [.. Enumerable.Range(0, count).Select(i => i * months / 12)];
        var trend = MethodRules.Within(options.AnnualTrend, "annual_trend", least: -0.9, most: 10);
        Trends = Array.ConvertAll(Years, year => Math.Pow(1 + trend, Years[^1] - year));
        Losses = List(
            options.Losses
                ?? Origins?.ConvertAll(origin => origin.Observations.Count > 0 ? origin.LatestKnown.Loss : 0),
            "losses",
            -LargestAmount
        );
        var premiums = List(options.Exposure ?? Origins?.ConvertAll(PremiumOf), "exposure", 0);
        var levels = options.OnLevelFactors is null
            ? Enumerable.Repeat(1.0, count)
            : List(options.OnLevelFactors, "on_level_factors", MethodRules.SmallestFactor);
        Exposures = [.. premiums.Zip(levels, (exposure, level) => exposure * level)];
        if (Exposures.Sum() == 0)
        {
            throw InputException.Option("exposure", "is zero throughout. Give some origin a positive one.");
        }

        VarianceFactors = options.VarianceFactors is null
            ? null
            : List(options.VarianceFactors, "variance_factors", MethodRules.SmallestFactor);

        if (data is not null && Origins is not null && options.DevelopmentFactors is null)
        {
            var draws = (int)Math.Clamp(DrawBudget / count / count, FewestDraws, MostDraws);
            var development = model is null
                ? new LinkDevelopment(LinkRatios.AsPosterior(LinkRatios.Of(data, notices)))
                : model.Type.Develop(model, model.Draws.Thinned(draws))
                    ?? throw InputException.Option("model_id", "must be a tail or development model.");
            _pattern = new Emergence(
                development,
                MethodRules.Within(
                    options.TailFactor,
                    "tail_factor",
                    MethodRules.SmallestFactor,
                    MethodRules.LargestFactor
                ),
                notices
            );
            FactorDraws =
            [
                .. Origins.Select(origin =>
                    _pattern.ToUltimate(
                        origin,
                        origin.Observations.Count > 0 ? origin.LatestKnown.Lag : origin.Period.Lag(data.Valuation)
                    )
                ),
            ];
        }
        else
        {
            FactorDraws =
            [
                .. List(options.DevelopmentFactors, "development_factors", MethodRules.SmallestFactor)
                    .Select(factor => new[] { factor }),
            ];
        }

        // The share emerged is what the method averages, and a few vast factors cannot distort it.
        Factors = Array.ConvertAll(FactorDraws, Central);

        double[] List(IReadOnlyList<double>? values, string name, double least)
        {
            if (MethodRules.Each(values, name, fewest: 1, least, LargestAmount).Count != count)
            {
                throw InputException.Option(
                    name,
                    $"has {values?.Count} numbers, and there are {count} origins. Give one for each, oldest first."
                );
            }

            return [.. values ?? []];
        }
    }

    public List<Origin>? Origins { get; }

    public double[] Years { get; }

    /// <summary>From each origin's cost level to the latest's.</summary>
    public double[] Trends { get; }

    public double[] Losses { get; }

    public double[] Exposures { get; }

    public double[] Factors { get; }

    public double[][] FactorDraws { get; }

    public double[]? VarianceFactors { get; }

    /// <summary>Gluck, Appendix C.</summary>
    public List<CapeCodIncrement> Increments()
    {
        var byLag = (Origins ?? [])
            .Index()
            .Where(origin => origin.Item.Observations.Count > 0)
            .ToLookup(origin => Math.Round(origin.Item.LatestKnown.Lag, 1), origin => origin.Index);
        var increments = new List<CapeCodIncrement>();
        var cached = new Dictionary<double, double?>();
        foreach (var (i, origin) in (Origins ?? []).Index().Where(origin => Exposures[origin.Index] > 0))
        {
            var amount = 0.0;
            var share = 0.0;
            foreach (var cell in origin.Observations.Where(cell => cell.Date <= origin.LatestKnown.Date))
            {
                var peer = byLag[Math.Round(cell.Lag, 1)].Cast<int?>().FirstOrDefault();
                var factor = peer is { } known ? Factors[known] : FromPattern(origin, cell.Lag);
                if (factor is not { } developed)
                {
                    continue;
                }

                var variance = peer is { } own ? VarianceFactors?[own] ?? developed : developed;
                if (1 / variance > share + SmallestShare)
                {
                    var total = cell.Loss * Trends[i] * developed / variance;
                    increments.Add(new CapeCodIncrement(i, total - amount, (1 / variance) - share));
                    amount = total;
                    share = 1 / variance;
                }
            }
        }

        return increments;

        double? FromPattern(Origin origin, double lag)
        {
            if (!cached.TryGetValue(lag, out var factor))
            {
                factor =
                    _pattern is not null && VarianceFactors is null && lag >= 0
                        ? Central(_pattern.ToUltimate(origin, lag))
                        : null;
                cached[lag] = factor;
            }

            return factor;
        }
    }

    private static double Central(double[] factors) =>
        factors.Length == 1 ? factors[0] : 1 / factors.Average(factor => 1 / factor);

    private static double PremiumOf(Origin origin)
    {
        if (origin.StatedPremium.Mean is not (>= 0 and var premium))
        {
            throw new InputException(
                "missing_field",
                $"Origin {origin.Period} has no earned_premium of zero or more. Add it, or give exposure.",
                "exposure"
            );
        }

        return premium;
    }

    private static void RefuseConflicts(CapeCodOptions options, bool hasTriangle, bool hasModel)
    {
        if (hasModel && !hasTriangle)
        {
            throw InputException.Option(
                "model_id",
                "needs a triangle, to know each origin's age. Give triangle_data or triangle_name."
            );
        }

        if (options.DevelopmentFactors is not null && (hasModel || options.TailFactor != 1))
        {
            throw InputException.Option(
                "development_factors",
                "are already to ultimate. Leave out model_id and tail_factor."
            );
        }

        if (hasTriangle && options.PeriodMonths is not null)
        {
            throw InputException.Option("period_months", "comes from the triangle. Leave it out.");
        }
    }
}
