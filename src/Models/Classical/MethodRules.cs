using MathNet.Numerics.Optimization;

namespace Bondy.Models.Classical;

internal static class MethodRules
{
    public const int Longest = 1200;
    public const double SmallestFactor = 1e-6;
    public const double LargestFactor = 1e6;

    public static double PeriodMonths(double? months) => Within(months ?? 12, "period_months", least: 0.1, most: 120);

    public static double StartAge(double months, string name) => Within(months, name, least: 0.1, most: 2400);

    public static double BondyParameter(double value) =>
        Within(value, "bondy_parameter", least: 0.000001, most: 0.999999);

    public static IReadOnlyList<double> AgesMonths(IReadOnlyList<double> ages, int fewest) =>
        Each(ages, "ages_months", fewest, least: 0, most: 12_000);

    public static double Within(double value, string name, double least, double most)
    {
        if (!(value >= least && value <= most))
        {
            throw InputException.Option(name, $"is {value}, but must be from {least} to {most}.");
        }

        return value;
    }

    public static IReadOnlyList<double> Positive(IReadOnlyList<double>? values, string name, int fewest) =>
        Each(values, name, fewest, SmallestFactor, LargestFactor);

    public static IReadOnlyList<double> Each(
        IReadOnlyList<double>? values,
        string name,
        int fewest,
        double least,
        double most
    )
    {
        if (values is null || values.Count < fewest || values.Count > Longest)
        {
            throw InputException.Option(name, $"must be a list of {fewest} to {Longest:N0} numbers.");
        }

        foreach (var (index, value) in values.Index())
        {
            if (!(value >= least && value <= most))
            {
                throw InputException.Option(
                    $"{name}[{index}]",
                    $"is {value}, but must be {(least > 0 ? "positive, " : "")}from {least:0.######} to {most:G3}."
                );
            }
        }

        return values;
    }

    public static void RequireFinite(IEnumerable<double> results, string fix)
    {
        if (!results.All(double.IsFinite))
        {
            throw new InputException("no_finite_result", $"The result is too large to state. {fix}");
        }
    }

    /// <summary>
    /// The least of a function on (0, 1), which may have several dips; 0 or 1 when it only falls towards that end.
    /// </summary>
    public static double MinimumInUnitInterval(Func<double, double> loss)
    {
        const int Points = 200;
        const double Inset = 1e-7;
        const double WallGap = 1e-9;
        const double AtEnd = 1e-5;
        var grid = Enumerable
            .Range(0, Points + 1)
            .Select(i => Math.Clamp((double)i / Points, Inset, 1 - Inset))
            .ToArray();
        double Safe(double x) => loss(x) is var value && double.IsFinite(value) ? value : double.MaxValue;
        var best = Enumerable.Range(0, grid.Length).MinBy(i => Safe(grid[i]));
        var low = grid[Math.Max(best - 1, 0)];
        var high = grid[Math.Min(best + 1, Points)];

        // The library refuses a bracket whose ends are not higher than its middle, so the function is walled in.
        var objective = ObjectiveFunction.ScalarValue(x => x < low || x > high ? double.MaxValue : Safe(x));
        var found = GoldenSectionMinimizer
            .Minimum(
                objective,
                low - WallGap,
                high + WallGap,
                xTolerance: 1e-10,
                maxIterations: 1000,
                maxExpansionSteps: 0
            )
            .MinimizingPoint;
        return found switch
        {
            < AtEnd => 0,
            > 1 - AtEnd => 1,
            _ => found,
        };
    }
}
