namespace Bondy.Models.Classical.Formulas;

/// <summary>The steps that Cape Cod and Bornhuetter-Ferguson share wherever they are used (Gluck 1997).</summary>
internal static class CapeCodFormulas
{
    /// <summary>The weighted losses over the weighted exposure that they have used up.</summary>
    /// <param name="weights">With all at 1, this is Bühlmann and Stanard's Cape Cod.</param>
    public static double LossRatio(ReadOnlySpan<double> losses, ReadOnlySpan<double> used, ReadOnlySpan<double> weights)
    {
        var weightedLosses = 0.0;
        var weightedUsed = 0.0;
        for (var origin = 0; origin < losses.Length; origin++)
        {
            weightedLosses += weights[origin] * losses[origin];
            weightedUsed += weights[origin] * used[origin];
        }

        return weightedLosses / weightedUsed;
    }

    /// <summary>
    /// Each origin's weight in the estimate for a year. Distances count from the nearest origin that has exposure, so
    /// that the weights cannot all vanish.
    /// </summary>
    public static double[] Decays(double year, double[] years, double[] exposures, double decay)
    {
        var nearest = years.Where((_, origin) => exposures[origin] > 0).Min(other => Math.Abs(other - year));
        return Array.ConvertAll(years, other => Math.Pow(decay, Math.Max(0, Math.Abs(other - year) - nearest)));
    }

    /// <summary>The latest losses, and the share of the expected ones that is still to come.</summary>
    public static double BornhuetterFerguson(double latest, double expected, double factorToUltimate) =>
        latest + (expected * (1 - (1 / factorToUltimate)));
}
