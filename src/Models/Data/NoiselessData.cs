namespace Bondy.Models.Data;

internal static class NoiselessData
{
    // Link ratios that scatter by less than this differ only by rounding.
    private const double Rounding = 1e-3;
    private const int FewestRatios = 3;

    /// <summary>Whether every origin has the same link ratios, as in a textbook's steady state.</summary>
    /// <param name="ages">The steps of each age.</param>
    public static bool Is(IReadOnlyList<IReadOnlyList<Step>> ages) =>
        ages.Any(steps => steps.Count >= FewestRatios)
        && ages.All(steps => steps.All(step => Math.Abs(step.Ratio - steps[0].Ratio) < Rounding));
}
