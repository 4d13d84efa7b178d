using Bondy.Models.Priors;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.Together;

/// <summary>The parameters that tie two losses together, and their prior keys.</summary>
internal static class TogetherKeys
{
    /// <summary>The log rate at which a surplus of case reserves is paid.</summary>
    public const string Payout = "case_payout";

    /// <summary>The log rate at which it is released.</summary>
    public const string Release = "case_release";

    /// <summary>The log odds of the weight that the ultimate gives to the loss that holds the case reserves.</summary>
    public const string Weight = "case_weight";

    /// <summary>Starts the names of the supporting loss's parameters.</summary>
    public const string Prefix = "supporting_";

    /// <summary>Rough and wide: where the builder starts.</summary>
    public static PriorSet Defaults { get; } =
        PriorSet.Of([
            .. PriorSet.Normal(Payout, -1.2, 0.8),
            .. PriorSet.Normal(Release, -2, 0.8),
            .. PriorSet.Normal(Weight, 0, 0),
        ]);

    public static string RateOf(LossDefinition loss) => loss == LossDefinition.Paid ? Payout : Release;
}
