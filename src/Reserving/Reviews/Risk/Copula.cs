using System.Numerics.Tensors;
using Bondy.Reserving.Reviews.Data;
using Bondy.Sampler;
using MathNet.Numerics.LinearAlgebra;

namespace Bondy.Reserving.Reviews.Risk;

/// <summary>A Gaussian copula: puts each segment's draws in the order of correlated normals, and adds them up.</summary>
internal sealed class Copula
{
    // Apart from the streams of a fit, its prediction and the bootstrap.
    private const long Stream = -32;

    private readonly IReadOnlyList<Outcomes> _parts;
    private readonly List<double[]> _normals;
    private readonly Dictionary<double[], double[]> _sorted = [];
    private readonly int _count;

    public Copula(IReadOnlyList<Outcomes> parts, long seed)
    {
        _parts = parts;
        _count = parts.Max(part => part.Ultimate.Length);
        var random = new RandomSource(seed, Stream);
        _normals =
        [
            .. parts.Select(_ =>
                Enumerable.Range(0, parts.Count > 1 ? _count : 0).Select(_ => random.NextNormal()).ToArray()
            ),
        ];
    }

    /// <param name="correlation">Between two parts, by their positions.</param>
    public Outcomes Total(Func<int, int, double> correlation)
    {
        if (_parts is [var only])
        {
            return only;
        }

        // Unlike Cholesky's, this root exists at a correlation of 1.
        var eigen = Matrix<double>.Build.Dense(_parts.Count, _parts.Count, correlation).Evd(Symmetricity.Symmetric);
        var root =
            eigen.EigenVectors
            * eigen.D.Map(value => value > 1e-12 ? Math.Sqrt(value) : 0)
            * eigen.EigenVectors.Transpose();
        var orders = root.EnumerateRows().Select(Order).ToList();
        return Outcomes.Joined(_parts, measure => Add([.. _parts.Select(measure)], orders));
    }

    private int[] Order(Vector<double> loadings)
    {
        var scores = new double[_count];
        foreach (var (normals, loading) in _normals.Zip(loadings).Where(term => term.Second != 0))
        {
            TensorPrimitives.MultiplyAdd<double>(normals, loading, scores, scores);
        }

        var order = new int[_count];
        Ordering.Sort(scores, new double[_count], order);
        return order;
    }

    private double[]? Add(List<double[]?> measures, List<int[]> orders)
    {
        if (measures.Contains(null))
        {
            return null;
        }

        var total = new double[_count];
        foreach (var (draws, order) in measures.OfType<double[]>().Zip(orders))
        {
            var sorted = Sorted(draws);
            for (var rank = 0; rank < _count; rank++)
            {
                total[order[rank]] += sorted[rank];
            }
        }

        return total;
    }

    /// <summary>A segment with fewer draws repeats them evenly, and keeps its mean.</summary>
    private double[] Sorted(double[] draws)
    {
        if (_sorted.TryGetValue(draws, out var known))
        {
            return known;
        }

        var sorted = Ordering.Sorted(draws);
        if (sorted.Length < _count)
        {
            var repeated = Enumerable
                .Range(0, _count)
                .Select(rank => sorted[(int)((rank + 0.5) * sorted.Length / _count)])
                .ToArray();
            sorted = repeated.Plus(draws.Mean() - repeated.Mean());
        }

        _sorted[draws] = sorted;
        return sorted;
    }
}
