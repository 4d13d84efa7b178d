using Bondy.Models.Types.TailModels.GeneralizedBondy.Together;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy;

/// <summary>The two forms of GeneralizedBondy. A fit's is chosen once, and kept in its report.</summary>
internal static class BondyForm
{
    public const string Plain = "plain";
    public const string TwoSpeed = "two_speed";

    /// <summary>Any key that only the two-speed form has selects it, unless it is 0.</summary>
    public static FitReport Choose(FitReport report, TwoSpeedVersion version)
    {
        var keys = TwoSpeedKeys.Of(version).Concat(TogetherKeys.Defaults.Values.Keys);
        return keys.Any(IsOn)
            ? report with
            {
                Form = TwoSpeed,
                FormVersion = version.Name,
            }
            : report with
            {
                Form = Plain,
            };

        bool IsOn(string key) =>
            report.Priors.TryGetValue(key, out var value) && value.Numbers.Any(number => number != 0);
    }
}
