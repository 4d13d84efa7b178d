using System.Numerics.Tensors;

namespace Bondy.Reserving.Reviews.Data;

internal static class Amounts
{
    /// <summary>Null unless every one is known.</summary>
    public static double? SumOfAll<T>(this IReadOnlyCollection<T> items, Func<T, double?> amount) =>
        items.Count > 0 && items.All(item => amount(item) is not null) ? items.Sum(amount) : null;

    public static double Mean(this double[] draws) => TensorPrimitives.Sum<double>(draws) / draws.Length;

    public static double Sd(this double[] draws) => Math.Sqrt(Sampler.Moments.Of(draws).Variance);

    /// <summary>The share of the draws below an amount. An old origin often does not move, so ties count by half.</summary>
    public static double RankOf(this double[] draws, double amount) =>
        (draws.Count(draw => draw < amount) + (draws.Count(draw => draw == amount) / 2.0)) / draws.Length;

    /// <summary>Exactly this many, with the same mean, by going through them again.</summary>
    public static double[] Repeated(this double[] draws, int count)
    {
        if (draws.Length == count)
        {
            return draws;
        }

        double[] all = [.. Enumerable.Range(0, count).Select(draw => draws[draw % draws.Length])];
        return all.Plus(draws.Mean() - all.Mean());
    }

    public static double[] Plus(this double[] draws, double amount)
    {
        var moved = new double[draws.Length];
        TensorPrimitives.Add(draws, amount, moved);
        return moved;
    }

    public static double[] Times(this double[] draws, double factor)
    {
        var scaled = new double[draws.Length];
        TensorPrimitives.Multiply(draws, factor, scaled);
        return scaled;
    }

    /// <summary>Draw by draw. Null unless every part is known.</summary>
    public static double[]? Total(IReadOnlyList<double[]?> parts)
    {
        if (parts is not [{ } first, ..] || parts.Contains(null))
        {
            return null;
        }

        var total = new double[first.Length];
        foreach (var part in parts)
        {
            TensorPrimitives.Add<double>(total, part, total);
        }

        return total;
    }
}
