using System.Numerics;
using System.Runtime.CompilerServices;
using Bondy.Models.Numerics;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>A <see cref="ZeroInflatedNig"/> for each draw of a block, on SIMD lanes.</summary>
internal sealed class ZeroInflatedNigBlock(ReadOnlySpan<double> shapes)
{
    private readonly int _count = shapes.Length;
    private readonly Vector<double>[] _shapes = Lanes.Pack(shapes.ToArray());
    private readonly Vector<double>[] _means = Lanes.Allocate(shapes.Length);
    private readonly Vector<double>[] _variances = Lanes.Allocate(shapes.Length);
    private readonly Vector<double>[] _chances = Lanes.Allocate(shapes.Length);
    private readonly Vector<double>[] _firstNormals = Lanes.Allocate(shapes.Length);
    private readonly Vector<double>[] _secondNormals = Lanes.Allocate(shapes.Length);
    private readonly Vector<double>[] _moves = Lanes.Allocate(shapes.Length);
    private readonly Vector<double>[] _choices = Lanes.Allocate(shapes.Length);
    private readonly Vector<double>[] _results = Lanes.Allocate(shapes.Length);

    public Span<double> Means => _means.Scalars(_count);

    public Span<double> Variances => _variances.Scalars(_count);

    public Span<double> Chances => _chances.Scalars(_count);

    /// <summary>Replaces each expected count of jumps, in its given unit, by the chance of at least one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CountsToChances(double unit, double fewest)
    {
        var most = new Vector<double>(TwoSpeedSetting.SureJumps);
        foreach (ref var chance in _chances.AsSpan())
        {
            var count = Vector.MinNative(Elementary.Line(fewest, unit, chance), most);
            chance = Vector<double>.One - Elementary.Exp(-count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WholeVariances(Span<double> result)
    {
        for (var i = 0; i < _results.Length; i++)
        {
            _results[i] = _variances[i] + (_means[i] * _means[i] * (Vector<double>.One - _chances[i]) / _chances[i]);
        }

        _results.Scalars(_count).CopyTo(result);
    }

    /// <summary>Each takes the same random numbers whether it moves or not, so a what-if adds no noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Draw(RandomSource random)
    {
        random.FillNormal(_firstNormals.Scalars(_count));
        random.FillNormal(_secondNormals.Scalars(_count));
        random.FillUniform(_choices.Scalars(_count));
        random.FillUniform(_moves.Scalars(_count));
        for (var i = 0; i < _results.Length; i++)
        {
            var overChance = Vector<double>.One / _chances[i];
            var amount = NormalInverseGaussian.Draw(
                _means[i] * overChance,
                _variances[i] * overChance,
                _shapes[i],
                _firstNormals[i],
                _secondNormals[i],
                _choices[i]
            );

            // Multiplying lets a NaN through, to be reported.
            var moves = Vector.LessThan(_moves[i], _chances[i]);
            _results[i] = amount * Vector.ConditionalSelect(moves, Vector<double>.One, Vector<double>.Zero);
        }

        return _results.Scalars(_count);
    }
}
