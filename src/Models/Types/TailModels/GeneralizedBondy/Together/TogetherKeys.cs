using Bondy.Models.Priors;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.Together;

/// <summary>The parameters that tie two losses together, and their prior keys.</summary>
internal static class TogetherKeys
{
    /// <summary>The log odds of the weight that the ultimate gives to the loss that holds the case reserves.</summary>
    public const string Weight = "case_weight";

    /// <summary>Rough and wide: where the builder starts.</summary>
    public static PriorSet Defaults { get; } =
        PriorSet.Of([
            .. PriorSet.Normal(CaseSurplus.Payout, -1.2, 0.8),
            .. PriorSet.Normal(CaseSurplus.Release, -2, 0.8),
            .. PriorSet.Normal(Weight, 0, 0),
        ]);
}
