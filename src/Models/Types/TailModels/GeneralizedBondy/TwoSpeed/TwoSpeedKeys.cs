using Bondy.Models.Types.TailModels.GeneralizedBondy.Together;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>The parameters of the two-speed form, in the order of its correlations.</summary>
internal enum Term
{
    InitLogAta,
    BondyExp,
    SigmaIntercept,
    SigmaSlope,
    SigmaPower,
    CurveShape,
    SlowLevel,
    SlowExp,
    DepartureSize,
    JumpIntercept,
    JumpSlope,
    JumpShape,
    OriginTrend,
    PremiumShift,
}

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

    public const int TermCount = (int)Term.PremiumShift + 1;
    public const int CorrelationCount = TermCount * (TermCount - 1) / 2;

    public static IReadOnlyList<string> TermNames { get; } =
    [
        "init_log_ata",
        "bondy_exp",
        TailModel.SigmaIntercept,
        TailModel.SigmaSlope,
        "sigma_power",
        "curve_shape",
        "slow_level",
        "slow_exp",
        "departure_size",
        "jump_intercept",
        "jump_slope",
        "jump_shape",
        TailModel.OriginTrend,
        "premium_shift",
    ];

    public static IReadOnlyList<string> All { get; } =
    [
        .. Enum.GetValues<Term>()
            .Where(term => term > Term.SigmaSlope && term != Term.OriginTrend)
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

    public static string Name(this Term term) => TermNames[(int)term];

    public static bool AreOn(IReadOnlyDictionary<string, PriorValue> priors) =>
        All.Concat(TogetherKeys.Defaults.Values.Keys)
            .Any(key => priors.TryGetValue(key, out var value) && value.Numbers.Any(number => number != 0));
}
