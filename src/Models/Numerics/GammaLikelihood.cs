using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bondy.Models.Numerics;

/// <summary>
/// The gamma density in Loader's (2000) form, which keeps its digits at any shape k:
/// k (log r - r + 1) + ½ log(k / 2π) - stirling(k) - log y, with r = y / mean.
/// Within a group the shapes differ only by known multiples, so every term sums in advance but Stirling's, and
/// that one too while its series holds. Groups with small shapes read it from a <see cref="StirlingCurve"/>.
/// </summary>
internal sealed class GammaLikelihood : Likelihood
{
    private readonly Block[] _blocks;
    private readonly double _constant;

    public GammaLikelihood(IReadOnlyList<Outcome[]> groups)
    {
        _blocks = [.. groups.Chunk(Vector<double>.Count).Select(lanes => new Block(lanes))];
        _constant = -groups.Sum(group =>
            group.Sum(outcome => outcome.Weight * ((0.5 * LogTwoPi) + Math.Log(outcome.Next)))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Evaluate(GroupTerms terms)
    {
        var total = Vector<double>.Zero;
        for (var i = 0; i < _blocks.Length; i++)
        {
            var block = _blocks[i];
            var logFactor = terms.LogFactor[i];
            var logShape = (logFactor + logFactor - terms.LogVariance[i] + block.LogVolume) & block.InUse;
            var shape = Elementary.Exp(logShape);
            var miss = (block.LogRatio - logFactor) & block.InUse;
            var remainder = LaneMath.ExpRemainder(miss);
            var shapes = shape * block.Volume;
            var deviance = shapes * (block.Scatter - remainder);
            var stirling = block.Stirling(shape, logShape, out var stirlingSlope);
            var byLogShape = deviance + block.HalfWeight - stirlingSlope;
            total += deviance + (block.HalfWeight * logShape) - stirling;
            terms.LogFactorGradient[i] = byLogShape + byLogShape + (shapes * (miss + remainder));
            terms.LogVarianceGradient[i] = -byLogShape;
        }

        return _constant + Vector.Sum(total);
    }

    /// <summary>One vector's worth of groups. Volumes are relative to the group's geometric mean.</summary>
    private sealed class Block
    {
        private readonly Vector<double> _smallestSafeShape;
        private readonly Vector<double> _m1;
        private readonly Vector<double> _m3;
        private readonly Vector<double> _m5;
        private readonly Vector<double> _m7;
        private readonly Vector<double> _m9;
        private readonly StirlingCurve[] _curves;

        public Block(Outcome[][] groups)
        {
            var logVolumes = Array.ConvertAll(groups, group =>
                Mean(group, outcome => outcome.Weight, outcome => Math.Log(outcome.Volume))
            );
            var volumes = Array.ConvertAll(logVolumes, Math.Exp);
            var ratios = Array.ConvertAll(groups, group => 1 + Mean(group, Exposure, outcome => outcome.Excess));
            InUse = Vector.AsVectorDouble(Vector.GreaterThan(Lane(_ => 1), Vector<double>.Zero));
            LogVolume = Lane(g => logVolumes[g]);
            LogRatio = Lane(g => Math.Log(ratios[g]));
            HalfWeight = Lane(g => 0.5 * groups[g].Sum(outcome => outcome.Weight));
            Volume = Lane(g => groups[g].Sum(Exposure) / volumes[g]);
            Scatter = Lane(g =>
                Mean(groups[g], Exposure, outcome => Deviance(outcome.Next / outcome.Previous / ratios[g]))
            );
            _smallestSafeShape = Lane(g =>
                LaneMath.StirlingFrom * volumes[g] / groups[g].Min(outcome => outcome.Volume)
            );
            _m1 = Moment(0);
            _m3 = Moment(1);
            _m5 = Moment(2);
            _m7 = Moment(3);
            _m9 = Moment(4);
            _curves =
            [
                .. groups.Select(
                    (group, g) =>
                        new StirlingCurve(
                            [.. group.Select(outcome => Math.Log(outcome.Volume) - logVolumes[g])],
                            [.. group.Select(outcome => outcome.Weight)]
                        )
                ),
            ];

            Vector<double> Lane(Func<int, double> value) => Pack(Enumerable.Range(0, groups.Length), value)[0];

            Vector<double> Moment(int n) =>
                Lane(g =>
                    LaneMath.StirlingCoefficient(n)
                    * groups[g].Sum(outcome => outcome.Weight * Math.Pow(volumes[g] / outcome.Volume, (2 * n) + 1))
                );
        }

        public Vector<double> InUse { get; }

        public Vector<double> LogVolume { get; }

        public Vector<double> LogRatio { get; }

        public Vector<double> HalfWeight { get; }

        public Vector<double> Volume { get; }

        /// <summary>The mean of log r - r + 1 about the group's own mean ratio.</summary>
        public Vector<double> Scatter { get; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Stirling(Vector<double> shape, Vector<double> logShape, out Vector<double> slope)
        {
            if (Vector.LessThanAny(shape, _smallestSafeShape))
            {
                return StirlingByCurve(logShape, out slope);
            }

            var u = Vector<double>.One / shape;
            var u2 = u * u;
            slope = -u * (_m1 + (u2 * ((3 * _m3) + (u2 * ((5 * _m5) + (u2 * ((7 * _m7) + (u2 * 9 * _m9))))))));
            return u * (_m1 + (u2 * (_m3 + (u2 * (_m5 + (u2 * (_m7 + (u2 * _m9))))))));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private Vector<double> StirlingByCurve(Vector<double> logShape, out Vector<double> slope)
        {
            Span<double> errors = stackalloc double[Vector<double>.Count];
            Span<double> slopes = stackalloc double[Vector<double>.Count];
            for (var g = 0; g < _curves.Length; g++)
            {
                (errors[g], slopes[g]) = _curves[g].At(logShape[g]);
            }

            slope = new Vector<double>(slopes);
            return new Vector<double>(errors);
        }

        private static double Exposure(Outcome outcome) => outcome.Weight * outcome.Volume;

        private static double Deviance(double ratio) => -LaneMath.ExpRemainder(new Vector<double>(Math.Log(ratio)))[0];
    }
}
