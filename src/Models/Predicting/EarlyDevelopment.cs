using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using MathNet.Numerics.Statistics;

namespace Bondy.Models.Predicting;

/// <summary>The ratio and scatter seen between two lags, the first of them before period end.</summary>
/// <param name="LogVariance">The variance of a new origin's log ratio, the error of the mean included.</param>
internal sealed record EarlyStep(double FromLag, double ToLag, double LogRatio, double LogVariance, int Count)
{
    /// <summary>It comes from <see cref="YoungOrigins"/>, and its scatter is that of the origin's level.</summary>
    public bool IsYoung { get; init; }

    public double Share(Stretch part) => (part.ToLag - part.FromLag) / (ToLag - FromLag);
}

/// <summary>
/// Development before period end does not follow the curve (Weller, Appendix IV), so it is taken from the data as seen.
/// </summary>
internal sealed class EarlyDevelopment(LossData data, ModelConfig config)
{
    private readonly List<EarlyStep> _steps =
    [
        .. data
            .Origins.SelectMany(origin => origin.Steps())
            .Where(step => step is { From.Lag: < 0, From.Loss: > 0, To.Loss: > 0 } && !step.IsExcluded(config))
            .GroupBy(step => step.Lags)
            .Select(steps => new EarlyStep(
                steps.Key.From,
                steps.Key.To,
                Math.Log(steps.VolumeWeighted()),
                steps.Count() > 1
                    ? steps.Select(step => Math.Log(step.Ratio)).Variance() * (1 + (1.0 / steps.Count()))
                    : 0,
                steps.Count()
            ))
            .OrderByDescending(step => step.Count),
    ];

    /// <summary>The steps from this lag to period end or beyond; null if an age on the way was never seen.</summary>
    public List<EarlyStep>? Bridge(double lag)
    {
        // Lags within a few days of each other are the same age, whatever the lengths of the months.
        const double Near = 0.1;
        var bridge = new List<EarlyStep>();
        while (lag < 0)
        {
            var next = _steps.Find(step => Math.Abs(step.FromLag - lag) < Near && step.ToLag > lag + Itinerary.SameLag)
                ?? _steps.Find(step => step.FromLag <= lag && step.ToLag > lag + Itinerary.SameLag);
            if (next is null)
            {
                return null;
            }

            bridge.Add(next);
            lag = next.ToLag;
        }

        return bridge;
    }
}
