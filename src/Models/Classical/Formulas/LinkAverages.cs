using Bondy.Models.Data;

namespace Bondy.Models.Classical.Formulas;

/// <summary>Averages of the ratios of one link's steps.</summary>
internal static class LinkAverages
{
    public static bool HasRatio(this Step step) => step.From.Loss > 0;

    /// <summary>The losses that the steps start from.</summary>
    public static double Volume(this IEnumerable<Step> steps) => steps.Sum(step => step.From.Loss);

    /// <summary>The chain ladder's factor. A step from a loss of zero has no ratio, but counts here.</summary>
    public static double VolumeWeighted(this IEnumerable<Step> steps) =>
        steps.Sum(step => step.To.Loss) / steps.Volume();

    /// <summary>For any other weights. Every step must have a ratio.</summary>
    public static double Weighted(this IEnumerable<Step> steps, Func<Step, double> weight) =>
        steps.Sum(step => weight(step) * step.Ratio) / steps.Sum(weight);

    /// <summary>Null unless the steps have a volume, and come to a positive factor.</summary>
    public static double? Factor(IReadOnlyList<Step> steps, bool byVolume = true)
    {
        if (steps.Volume() <= 0)
        {
            return null;
        }

        var factor = byVolume ? steps.VolumeWeighted() : steps.Weighted(_ => 1);
        return factor > 0 && double.IsFinite(factor) ? factor : null;
    }
}
