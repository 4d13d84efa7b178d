using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bondy.Models.Numerics;

/// <summary>
/// Gamma draws of mean 1, by Marsaglia and Tsang (2000), on SIMD lanes. Random numbers are taken a fixed batch at a
/// time, so which draw gets which does not depend on the machine's vector width.
/// </summary>
internal static class GammaNoise
{
    private const int Batch = 200;
    private const int WidestVector = 8;

    // Any harmless variance, for the lanes whose draws are not used.
    private const double Padding = 0.001;

    /// <summary>Replaces each positive variance by a draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Draw(Span<double> variances, RandomSource random)
    {
        for (var first = 0; first < variances.Length; first += Batch)
        {
            DrawBatch(variances[first..Math.Min(first + Batch, variances.Length)], random);
        }
    }

    /// <summary>Rejected candidates are gathered and tried again together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DrawBatch(Span<double> variances, RandomSource random)
    {
        Span<double> pending = stackalloc double[Batch];
        Span<double> candidates = stackalloc double[Batch];
        Span<double> uniforms = stackalloc double[Batch];
        Span<double> boosts = stackalloc double[Batch];
        Span<int> places = stackalloc int[Batch];
        var count = variances.Length;
        var anySmallShape = false;
        for (var i = 0; i < count; i++)
        {
            places[i] = i;
            pending[i] = variances[i];
            anySmallShape |= variances[i] > 1;
        }

        while (count > 0)
        {
            var padded = (count + WidestVector - 1) / WidestVector * WidestVector;
            pending[count..padded].Fill(Padding);
            random.FillNormal(candidates[..padded]);
            random.FillUniform(uniforms[..padded]);
            if (anySmallShape)
            {
                random.FillUniform(boosts[..padded]);
            }
            Try(Cast(pending[..padded]), Cast(candidates), Cast(uniforms), Cast(boosts));

            var tried = count;
            count = 0;
            for (var i = 0; i < tried; i++)
            {
                variances[places[i]] = candidates[i];
                if (candidates[i] < 0)
                {
                    places[count] = places[i];
                    pending[count] = pending[i];
                    count++;
                }
            }
        }
    }

    /// <summary>Turns normal draws into gamma draws, or into -1 where they are rejected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Try(
        Span<Vector<double>> variances,
        Span<Vector<double>> normals,
        Span<Vector<double>> uniforms,
        Span<Vector<double>> boosts
    )
    {
        var one = Vector<double>.One;
        for (var i = 0; i < variances.Length; i++)
        {
            var variance = variances[i];
            var x = normals[i];
            var u = uniforms[i];
            var small = Vector.GreaterThan(variance, one);
            var d =
                (one / variance)
                + Vector.ConditionalSelect(small, new Vector<double>(2.0 / 3), new Vector<double>(-1.0 / 3));
            var t = x / Vector.SquareRoot(9 * d);
            var root = one + t;
            var square = t * t;
            var cube = root * root * root;
            var possible = Vector.GreaterThan(root, Vector<double>.Zero);

            // This squeeze tightens as the shape grows, so that large shapes need no logarithm.
            var accepted = Vector.GreaterThan(u * Vector.MinNative(root, one), 0.75 * d * square * square);
            if (!Vector.AllWhereAllBitsSet(accepted))
            {
                accepted |= Vector.LessThan(
                    Elementary.Log(one - u),
                    (0.5 * x * x) + (d * (one - cube + Elementary.Log(Vector.ConditionalSelect(possible, cube, one))))
                );
            }

            // A shape below 1 is drawn one larger and scaled down. A vast variance meets its vanishing power before it
            // can overflow.
            if (Vector.AnyWhereAllBitsSet(small))
            {
                variance *= Vector.ConditionalSelect(
                    small,
                    Elementary.Exp(variance * Elementary.Log(one - boosts[i])),
                    one
                );
            }

            normals[i] = Vector.ConditionalSelect(accepted & possible, d * cube * variance, -one);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> Cast(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}
