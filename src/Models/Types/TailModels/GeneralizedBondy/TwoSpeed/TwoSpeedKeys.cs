using Bondy.Models.Priors;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>
/// The prior keys that the two-speed form adds to GeneralizedBondy's. Each is 0, and so off, by default.
/// </summary>
internal static class TwoSpeedKeys
{
    public const string SlowUnit = "slow_unit";
    public const string DepartureUnit = "departure_unit";
    public const string JumpUnit = "jump_unit";
    public const string UsualLimit = "usual_log_development";
    public const string Speed = "log_speed";
    public const string Correlations = "correlations";
    public const string SharedNoise = "shared_noise__scale";
    public const string OriginNoise = "origin_noise__scale";
    public const string SparseLevel = "sparse_level__scale";
    public const string TailStretch = "log_tail_stretch";

    public static IReadOnlyDictionary<string, Bounds> OwnBounds { get; } =
        new Dictionary<string, Bounds>
        {
            [SlowUnit] = Bounds.NotNegative,
            [DepartureUnit] = Bounds.NotNegative,
            [JumpUnit] = Bounds.NotNegative,
            [UsualLimit] = Bounds.NotNegative,
            [Speed] = Bounds.Log,
            [TailStretch] = Bounds.Log,
            [Correlations] = Bounds.Correlation,
        };

    /// <summary>For a fit with no line, so that the same keys give the same model in every release.</summary>
    public static TwoSpeedVersion EarliestWith(IEnumerable<string> keys)
    {
        var versions = TwoSpeedVersion.All.SkipWhile(version => version != TwoSpeedVersion.First);
        return versions.MaxBy(version => Of(version).Intersect(keys).Count()) ?? TwoSpeedVersion.First;
    }

    public static IReadOnlyList<string> Of(TwoSpeedVersion version) =>
        [
            .. version
                .Terms.Where(term => term > Term.SigmaSlope && term != Term.OriginTrend)
                .SelectMany(term => new[] { term.Name() + "__loc", term.Name() + "__scale" }),
            SlowUnit,
            DepartureUnit,
            JumpUnit,
            UsualLimit,
            Speed,
            SharedNoise,
            OriginNoise,
            SparseLevel,
            TailStretch,
            Correlations,
        ];
}
