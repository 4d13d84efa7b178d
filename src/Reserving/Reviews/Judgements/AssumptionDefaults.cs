using Bondy.Models.Data;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Methods;

namespace Bondy.Reserving.Reviews.Judgements;

/// <summary>Fills in the defaults, so that the assumptions alone repeat a review.</summary>
internal static class AssumptionDefaults
{
    private const long SeedLimit = 1_000_000;

    /// <summary>A segment states what it shares only where it differs, so that a change for the book still reaches it.</summary>
    public static Assumptions Resolved(Assumptions given, IReadOnlyList<SegmentSource> sources)
    {
        var line = given.LineOfBusiness ?? (sources is [var only] ? LineOf(only) : null);
        var segments = new OrderedDictionary<string, SegmentAssumptions>();
        foreach (var source in sources)
        {
            segments[source.Name] = Resolved(given.Segments?.GetValueOrDefault(source.Name) ?? new(), source, line);
        }

        var versions = segments.Values.Select(own => TwoSpeedVersion.Named(own.ModelConfig?.InformedPriorsVersion));
        var correlation = versions.Select(version => version.LineCorrelation).DefaultIfEmpty().Max();
        return given.Over(Assumptions.Defaults) with
        {
            Seed = given.Seed ?? SeedOf(sources),
            LineOfBusiness = line is null ? null : IndustryPriors.LineNamed(line),

            Correlation = given.Correlation ?? new SegmentCorrelation(correlation),
            Segments = segments,
        };
    }

    /// <summary>Short enough to type.</summary>
    private static long SeedOf(IReadOnlyList<SegmentSource> sources) =>
        sources.Select(source => source.Segment).OfType<Segment>().FirstOrDefault() is { } first
            ? Fingerprint.Seed(0, first.Histories[0].Data) % SeedLimit
            : 0;

    private static string LineOf(SegmentSource source) => LineNames.In(source.Metadata) ?? IndustryPriors.Pooled;

    private static SegmentAssumptions Resolved(SegmentAssumptions given, SegmentSource source, string? bookLine)
    {
        var config = given.ModelConfig ?? new ModelConfig();
        var line = given.LineOfBusiness ?? config.LineOfBusiness ?? (bookLine is null ? LineOf(source) : null);
        return given with
        {
            Seed = given.Seed ?? config.Seed,
            LineOfBusiness = line is null ? null : IndustryPriors.LineNamed(line),
            ModelConfig = config with
            {
                Seed = null,
                LineOfBusiness = null,
                InformedPriorsVersion = IndustryPriors.VersionNamed(config.InformedPriorsVersion),
            },
            Paid = given.Paid ?? new FactorJudgements(),
            Reported = given.Reported ?? new FactorJudgements(),
            Expected = given.Expected ?? new ExpectedLossJudgement(),
            Method = Resolved(given.Method),
            Origins = (given.Origins ?? new Dictionary<string, OriginJudgement>()).ToDictionary(
                origin => origin.Key,
                origin => origin.Value with { Method = Resolved(origin.Value.Method) }
            ),
        };
    }

    private static MethodName? Resolved(MethodName? given) =>
        given is not null && ReviewMethods.Named(given) is { } method ? new MethodName(method.Name) : given;
}
