using System.ComponentModel;

namespace Bondy.Models;

/// <summary>One forecast of a total, against what happened.</summary>
public sealed record Score(
    double Mean,
    double Q05,
    double Q95,
    [property: Description("The share of draws below the outcome.")] double Rank,
    [property: Description("The continuous ranked probability score over the scale; lower is better.")] double Crps,
    [property: Description("The mean less the outcome, over the scale.")] double Error
)
{
    internal static Score Of(double[] draws, double actual, double scale)
    {
        var sorted = Ordering.Sorted(draws);
        var count = (double)sorted.Length;
        var distance = 0.0;
        var spread = 0.0;
        var below = 0.0;
        for (var i = 0; i < sorted.Length; i++)
        {
            // CRPS = E|X - y| - E|X - X'| / 2 (Gneiting and Raftery 2007).
            distance += Math.Abs(sorted[i] - actual);
            spread += (sorted[i] - actual) * ((2 * i) + 1 - count);
            if (sorted[i] <= actual)
            {
                below += sorted[i] == actual ? 0.5 : 1;
            }
        }

        var mean = sorted.Average();
        return new Score(
            mean,
            Ordering.Quantile(sorted, 0.05),
            Ordering.Quantile(sorted, 0.95),
            below / count,
            ((distance / count) - (spread / (count * count))) / scale,
            (mean - actual) / scale
        );
    }
}

/// <summary>How well a set of forecasts was calibrated, and how sharp it was.</summary>
public sealed record Calibration(
    int Count,
    [property: Description("The share of outcomes inside the central 90% interval.")] double Coverage,
    [property: Description("The Kolmogorov-Smirnov distance of the ranks from uniform.")] double Ks,
    [property: Description("Its 5% critical value, for independent outcomes.")] double KsCritical,
    double Crps,
    double MeanError,
    double MeanAbsoluteError
)
{
    /// <summary>Null for no scores.</summary>
    public static Calibration? Of(IEnumerable<Score?> forecasts)
    {
        var scores = forecasts.OfType<Score>().OrderBy(score => score.Rank).ToList();
        var count = (double)scores.Count;
        return count == 0
            ? null
            : new Calibration(
                scores.Count,
                scores.Count(score => score.Rank is >= 0.05 and <= 0.95) / count,
                scores.Select((score, i) => Math.Max(score.Rank - (i / count), ((i + 1) / count) - score.Rank)).Max(),
                CriticalDistance(count),
                scores.Average(score => score.Crps),
                scores.Average(score => score.Error),
                scores.Average(score => Math.Abs(score.Error))
            );
    }

    /// <summary>Stephens' (1970) approximation to the 5% point of the Kolmogorov-Smirnov distance.</summary>
    private static double CriticalDistance(double count) =>
        1.358 / (Math.Sqrt(count) + 0.12 + (0.11 / Math.Sqrt(count)));
}
