using System.Collections.Concurrent;
using System.Numerics.Tensors;

namespace Bondy.Models.Numerics;

/// <summary>level + log S(rate) for every draw; see <see cref="GeometricSum"/>.</summary>
internal sealed class GeometricSumDraws(double[] levels, double[] rates)
{
    // A prediction has a few step lengths and many steps of each. Daily steps can have hundreds, hence the bound.
    private const int MostCachedLengths = 32;

    private readonly ConcurrentDictionary<double, Lazy<double[]>> _byLength = new() { [1] = new(levels) };

    public void Log(AgeRange ages, int first, Span<double> result)
    {
        var length = ages.Length;
        var cached = Cached(length);
        var own = cached is null ? Levels(length, first, result.Length) : cached.Value.AsSpan(first, result.Length);
        TensorPrimitives.MultiplyAdd(rates.AsSpan(first, result.Length), ages.From + 1, own, result);
    }

    private Lazy<double[]>? Cached(double length)
    {
        if (_byLength.TryGetValue(length, out var known))
        {
            return known;
        }

        return _byLength.Count < MostCachedLengths
            ? _byLength.GetOrAdd(length, _ => new(() => Levels(length, 0, rates.Length)))
            : null;
    }

    private double[] Levels(double length, int first, int count)
    {
        var result = new double[count];
        for (var i = 0; i < count; i++)
        {
            result[i] = levels[first + i] + GeometricSum.Offset(rates[first + i], length, out _);
        }

        return result;
    }
}
