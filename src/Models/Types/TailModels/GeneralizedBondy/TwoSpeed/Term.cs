using System.Text.Json;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>
/// The parameters of the two-speed form, in the order of its correlations. Each one's name in snake case is its name in
/// priors and draws. A new one goes last, and must have no effect at 0, where the versions that lack it hold it.
/// </summary>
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
    LateOriginTrend,
}

internal static class TermNames
{
    /// <summary>Those of every version, which is what a list of the terms' values has room for.</summary>
    public static IReadOnlyList<string> All { get; } =
    [.. Enum.GetNames<Term>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)];

    public static string Name(this Term term) => All[(int)term];
}
