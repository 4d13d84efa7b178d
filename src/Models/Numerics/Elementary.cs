using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bondy.Models.Numerics;

/// <summary>
/// exp and log on SIMD lanes, good to about two units in the last place. The runtime's own are too large to be inlined,
/// and convert between integers and doubles, which is slow without AVX-512; they still take the extreme arguments.
/// </summary>
internal static class Elementary
{
    // log 2 in two parts, the first with spare zero bits, so that whole multiples of it are exact (Cody and Waite,
    // 1980).
    private const double LogTwoHigh = 0.693359375;
    private const double LogTwoLow = -2.121944400546905827679e-4;

    // Adding 1.5 · 2⁵² rounds to a whole number, and leaves it in the lowest bits.
    private const double Rounder = 6755399441055744;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        var shifted = Line(Rounder, 1 / (LogTwoHigh + LogTwoLow), x);
        var twos = shifted - new Vector<double>(Rounder);
        var rest = Vector.MultiplyAddEstimate(
            twos,
            new Vector<double>(-LogTwoLow),
            Vector.MultiplyAddEstimate(twos, new Vector<double>(-LogTwoHigh), x)
        );
        var result = Vector.AsVectorDouble(
            Vector.AsVectorInt64(Vector<double>.One + (rest + ExpSeries(rest))) + (Vector.AsVectorInt64(shifted) << 52)
        );
        var ordinary = Vector.LessThan(Vector.Abs(x), new Vector<double>(700));
        return Vector.AllWhereAllBitsSet(ordinary) ? result : ExtremeExp(ordinary, result, x);
    }

    /// <summary>Replaces each value by its exponential.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Exp(Span<double> values)
    {
        foreach (ref var lane in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            lane = Exp(lane);
        }

        foreach (ref var value in values[^(values.Length % Vector<double>.Count)..])
        {
            value = Exp(new Vector<double>(value))[0];
        }
    }

    /// <summary>Taylor's series for exp(x) - 1 - x, for x within 0.35 of zero, in Estrin's order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> ExpSeries(Vector<double> x)
    {
        var x2 = x * x;
        var x4 = x2 * x2;
        var low = Vector.MultiplyAddEstimate(x2, Line(1.0 / 24, 1.0 / 120, x), Line(1.0 / 2, 1.0 / 6, x));
        var middle = Vector.MultiplyAddEstimate(x2, Line(1.0 / 40320, 1.0 / 362880, x), Line(1.0 / 720, 1.0 / 5040, x));
        var high = Vector.MultiplyAddEstimate(
            x2,
            new Vector<double>(1.0 / 479001600),
            Line(1.0 / 3628800, 1.0 / 39916800, x)
        );
        return x2 * Vector.MultiplyAddEstimate(x4, Vector.MultiplyAddEstimate(x4, high, middle), low);
    }

    /// <summary>With x = 2ⁿ m and m within a factor √2 of 1, log m = 2 atanh((m - 1) / (m + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        const long RootHalf = 0x3FE6A09E667F3BCD;
        const long One = 0x3FF0000000000000;
        var exponent = (Vector.AsVectorInt64(x) + new Vector<long>(One - RootHalf)) >>> 52;
        var m = Vector.AsVectorDouble(Vector.AsVectorInt64(x) - (exponent << 52) + new Vector<long>(One));
        var twos =
            Vector.AsVectorDouble(exponent + Vector.AsVectorInt64(new Vector<double>(Rounder)))
            - new Vector<double>(Rounder + 1023);
        var s = (m - Vector<double>.One) / (m + Vector<double>.One);
        var z = s * s;
        var z2 = z * z;
        var z4 = z2 * z2;
        var low = Vector.MultiplyAddEstimate(z2, Line(2.0 / 7, 2.0 / 9, z), Line(2.0 / 3, 2.0 / 5, z));
        var high = Vector.MultiplyAddEstimate(
            z4,
            new Vector<double>(2.0 / 19),
            Vector.MultiplyAddEstimate(z2, Line(2.0 / 15, 2.0 / 17, z), Line(2.0 / 11, 2.0 / 13, z))
        );
        var small = Vector.MultiplyAddEstimate(
            s * z,
            Vector.MultiplyAddEstimate(z4, high, low),
            twos * new Vector<double>(LogTwoLow)
        );
        var result = Vector.MultiplyAddEstimate(twos, new Vector<double>(LogTwoHigh), s + s + small);
        var ordinary =
            Vector.GreaterThan(x, new Vector<double>(1e-300)) & Vector.LessThan(x, new Vector<double>(1e300));
        return Vector.AllWhereAllBitsSet(ordinary) ? result : ExtremeLog(ordinary, result, x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Line(double intercept, double slope, Vector<double> x) =>
        Vector.MultiplyAddEstimate(x, new Vector<double>(slope), new Vector<double>(intercept));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector<double> ExtremeExp(Vector<long> ordinary, Vector<double> result, Vector<double> x) =>
        Vector.ConditionalSelect(ordinary, result, Vector.Exp(x));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector<double> ExtremeLog(Vector<long> ordinary, Vector<double> result, Vector<double> x) =>
        Vector.ConditionalSelect(ordinary, result, Vector.Log(x));
}
