using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Bondy.Models.Data;
using Bondy.Models.Numerics;

namespace Bondy.Models.Predicting;

/// <summary>Multiplies losses by their factors, with noise from the fit's loss family.</summary>
internal sealed class FactorStepper(Development development, Leg leg, Projection projection, DrawBlock block) : Stepper
{
    private readonly FutureTerms _future = new(leg, projection, block);

    public override bool IsNoisy { get; } = projection.HasProcessRisk && leg.Fit.Report.LossFamily is not null;

    public override void Means(Move move, ReadOnlySpan<double> current, Span<double> means)
    {
        if (move.Early is { } early)
        {
            means.Fill(early.LogRatio * early.Share(move.Stretch));
        }
        else
        {
            development.LogFactors(move.Stretch, block.First, means);
            _future.Apply(move, Origin(move).LatestKnown.Lag, means);
        }

        Elementary.Exp(means);
        Grow(current, means, Start(move));
    }

    public override void Variances(
        Move move,
        ReadOnlySpan<double> current,
        ReadOnlySpan<double> means,
        Span<double> variances
    )
    {
        if (move.Early is { } early)
        {
            TensorPrimitives.Add(means, early.IsYoung ? Start(move).Offset : 0, variances);
            TensorPrimitives.Multiply<double>(variances, variances, variances);
            TensorPrimitives.Multiply(
                variances,
                Math.Exp(early.LogVariance * early.Share(move.Stretch)) - 1,
                variances
            );
        }
        else
        {
            development.Variances(move.Stretch, Origin(move).Premium, current, block.First, variances);
        }
    }

    public override void AddNoise(Move move, Span<double> means, Span<double> variances, RandomSource random)
    {
        var family = move.Early is null ? leg.Fit.Training.Config.LossFamily : LossFamily.Lognormal;
        if (Start(move).Floor is < 0 and var floor)
        {
            TensorPrimitives.Subtract(means, floor, means);
            ProcessNoise.Add(family, means, variances, random);
            TensorPrimitives.Add(means, floor, means);
        }
        else
        {
            ProcessNoise.Add(family, means, variances, random);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Limit(Move move, ReadOnlySpan<double> current, Span<double> next, double minimumRatio)
    {
        var start = Start(move);
        var floor = start.Floor ?? 0;
        var leastMoving = start.Floor ?? double.Epsilon;
        for (var i = 0; i < current.Length; i++)
        {
            // A NaN must pass through, to be reported.
            var least = floor + (minimumRatio * (current[i] - floor));
            var held = next[i] < least ? least : next[i];
            next[i] = current[i] >= leastMoving ? held : current[i];
        }
    }

    public override double? Floor(Move move) => Start(move).Floor ?? 0;

    /// <summary>Turns factors into means. A path with nothing to develop stays flat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Grow(ReadOnlySpan<double> current, Span<double> factors, PathStart start)
    {
        var offset = start.Offset;
        var floor = start.Floor ?? 0;
        var leastMoving = start.Floor ?? Math.BitIncrement(Math.Max(0, -offset));
        for (var i = 0; i < current.Length; i++)
        {
            var grown = ((current[i] + offset) * factors[i]) - offset;
            var held = grown < floor ? floor : grown;
            factors[i] = current[i] >= leastMoving ? held : current[i];
        }
    }

    private Origin Origin(Move move) => projection.Origins[move.Path];

    /// <summary>Premium weighting is the tail model's; a body develops any but a young loss as it is.</summary>
    private PathStart Start(Move move)
    {
        var start = projection.Starts[move.Path];
        return leg.AttachmentLag is null || start.IsYoung ? start : default;
    }
}
