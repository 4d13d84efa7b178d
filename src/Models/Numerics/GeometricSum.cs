using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bondy.Models.Numerics;

/// <summary>
/// Weller's rule for a step of any length, from age a to age b: S(r) = exp(r (a + 1)) · expm1(r (b - a)) / expm1(r).
/// For whole years it is the sum of exp(r j) over the ages j reached.
/// </summary>
internal sealed class GeometricSum
{
    // Nearer to a rate of zero, the closed form cancels and its Taylor series takes over.
    private const double SeriesLimit = 0.02;

    private readonly Vector<double>[] _firstAge;
    private readonly Vector<double>[] _offset;
    private readonly Vector<double>[] _offsetSlope;
    private readonly double[] _lengths;
    private readonly double[] _offsets;
    private readonly double[] _offsetSlopes;
    private readonly int[] _lengthOf;

    public GeometricSum(IReadOnlyList<AgeRange> groups)
    {
        var padded = Padded(groups);
        _firstAge = Lanes.Pack([.. padded.Select(ages => ages.From + 1)]);
        _lengths = [.. padded.Select(ages => ages.Length).Distinct()];
        var positions = _lengths.Index().ToDictionary(length => length.Item, length => length.Index);
        _lengthOf = [.. padded.Select(ages => positions[ages.Length])];
        _offsets = new double[_lengths.Length];
        _offsetSlopes = new double[_lengths.Length];
        _offset = Lanes.Allocate(groups.Count);
        _offsetSlope = Lanes.Allocate(groups.Count);
    }

    /// <summary>Fills whole vectors by repeating the last item, so that spare lanes hold ordinary numbers.</summary>
    public static T[] Padded<T>(IReadOnlyList<T> items) =>
        [
            .. Enumerable
                .Range(0, Lanes.Allocate(items.Count).Length * Vector<double>.Count)
                .Select(i => items[Math.Min(i, items.Count - 1)]),
        ];

    /// <summary>log(expm1(r · length) / expm1(r)), and its derivative with respect to r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Offset(double rate, double length, out double slope)
    {
        if (Math.Abs(rate) * (length + 1) < SeriesLimit)
        {
            var square = (length * length) - 1;
            var fourth = (length * length * length * length) - 1;
            slope = ((length - 1) / 2) + (rate * ((square / 12) - (rate * rate * fourth / 720)));
            return Math.Log(length)
                + (rate * (((length - 1) / 2) + (rate * ((square / 24) - (rate * rate * fourth / 2880)))));
        }

        // Written for a falling rate, where nothing overflows; a rising one is its mirror image.
        var falling = -Math.Abs(rate);
        var whole = 1 - Math.Exp(falling * length);
        var unit = 1 - Math.Exp(falling);
        var fallingSlope = ((1 - unit) / unit) - (whole < 1 ? length * (1 - whole) / whole : 0);
        slope = rate < 0 ? fallingSlope : length - 1 - fallingSlope;
        return Math.Log(whole / unit) + (rate < 0 ? 0 : rate * (length - 1));
    }

    /// <summary>Works out the step lengths' share of log S at this rate, ready for <see cref="Log"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prepare(double rate)
    {
        if (_lengths is not ([] or [1]))
        {
            PrepareLengths(rate);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Log(int lane, double rate, out Vector<double> slope)
    {
        slope = _firstAge[lane] + _offsetSlope[lane];
        return (rate * _firstAge[lane]) + _offset[lane];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PrepareLengths(double rate)
    {
        for (var i = 0; i < _lengths.Length; i++)
        {
            _offsets[i] = Offset(rate, _lengths[i], out _offsetSlopes[i]);
        }

        if (_lengths.Length == 1)
        {
            for (var lane = 0; lane < _offset.Length; lane++)
            {
                _offset[lane] = new(_offsets[0]);
                _offsetSlope[lane] = new(_offsetSlopes[0]);
            }

            return;
        }

        var offsets = _offset.Scalars(_lengthOf.Length);
        var slopes = _offsetSlope.Scalars(_lengthOf.Length);
        for (var group = 0; group < offsets.Length; group++)
        {
            offsets[group] = _offsets[_lengthOf[group]];
            slopes[group] = _offsetSlopes[_lengthOf[group]];
        }
    }
}

/// <summary>A step's ages in years. The end may be infinite.</summary>
internal readonly record struct AgeRange(double From, double To)
{
    /// <summary>Rounded, so that equal steps at different ages count as equal.</summary>
    public double Length => Math.Round(12 * (To - From), 9) / 12;
}
