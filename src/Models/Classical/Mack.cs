using Bondy.Models.Data;

namespace Bondy.Models.Classical;

/// <summary>Mack's (1993) chain ladder and its standard error: the baseline of a backtest.</summary>
internal static class Mack
{
    private const double LagTolerance = 1e-6;

    /// <summary>
    /// The total of the origins at their given lags. Null when a step on the way was never seen from a positive loss.
    /// </summary>
    public static Estimate? Total(LossData data, IEnumerable<Target> targets)
    {
        var links = Links(data);
        var total = 0.0;
        var processVariance = 0.0;
        var exposures = new Dictionary<Link, double>();
        foreach (var (origin, end) in targets)
        {
            var loss = origin.Latest.Loss;
            var lag = origin.Latest.Lag;
            var variance = 0.0;
            var used = new List<Link>();
            while (lag < end - LagTolerance)
            {
                var link = links
                    .Where(link => Math.Abs(link.From - lag) < LagTolerance && link.To < end + LagTolerance)
                    .MaxBy(link => link.Volume);
                if (link is null)
                {
                    return null;
                }

                variance = (variance * link.Factor * link.Factor) + (link.Variance * Math.Abs(loss));
                loss *= link.Factor;
                lag = link.To;
                used.Add(link);
            }

            total += loss;
            processVariance += variance;
            used.ForEach(link => exposures[link] = exposures.GetValueOrDefault(link) + (loss / link.Factor));
        }

        // Origins that use the same factor share its error.
        var parameterVariance = exposures.Sum(use => use.Value * use.Value * use.Key.Variance / use.Key.Volume);
        return new Estimate(total, Math.Sqrt(processVariance + parameterVariance));
    }

    private static List<Link> Links(LossData data)
    {
        var links = new List<Link>();
        var byLags = data
            .Origins.SelectMany(origin => origin.Steps())
            .Where(step => step.From.Loss > 0)
            .GroupBy(step => step.Lags)
            .OrderBy(steps => steps.Key);
        foreach (var steps in byLags)
        {
            var volume = steps.Sum(step => step.From.Loss);
            var factor = steps.Sum(step => step.To.Loss) / volume;

            var variance =
                steps.Count() > 1
                    ? steps.Sum(step => step.From.Loss * Math.Pow(step.Ratio - factor, 2)) / (steps.Count() - 1)
                    : ExtrapolatedVariance(links.ConvertAll(link => link.Variance));
            links.Add(new Link(steps.Key.From, steps.Key.To, factor, variance, volume));
        }

        return links;
    }

    /// <summary>A single step has no scatter, so Mack carries on the decline of the two before it.</summary>
    public static double ExtrapolatedVariance(List<double> before) =>
        before switch
        {
            [.., > 0 and var earlier, var last] => Math.Min(last * last / earlier, Math.Min(earlier, last)),
            [var only] => only,
            _ => 0,
        };

    public readonly record struct Target(Origin Origin, double Lag);

    public readonly record struct Estimate(double Mean, double StandardError);

    private sealed record Link(double From, double To, double Factor, double Variance, double Volume);
}
