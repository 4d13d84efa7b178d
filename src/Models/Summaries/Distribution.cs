using System.ComponentModel;
using System.Globalization;
using System.Numerics.Tensors;

namespace Bondy.Models;

public sealed record Distribution(
    double Mean,
    double Sd,
    [property: Description("By probability, such as \"0.95\".")] IReadOnlyDictionary<string, double> Quantiles,
    [property: Description("The mean of the outcomes above each quantile.")] IReadOnlyDictionary<string, double> Tvar)
{
    public double Quantile(double probability) => Quantiles[Key(probability)];

    public static Distribution Of(ReadOnlySpan<double> draws, IReadOnlyList<double> probabilities)
    {
        var sorted = Ordering.Sorted(draws);
        var (mean, variance) = Moments.Of(sorted);
        var (quantiles, tails) = (new OrderedDictionary<string, double>(), new OrderedDictionary<string, double>());
        foreach (var probability in probabilities)
        {
            // The draw that straddles the quantile counts in part, so the tail has exactly its share of the mass.
            var cut = probability * sorted.Length;
            var straddling = Math.Min((int)cut, sorted.Length - 1);
            var above = TensorPrimitives.Sum<double>(sorted.AsSpan(straddling + 1)) - ((sorted.Length - straddling - 1) * sorted[straddling]);
            quantiles[Key(probability)] = Ordering.Quantile(sorted, probability);
            tails[Key(probability)] = sorted[straddling] + (variance > 0 && above > 0 ? above / (sorted.Length - cut) : 0);
        }

        return new Distribution(mean, Math.Sqrt(variance), quantiles, tails);
    }

    internal Distribution Minus(double amount) => new(Mean - amount, Sd, Shift(Quantiles, amount), Shift(Tvar, amount));

    private static OrderedDictionary<string, double> Shift(IReadOnlyDictionary<string, double> values, double amount) =>
        new(values.Select(item => KeyValuePair.Create(item.Key, item.Value - amount)));

    private static string Key(double probability) => probability.ToString(CultureInfo.InvariantCulture);
}
