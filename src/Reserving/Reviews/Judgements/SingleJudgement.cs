using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Judgements;

/// <summary>One of a segment's judgements, and its assumptions without it.</summary>
/// <param name="Key">Its name in the answer.</param>
internal sealed record SingleJudgement(string Key, Func<SegmentAssumptions> Without)
{
    public const string Method = "method";
    public const string Expected = "expected";
    public const string SeverityTrend = "severity_trend";

    /// <summary>It changes Bondy's fit, and not only what is done with it.</summary>
    public bool Refits { get; init; }

    public static string OfOrigin(string origin) => $"origins.{origin}";

    public static string OfAverage(LossKinds loss) => $"{loss.Word()}.average";

    public static string OfTail(LossKinds loss) => $"{loss.Word()}.tail";

    public static string Of(LossKinds loss, FactorJudgement link) => $"{loss.Word()}.factors.{link.Age}";

    public static string Of(LossKinds loss, ExcludedRatio ratio) => $"{loss.Word()}.exclude.{ratio.Origin}.{ratio.Age}";

    /// <summary>Those that say more than a comment.</summary>
    public static IEnumerable<SingleJudgement> In(SegmentAssumptions all)
    {
        if (all.Method is not null)
        {
            yield return new(Method, () => all with { Method = null });
        }

        var ofPaid = OnFactors(LossKinds.Paid, all.Paid, rest => all with { Paid = rest });
        var ofReported = OnFactors(LossKinds.Reported, all.Reported, rest => all with { Reported = rest });
        foreach (var judgement in ofPaid.Concat(ofReported))
        {
            yield return judgement;
        }

        if (all.Expected is { LossRatio: not null } or { Trend: not 0 })
        {
            yield return new(Expected, () => all with { Expected = null }) { Refits = LeansOnPlan(all) };
        }

        if (all.SeverityTrend is not null)
        {
            yield return new(SeverityTrend, () => all with { SeverityTrend = null });
        }

        var origins = all.Origins ?? new Dictionary<string, OriginJudgement>();
        foreach (var (name, own) in origins)
        {
            if (own with { Comment = null } != new OriginJudgement())
            {
                var others = origins.Where(other => other.Key != name);
                yield return new(OfOrigin(name), () => all with { Origins = others.ToDictionary() })
                {
                    Refits = LeansOnPlan(all) && (own.ExpectedLossRatio ?? own.OnLevelFactor) is not null,
                };
            }
        }
    }

    private static bool LeansOnPlan(SegmentAssumptions all) =>
        TwoSpeedVersion.Named(all.ModelConfig?.InformedPriorsVersion).PlanLevelWeight > 0;

    private static IEnumerable<SingleJudgement> OnFactors(
        LossKinds loss,
        FactorJudgements? own,
        Func<FactorJudgements, SegmentAssumptions> replace
    )
    {
        if (own is null)
        {
            yield break;
        }

        var excluded = own.Exclude ?? [];
        foreach (var ratio in excluded)
        {
            yield return new(Of(loss, ratio), () => replace(own with { Exclude = [.. excluded.Except([ratio])] }))
            {
                Refits = true,
            };
        }

        if (own.Average is not null)
        {
            yield return new(OfAverage(loss), () => replace(own with { Average = null }));
        }

        var links = own.Factors ?? [];
        foreach (var link in links.Where(link => link is { Factor: not null } or { Average: not null }))
        {
            yield return new(Of(loss, link), () => replace(own with { Factors = [.. links.Except([link])] }));
        }

        if (own.Tail is not null)
        {
            yield return new(OfTail(loss), () => replace(own with { Tail = null }));
        }
    }
}
