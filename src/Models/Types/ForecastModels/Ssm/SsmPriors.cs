using Bondy.Models.Priors;
using MathNet.Numerics;

namespace Bondy.Models.Types.ForecastModels.Ssm;

/// <summary>SSM's prior keys: the defaults or a line's, restated for an origin's length, then the user's.</summary>
internal static class SsmPriors
{
    public const string Target = "target_log_lr";
    public const string Reversion = "reversion";
    public const string Momentum = "momentum";
    public const string LatentNoise = "latent_log_noise";
    public const string ObsNoise = "obs_log_noise";
    public const string BaseNoise = "base_log_noise";
    public const string StartLocation = "eta__latent_mean_loc";
    public const string StartScale = "eta__latent_mean_scale";

    private const string Loc = "__loc";

    public static IReadOnlyList<string> Terms { get; } =
    [Target, Reversion, Momentum, LatentNoise, ObsNoise, BaseNoise];

    public static PriorSet Defaults { get; } =
        PriorSet.Of([
            .. PriorSet.Normal(Target, -0.5, 1),
            .. PriorSet.Normal(Reversion, 1.5, 1),
            .. PriorSet.Normal(Momentum, -1, 1),
            .. PriorSet.Normal(LatentNoise, -2, 1),
            .. PriorSet.Normal(ObsNoise, -1, 1),
            .. PriorSet.Normal(BaseNoise, -5, 1),
            (StartLocation, -0.5),
            (StartScale, 1),
        ]);

    /// <summary>A line's priors measure premium in units of the book's own mean for a year.</summary>
    public static PriorSet InOwnUnits(IReadOnlyDictionary<string, double> line, double yearlyPremium) =>
        PriorSet.Of(
            line.Select(prior =>
                (prior.Key, prior.Key == ObsNoise + Loc ? prior.Value + (Math.Log(yearlyPremium) / 4) : prior.Value)
            )
        );

    /// <summary>
    /// Moves the locations so that a year of periods keeps a year's reversion, momentum and variances. The noise that
    /// falls with premium needs no change, since a period's premium is its own.
    /// </summary>
    public static PriorSet Restated(PriorSet yearly, SsmOptions options)
    {
        var years = options.PeriodYears;
        if (years == 1)
        {
            return yearly;
        }

        var phi = Autoregression.Phi(yearly[Reversion + Loc]);
        var gamma = SpecialFunctions.Logistic(yearly[Momentum + Loc]);
        var periodGamma = Math.Pow(gamma, years);

        // Momentum multiplies a shock's lasting effect by 1 / (1 - γ).
        var damping = options.IncludeMomentum ? (1 - periodGamma) / (1 - gamma) : 1;
        var moved = PriorSet.Of(
            (Reversion + Loc, 2 * Math.Atanh(Math.Sign(phi) * Math.Pow(Math.Abs(phi), years))),
            (Momentum + Loc, SpecialFunctions.Logit(periodGamma)),
            (LatentNoise + Loc, yearly[LatentNoise + Loc] + Math.Log(years * damping * damping)),
            (BaseNoise + Loc, yearly[BaseNoise + Loc] - (Math.Log(years) / 2))
        );
        return yearly.With(moved.Values);
    }

    /// <summary>The user's priors, checked, with the guide's keys turned into the client's.</summary>
    public static Dictionary<string, PriorValue> Overrides(IReadOnlyDictionary<string, PriorValue>? priors)
    {
        var overrides = new Dictionary<string, PriorValue>();
        foreach (var (key, value) in priors ?? new Dictionary<string, PriorValue>())
        {
            var name = Defaults.Values.Keys.FirstOrDefault(own => InTheGuide(own) == key, key);
            if (!overrides.TryAdd(name, value))
            {
                throw InputException.Option(
                    "priors",
                    $"has both {name} and {InTheGuide(name)}, which are the same key. Give one of them."
                );
            }
        }

        Defaults.CheckOverrides(overrides);
        return overrides;
    }

    private static string InTheGuide(string key)
    {
        var isLogit = key.Split("__")[0] is Reversion or Momentum;
        return key.Replace("__", isLogit ? "_logit_" : "_", StringComparison.Ordinal);
    }
}
