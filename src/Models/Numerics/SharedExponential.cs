using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bondy.Models.Numerics;

/// <summary>
/// exp(level + slope · x + bend · f(x)) for each of many steps, which share a few values of x: their ages, or their
/// origins.
/// </summary>
internal sealed class SharedExponential
{
    private readonly int[] _places;
    private readonly Vector<double>[] _points;
    private readonly Vector<double>[] _bent;
    private readonly Vector<double>[] _results;

    public SharedExponential(double[] points, Converter<double, double>? bend = null)
    {
        double[] distinct = [.. points.Distinct().Order()];
        _places = Array.ConvertAll(points, point => Array.BinarySearch(distinct, point));
        _points = Lanes.Pack(distinct);
        _bent = bend is null ? Lanes.Allocate(distinct.Length) : Lanes.Pack(Array.ConvertAll(distinct, bend));
        _results = Lanes.Allocate(distinct.Length);
        Values = Lanes.Allocate(points.Length);
    }

    /// <summary>One for each step.</summary>
    public Vector<double>[] Values { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(double level, double slope, double bend = 0)
    {
        for (var i = 0; i < _results.Length; i++)
        {
            _results[i] = Elementary.Exp(Elementary.Line(level, slope, _points[i]) + (bend * _bent[i]));
        }

        var places = _places;
        var results = _results.Scalars(_results.Length * Vector<double>.Count);
        var values = Values.Scalars(places.Length);
        for (var step = 0; step < places.Length; step++)
        {
            values[step] = results[places[step]];
        }
    }
}
