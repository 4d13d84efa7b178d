using System.ComponentModel;
using Bondy.Models.Data;
using Bondy.Models.Types.TailModels;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using MathNet.Numerics;

namespace Bondy.Models;

/// <summary>One line's industry priors, for accident years with dev_lag_intercept 0.</summary>
public sealed record LinePriors(
    int Insurers,
    [property: Description("What recency_decay \"lookup\" gives.")] double RecencyDecay,
    [property: Description("sigma_intercept__loc is relative to the logarithm of the book's annual size.")]
        IReadOnlyDictionary<string, double> Priors
)
{
    [Description("For a line that the data does not cover, the line that stands in, with wider scales.")]
    public string? Proxy { get; init; }

    [Description("The prior key correlations, in the versions that have the two-speed form.")]
    public IReadOnlyList<double>? Correlations { get; init; }

    [Description("For reported and incurred losses, the further keys of a fit that has paid losses too.")]
    public IReadOnlyDictionary<string, double>? WithPaid { get; init; }

    internal bool IsTwoSpeed => Correlations is not null;

    /// <summary>As prior keys, in the triangle's own money and ages. The two-speed form restates its own.</summary>
    internal Dictionary<string, PriorValue> Resolve(LossData data, double devLagIntercept)
    {
        if (Correlations is not null)
        {
            var keys = Priors.ToDictionary(prior => prior.Key, prior => (PriorValue)prior.Value);
            keys[TwoSpeedKeys.Correlations] = new PriorValue(Correlations);
            return keys;
        }

        var priors = new Dictionary<string, double>(Priors);
        var months = data.Origins.Average(origin => origin.Period.LengthInMonths);
        priors["sigma_intercept__loc"] += Math.Log(data.Origins.Average(origin => origin.Premium) * 12 / months);

        // At the same lag, a shorter period's losses are younger than an accident year's,
        // by half the difference in length.
        var years = (devLagIntercept - ((12 - months) / 2)) / 12;
        var beta = SpecialFunctions.Logistic(priors["bondy_exp__loc"]);
        Shift(priors, "init_log_ata", "bondy_exp", years * Math.Log(beta), years * (1 - beta));
        Shift(priors, TailModel.SigmaIntercept, TailModel.SigmaSlope, years * priors["sigma_slope__loc"], years);
        return priors.ToDictionary(prior => prior.Key, prior => (PriorValue)prior.Value);
    }

    /// <summary>Adds to one parameter a linear function of its partner.</summary>
    private static void Shift(
        Dictionary<string, double> priors,
        string name,
        string partner,
        double shift,
        double slope
    )
    {
        var scale = priors[name + "__scale"];
        var correlation = priors[name + "__correlation"];
        var added = slope * priors[partner + "__scale"];
        var moved = Math.Sqrt((scale * scale) + (2 * correlation * scale * added) + (added * added));
        priors[name + "__loc"] += shift;
        priors[name + "__scale"] = moved;
        priors[name + "__correlation"] = ((correlation * scale) + added) / moved;
    }
}
