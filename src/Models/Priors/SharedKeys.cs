namespace Bondy.Models.Priors;

/// <summary>The names of priors that mean the same in several model types.</summary>
internal static class SharedKeys
{
    public const string SigmaIntercept = "sigma_intercept";
    public const string SigmaSlope = "sigma_slope";
    public const string PremiumWeight = "premium_weight";
}
