using System.Numerics;
using System.Runtime.CompilerServices;
using static Bondy.Models.Numerics.Elementary;

namespace Bondy.Models.Numerics;

/// <summary>Special functions on SIMD lanes, in the forms that keep their digits.</summary>
internal static class LaneMath
{
    /// <summary>From here up, five terms of Stirling's series are good to 2e-13.</summary>
    public const double StirlingFrom = 8;

    /// <summary>exp(x) - 1 - x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> ExpRemainder(Vector<double> x)
    {
        var series = ExpSeries(x);
        var small = Vector.LessThan(x * x, new Vector<double>(0.0625));
        return Vector.AllWhereAllBitsSet(small)
            ? series
            : Vector.ConditionalSelect(small, series, Exp(x) - Vector<double>.One - x);
    }

    /// <summary>log(1 + x), by Goldberg's (1991) correction for the rounding of 1 + x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> LogOnePlus(Vector<double> x)
    {
        var sum = Vector<double>.One + x;
        return Vector.ConditionalSelect(
            Vector.Equals(sum, Vector<double>.One),
            x,
            Log(sum) * (x / (sum - Vector<double>.One))
        );
    }

    public static double LogOnePlus(double x) => 1 + x == 1 ? x : Math.Log(1 + x) * (x / (1 + x - 1));

    /// <summary>The coefficient of k^-(2n+1) in Stirling's series for log Γ(k).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double StirlingCoefficient(int n) =>
        n switch
        {
            0 => 1.0 / 12,
            1 => -1.0 / 360,
            2 => 1.0 / 1260,
            3 => -1.0 / 1680,
            _ => 1.0 / 1188,
        };

    /// <summary>
    /// log Γ(k) - (k - ½) log k + k - ½ log 2π for any positive k, and its derivative with respect to log k.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> StirlingError(Vector<double> k, Vector<double> logK, out Vector<double> slope)
    {
        var one = Vector<double>.One;
        var half = new Vector<double>(0.5);
        var shift = new Vector<double>(StirlingFrom);
        var small = Vector.LessThan(k, shift);
        var z = Vector.ConditionalSelect(small, k + shift, k);
        var u = one / z;
        var u2 = u * u;
        var error =
            u
            * (
                Line(1.0 / 12, -1.0 / 360, u2)
                + (u2 * u2 * (Line(1.0 / 1260, -1.0 / 1680, u2) + (u2 * u2 * (1.0 / 1188))))
            );
        slope =
            -k
            * u2
            * (
                Line(1.0 / 12, -3.0 / 360, u2)
                + (u2 * u2 * (Line(5.0 / 1260, -7.0 / 1680, u2) + (u2 * u2 * (9.0 / 1188))))
            );
        if (!Vector.AnyWhereAllBitsSet(small))
        {
            return error;
        }

        // Γ(k) = Γ(k + 8) / (k (k + 1) … (k + 7)).
        // The factors pair up as q, q + 6, q + 10 and q + 12, with q = k (k + 7).
        var low = Vector.ConditionalSelect(small, k, one);
        var q = low * Line(7, 1, low);
        var q6 = Line(6, 1, q);
        var q10 = Line(10, 1, q);
        var q12 = Line(12, 1, q);
        var left = q * q6;
        var right = q10 * q12;
        var product = left * right;
        var reciprocalSum = Line(7, 2, low) * (((q + q6) * right) + ((q10 + q12) * left)) / product;
        var logZ = Log(low + shift);
        slope += Vector.ConditionalSelect(
            small,
            half + (k * (logZ - logK - (half * u) - reciprocalSum)),
            Vector<double>.Zero
        );
        return error
            + Vector.ConditionalSelect(
                small,
                ((z - half) * logZ) - ((k - half) * logK) - shift - Log(product),
                Vector<double>.Zero
            );
    }
}
