using Bondy.Models.Numerics;

namespace Bondy.Models.Validation;

/// <summary>Pareto-smoothed importance sampling (Vehtari and others, 2024).</summary>
internal static class ParetoSmoothing
{
    private const int ShortestTail = 5;

    // The shape's prior counts as this many points at a half.
    private const int PriorPoints = 10;

    /// <summary>Weights that sum to 1, and the shape k of their tail; above 0.7 they cannot be relied on.</summary>
    public static Smoothed Smooth(double[] logRatios)
    {
        var count = logRatios.Length;
        var most = logRatios.Max();
        var weights = Array.ConvertAll(logRatios, log => Math.Exp(log - most));
        var sorted = new double[count];
        var order = new int[count];
        Ordering.Sort(weights, sorted, order);
        var length = (int)Math.Ceiling(Math.Min(0.2 * count, 3 * Math.Sqrt(count)));
        var (shape, scale) =
            length >= ShortestTail
                ? FitTail([.. sorted[^length..].Select(weight => weight - sorted[^(length + 1)])])
                : new Tail(double.NaN, 0);
        for (var i = 0; double.IsFinite(shape) && i < length; i++)
        {
            weights[order[count - length + i]] = Math.Min(
                1,
                sorted[^(length + 1)] + (scale * (Math.Pow(1 - ((i + 0.5) / length), -shape) - 1) / shape)
            );
        }

        var total = weights.Sum();
        return new Smoothed(
            Array.ConvertAll(weights, weight => weight / total),
            double.IsFinite(shape) ? shape : double.PositiveInfinity
        );
    }

    /// <summary>Zhang and Stephens (2009), with the shape then drawn a little towards a half.</summary>
    private static Tail FitTail(double[] excesses)
    {
        var count = excesses.Length;
        var points = 30 + (int)Math.Sqrt(excesses.Length);
        double ShapeAt(double theta) => excesses.Average(excess => LaneMath.LogOnePlus(-theta * excess));
        var lowerQuartile = excesses[(int)((count / 4.0) + 0.5) - 1];
        var thetas = Enumerable
            .Range(1, points)
            .Select(j => (1 / excesses[^1]) + ((1 - Math.Sqrt(points / (j - 0.5))) / (3 * lowerQuartile)))
            .ToArray();
        var profile = Array.ConvertAll(thetas, theta =>
        {
            var k = ShapeAt(theta);
            return count * (Math.Log(-theta / k) - k - 1);
        });
        var likelihoods = Array.ConvertAll(profile, log => Math.Exp(log - profile.Max()));
        var best = thetas.Zip(likelihoods, (theta, likelihood) => theta * likelihood).Sum() / likelihoods.Sum();
        var shape = ShapeAt(best);
        return new Tail(((count * shape) + (0.5 * PriorPoints)) / (count + PriorPoints), -shape / best);
    }

    public sealed record Smoothed(double[] Weights, double Shape);

    private readonly record struct Tail(double Shape, double Scale);
}
