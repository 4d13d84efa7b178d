using Bondy.Models.Data;
using Bondy.Models.Priors;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using MathNet.Numerics;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy;

/// <summary>Turns a line's industry priors into the keys of one fit.</summary>
internal static class LineKeys
{
    /// <summary>In the triangle's own money and ages. The two-speed form restates its own.</summary>
    public static Dictionary<string, PriorValue> Of(LinePriors line, LossData data, double devLagIntercept)
    {
        if (line.Correlations is not null)
        {
            var keys = line.Priors.ToDictionary(prior => prior.Key, prior => (PriorValue)prior.Value);
            keys[TwoSpeedKeys.Correlations] = new PriorValue(line.Correlations);
            return keys;
        }

        var priors = new Dictionary<string, double>(line.Priors);
        var months = data.Origins.Average(origin => origin.Period.LengthInMonths);
        priors["sigma_intercept__loc"] += Math.Log(data.Origins.Average(origin => origin.Premium) * 12 / months);

        // At the same lag, a shorter period's losses are younger than an accident year's,
        // by half the difference in length.
        var years = (devLagIntercept - ((12 - months) / 2)) / 12;
        var beta = SpecialFunctions.Logistic(priors["bondy_exp__loc"]);
        Shift(priors, "init_log_ata", "bondy_exp", years * Math.Log(beta), years * (1 - beta));
        Shift(priors, SharedKeys.SigmaIntercept, SharedKeys.SigmaSlope, years * priors["sigma_slope__loc"], years);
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
