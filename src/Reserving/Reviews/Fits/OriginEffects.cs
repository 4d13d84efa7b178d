using Bondy.Models.Predicting;
using Bondy.Models.Priors;

namespace Bondy.Reserving.Reviews.Fits;

/// <summary>How a fit takes one origin away from the pattern of the middle origin, for the bridge.</summary>
/// <param name="Trend">Its own factor to ultimate, over the middle origin's.</param>
/// <param name="Drift">What the calendar drift multiplies that factor by.</param>
/// <param name="Offset">What premium weighting adds to the loss that develops.</param>
internal sealed record OriginEffects(double Trend, double Drift, double Offset)
{
    /// <summary>An origin that is too young for the fit's curve has none.</summary>
    public static Dictionary<Period, OriginEffects> Of(FittedModel fit)
    {
        var data = fit.Training.Data;
        var development = fit.Develop(fit.Draws);
        var level = Math.Exp(new PriorSet(fit.Report.Priors)[FutureTerms.Drift + "__loc"]);
        var effects = new Dictionary<Period, OriginEffects>();
        foreach (var (origin, start) in data.Origins.Zip(development.Starts(data, fit)))
        {
            var own = new Stretch(origin.Year, origin.LatestKnown.Lag, double.PositiveInfinity);
            if (own.FromLag >= 0 && development.Covers(own.FromLag, own.ToLag))
            {
                var middle = own with { OriginYear = fit.Training.MiddleYear };
                var factor = development.TypicalFactor(own);
                var trend = factor / development.TypicalFactor(middle);
                var drift = development.WithDrift(factor, level) / factor;
                effects[origin.Period] = double.IsFinite(trend * drift)
                    ? new OriginEffects(trend, drift, start.Offset)
                    : new OriginEffects(1, 1, start.Offset);
            }
        }

        return effects;
    }
}
