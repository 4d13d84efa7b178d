using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bondy.Models.Numerics;

/// <summary>
/// The normal-inverse Gaussian (Barndorff-Nielsen, 1997), by its mean m, variance v and shape k. It takes either sign
/// and is skewed the way of its mean. A large shape makes it normal; a small one gives it a sharp peak and heavy tails.
/// </summary>
/// <remarks>
/// The amount is m W + √(v (1 - ρ²) W) Z, where Z is normal and W is inverse Gaussian with mean 1 and variance v / t².
/// Here t² = k v + (m / <see cref="LargestSkew"/>)², so that a mean far from 0 makes it near normal. The skew ρ is m / t.
/// </remarks>
internal static class NormalInverseGaussian
{
    public const double LargestSkew = 0.95;

    private const double MeanShare = 1 / (LargestSkew * LargestSkew);

    /// <summary>The log density plus log π, with its derivatives.</summary>
    /// <param name="spike">k v: the squared width of the peak when the mean is 0.</param>
    /// <param name="chance">The density is multiplied by this.</param>
    /// <param name="byVariance">With <paramref name="spike"/> held fixed.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> LogDensity(
        Vector<double> amount,
        Vector<double> mean,
        Vector<double> variance,
        Vector<double> spike,
        Vector<double> chance,
        out Vector<double> byMean,
        out Vector<double> byVariance,
        out Vector<double> bySpike
    )
    {
        var stages = default(Stages);
        stages.Measure(amount, mean, variance, spike);
        stages.EvaluateBessel();
        stages.Differentiate(amount, out byMean, out byVariance, out bySpike);
        return stages.LogDensity(chance);
    }

    public static double LogDensity(double amount, double mean, double variance, double shape)
    {
        var one = Vector<double>.One;

        // In standard deviations, so that no power of an amount of money can overflow.
        var unit = Math.Sqrt(variance);
        var log = LogDensity(new(amount / unit), new(mean / unit), one, new(shape), one, out _, out _, out _);
        return log[0] - Math.Log(Math.PI * unit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Draw(double mean, double variance, double shape, RandomSource random)
    {
        var first = new Vector<double>(random.NextNormal());
        var second = new Vector<double>(random.NextNormal());
        return Draw(new(mean), new(variance), new(shape), first, second, new(random.NextUniform()))[0];
    }

    /// <summary>Turns two normal numbers and a uniform one into a draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Draw(
        Vector<double> mean,
        Vector<double> variance,
        Vector<double> shape,
        Vector<double> first,
        Vector<double> second,
        Vector<double> uniform
    )
    {
        var one = Vector<double>.One;
        var widthSquared = (shape * variance) + (MeanShare * mean * mean);

        // Michael, Schucany and Haas (1976), solving for the larger root to avoid cancellation.
        var timeVariance = variance / widthSquared;
        var half = 0.5 * first * first * timeVariance;
        var larger = one + half + Vector.SquareRoot(half * (half + (2 * one)));
        var time = Vector.ConditionalSelect(Vector.LessThan(uniform * (one + larger), one), larger, one / larger);
        var evenVariance = variance - (mean * mean * timeVariance);
        var draw = (mean * time) + (Vector.SquareRoot(evenVariance * time) * second);
        return Vector.ConditionalSelect(Vector.Equals(widthSquared, Vector<double>.Zero), mean, draw);
    }

    /// <summary>(z eᶻ K₁(z))² by a minimax ratio of polynomials, within 1.4 parts in a million.</summary>
    /// <param name="elasticity">The derivative of its logarithm by log z.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ScaledBesselSquared(Vector<double> z, out Vector<double> elasticity)
    {
        const double P1 = 63.5961902473;
        const double P2 = 676.092409642;
        const double P3 = 2152.6539257;
        const double P4 = 2450.27906324;
        const double P5 = 855.265971122;
        const double Q1 = 61.5992782693;
        const double Q2 = 556.935497415;
        const double Q3 = 1151.59987586;
        const double Q4 = 544.478498193;

        var z2 = z * z;
        var top = Elementary.Line(1, P1, z) + (z2 * (Elementary.Line(P2, P3, z) + (z2 * Elementary.Line(P4, P5, z))));
        var bottom = Elementary.Line(1, Q1, z) + (z2 * (Elementary.Line(Q2, Q3, z) + (z2 * Q4)));
        var topSlope = Elementary.Line(P1, 2 * P2, z) + (z2 * (Elementary.Line(3 * P3, 4 * P4, z) + (z2 * (5 * P5))));
        var bottomSlope = Elementary.Line(Q1, 2 * Q2, z) + (z2 * Elementary.Line(3 * Q3, 4 * Q4, z));
        var overBoth = Vector<double>.One / (top * bottom);
        elasticity = z * ((topSlope * bottom) - (bottomSlope * top)) * overBoth;
        return top * top * overBoth;
    }

    /// <summary>
    /// The log density in four stages, to be called in order. Each waits on a root or a quotient from the one before,
    /// so a loop for each stage lets the processor overlap neighbouring amounts.
    /// </summary>
    /// <remarks>
    /// Everything is kept in the unit of money, times t, which saves a square root. Nothing cancels at a large shape.
    /// </remarks>
    public struct Stages
    {
        private Vector<double> _mean;
        private Vector<double> _variance;
        private Vector<double> _widthSquared;
        private Vector<double> _even;
        private Vector<double> _reach;
        private Vector<double> _radius;
        private Vector<double> _sum;
        private Vector<double> _overBoth;
        private Vector<double> _overAll;
        private Vector<double> _bessel;
        private Vector<double> _elasticity;
        private Vector<double> _heightSquared;
        private Vector<double> _penalty;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Measure(Vector<double> amount, Vector<double> mean, Vector<double> variance, Vector<double> spike)
        {
            var meanSquared = mean * mean;
            var widthSquared = spike + (MeanShare * meanSquared);
            var even = spike + ((MeanShare - 1) * meanSquared);
            var reach = even + (amount * amount);
            var radius = Vector.SquareRoot(widthSquared * reach);
            _mean = mean;
            _variance = variance;
            _widthSquared = widthSquared;
            _even = even;
            _reach = reach;
            _radius = radius;
            _sum = even + (mean * amount) + radius;
            _overBoth = Vector<double>.One / (variance * even);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void EvaluateBessel()
        {
            _overAll = Vector<double>.One / (_sum * _radius);
            _bessel = ScaledBesselSquared(_widthSquared * _radius * _overBoth, out _elasticity);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Differentiate(
            Vector<double> amount,
            out Vector<double> byMean,
            out Vector<double> byVariance,
            out Vector<double> bySpike
        )
        {
            var overVariance = _overBoth * _even;
            var overEven = _overBoth * _variance;
            var overSum = _overAll * _radius;
            var overRadius = _overAll * _sum;
            var overReach = _widthSquared * overRadius * overRadius;
            var overWidthSquared = _reach * overRadius * overRadius;

            var distance = amount - _mean;
            var scaledDistance = _widthSquared * overVariance * overSum * distance;
            var penalty = scaledDistance * distance;
            _penalty = penalty;
            _heightSquared = _even * _bessel * overReach * overReach;

            var half = 0.5 * _elasticity;
            var byAlong = penalty * overSum;
            var byLogRadius = half + (byAlong * _radius);
            var byWidthSquared = (half - penalty + (0.5 * byLogRadius)) * overWidthSquared;
            var byEven =
                byAlong
                + (Elementary.Line(0.5, -1, half) * overEven)
                + (Elementary.Line(-1, 0.5, byLogRadius) * overReach);
            bySpike = byWidthSquared + byEven;
            byMean = (2 * (scaledDistance + (_mean * ((MeanShare * bySpike) - byEven)))) + (byAlong * amount);
            byVariance = (penalty - half) * overVariance;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector<double> LogDensity(Vector<double> chance) =>
            (0.5 * Elementary.Log(_heightSquared * chance * chance)) - _penalty;
    }
}
