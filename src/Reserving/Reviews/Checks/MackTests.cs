using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Reserving.Reviews.Contracts;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bondy.Reserving.Reviews.Checks;

/// <summary>The two tests of the chain ladder's assumptions in Mack (1994).</summary>
internal static class MackTests
{
    /// <summary>Whether a diagonal's ratios lie mostly on one side of their links' medians.</summary>
    public static MackTest? CalendarEffects(IReadOnlyList<List<Step>> links)
    {
        var sides = links
            .Select(steps => steps.FindAll(LinkAverages.HasRatio))
            .Select(steps => (Steps: steps, Median: steps.Select(step => step.Ratio).Median()))
            .SelectMany(
                link => link.Steps.Where(step => step.Ratio != link.Median),
                (link, step) => (step.To.Date, IsLarge: step.Ratio > link.Median)
            );
        var statistic = 0.0;
        var mean = 0.0;
        var variance = 0.0;
        foreach (var diagonal in sides.GroupBy(side => side.Date, side => side.IsLarge))
        {
            var count = diagonal.Count();
            var large = diagonal.Count(isLarge => isLarge);
            var middle = Math.Exp(SpecialFunctions.BinomialLn(count - 1, (count - 1) / 2) - (count * Constants.Ln2));
            var expected = (count / 2.0) - (middle * count);
            statistic += Math.Min(large, count - large);
            mean += expected;
            variance += (count * (count - 1) * (0.25 - middle)) + expected - (expected * expected);
        }

        return Test(statistic, mean, variance, coverage: 0.95);
    }

    /// <summary>Spearman's correlation of successive ratios, averaged over the links.</summary>
    public static MackTest? CorrelatedFactors(IReadOnlyList<List<Step>> links)
    {
        var sum = 0.0;
        var weight = 0.0;
        foreach (var (earlier, later) in links.Zip(links.Skip(1)))
        {
            var pairs = earlier
                .Where(LinkAverages.HasRatio)
                .Join(
                    later.Where(LinkAverages.HasRatio),
                    step => step.Origin.Period,
                    step => step.Origin.Period,
                    (first, second) => (First: first.Ratio, Second: second.Ratio)
                )
                .ToList();
            var correlation =
                pairs.Count > 1
                    ? Correlation.Spearman(pairs.Select(pair => pair.First), pairs.Select(pair => pair.Second))
                    : double.NaN;
            if (double.IsFinite(correlation))
            {
                sum += (pairs.Count - 1) * correlation;
                weight += pairs.Count - 1;
            }
        }

        return weight > 0 ? Test(sum / weight, 0, 1 / weight, coverage: 0.5) : null;
    }

    private static MackTest? Test(double statistic, double mean, double variance, double coverage)
    {
        const double Rounding = 1e-9;
        var width = Normal.InvCDF(0, 1, (1 + coverage) / 2) * Math.Sqrt(variance);
        return variance > Rounding
            ? new MackTest(statistic, mean - width, mean + width, Math.Abs(statistic - mean) <= width)
            : null;
    }
}
