using Bondy.Models.Classical;
using Bondy.Models.Data;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reviews.Factors;

/// <summary>Averages of one link's ratios.</summary>
internal static class Averages
{
    private const int FewestToTrim = 3;

    /// <summary>Those that are always shown.</summary>
    public static IReadOnlyDictionary<string, Average> Usual { get; } =
        new OrderedDictionary<string, Average>
        {
            ["volume"] = new(),
            ["simple"] = new() { Weighting = Weighting.Simple },
            ["volume_latest_3"] = new() { Latest = 3 },
            ["volume_latest_5"] = new() { Latest = 5 },
            ["simple_without_high_and_low"] = new() { Weighting = Weighting.Simple, WithoutHighAndLow = true },
        };

    public static bool HasRatio(this Step step) => step.From.Loss > 0;

    /// <param name="steps">Those not excluded, oldest first.</param>
    public static List<Step> Used(this Average average, IEnumerable<Step> steps)
    {
        var used = steps
            .Where(step => step.HasRatio() || average.Weighting == Weighting.Volume)
            .TakeLast(average.Latest ?? int.MaxValue)
            .ToList();
        var ranked = used.Where(HasRatio).OrderBy(step => step.Ratio).ToList();
        if (average.WithoutHighAndLow && ranked.Count >= FewestToTrim)
        {
            used.RemoveAll(step => ReferenceEquals(step, ranked[0]) || ReferenceEquals(step, ranked[^1]));
        }

        return used;
    }

    /// <summary>Null unless it comes to a positive factor.</summary>
    public static double? Of(this Average average, IEnumerable<Step> steps)
    {
        var used = average.Used(steps);
        var volume = used.Sum(step => step.From.Loss);
        if (volume <= 0)
        {
            return null;
        }

        var factor =
            average.Weighting == Weighting.Volume
                ? used.Sum(step => step.To.Loss) / volume
                : used.Average(step => step.Ratio);
        return factor > 0 && double.IsFinite(factor) ? factor : null;
    }

    /// <summary>Mack's σ² of each link, with his rule for those that have a single ratio.</summary>
    public static List<double> Variances(IEnumerable<List<Step>> links)
    {
        var variances = new List<double>();
        foreach (var steps in links)
        {
            variances.Add(Variance(steps) ?? Mack.ExtrapolatedVariance(variances));
        }

        return variances;
    }

    public static double? Variance(List<Step> steps)
    {
        var ratios = steps.FindAll(HasRatio);
        var mean = ratios.Sum(step => step.To.Loss) / ratios.Sum(step => step.From.Loss);
        return ratios.Count > 1
            ? ratios.Sum(step => step.From.Loss * Math.Pow(step.Ratio - mean, 2)) / (ratios.Count - 1)
            : null;
    }
}
