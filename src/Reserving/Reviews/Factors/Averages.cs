using Bondy.Models.Classical.Formulas;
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

    /// <param name="steps">Those not excluded, oldest first.</param>
    public static List<Step> Used(this Average average, IEnumerable<Step> steps)
    {
        var used = steps
            .Where(step => step.HasRatio() || average.Weighting == Weighting.Volume)
            .TakeLast(average.Latest ?? int.MaxValue)
            .ToList();
        var ranked = used.Where(LinkAverages.HasRatio).OrderBy(step => step.Ratio).ToList();
        if (average.WithoutHighAndLow && ranked.Count >= FewestToTrim)
        {
            used.RemoveAll(step => ReferenceEquals(step, ranked[0]) || ReferenceEquals(step, ranked[^1]));
        }

        return used;
    }

    /// <summary>Null unless it comes to a positive factor.</summary>
    public static double? Of(this Average average, IEnumerable<Step> steps) =>
        LinkAverages.Factor(average.Used(steps), byVolume: average.Weighting == Weighting.Volume);
}
