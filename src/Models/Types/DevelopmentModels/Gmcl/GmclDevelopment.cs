using System.Numerics.Tensors;
using Bondy.Models.Data;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;

namespace Bondy.Models.Types.DevelopmentModels.Gmcl;

/// <summary>One loss of a GMCL fit. A part of a link takes that share of its variance and of the intercept.</summary>
/// <param name="unit">The amount of money that the sigmas and the intercept are multiples of.</param>
internal sealed class GmclDevelopment(Posterior draws, double unit) : LinkDevelopment(draws)
{
    private readonly Posterior _draws = draws;
    private readonly double[]? _intercepts = draws.Find(GmclModel.Intercept);

    public override Stepper Stepper(Leg leg, Projection projection, DrawBlock block) =>
        new InterceptStepper(this, base.Stepper(leg, projection, block), block);

    public override (double[] Means, double[] Variances) Moments(Step step)
    {
        var (means, variances) = base.Moments(step);
        var stretch = new Stretch(step.Origin.Year, step.From.Lag, step.To.Lag);
        AddIntercepts(stretch, [.. means.Select(_ => step.From.Loss)], 0, means);
        return (means, variances);
    }

    public override void Variances(
        Stretch stretch,
        double premium,
        ReadOnlySpan<double> previous,
        int first,
        Span<double> result
    )
    {
        result.Clear();
        var variances = new double[result.Length];
        foreach (var (link, _) in Links)
        {
            if (link.Share(stretch.FromLag, stretch.ToLag) is > 0 and var share)
            {
                var logSigmas = _draws[link.Name(GmclModel.LogSigma)].AsSpan(first, result.Length);
                TensorPrimitives.Multiply<double>(logSigmas, 2, variances);
                Elementary.Exp(variances);
                TensorPrimitives.MultiplyAdd<double>(variances, share * unit * unit, result, result);
            }
        }
    }

    /// <summary>A path with nothing to develop stays flat, and no mean falls below zero.</summary>
    private void AddIntercepts(Stretch stretch, ReadOnlySpan<double> current, int first, Span<double> means)
    {
        if (_intercepts is null)
        {
            return;
        }

        var amount = unit * Links.Sum(link => link.Link.Share(stretch.FromLag, stretch.ToLag));
        for (var i = 0; i < means.Length; i++)
        {
            means[i] = current[i] > 0 ? Math.Max(0, means[i] + (amount * _intercepts[first + i])) : means[i];
        }
    }

    private sealed class InterceptStepper(GmclDevelopment development, Stepper factors, DrawBlock block) : Stepper
    {
        public override bool IsNoisy => factors.IsNoisy;

        public override void Means(Move move, ReadOnlySpan<double> current, Span<double> means)
        {
            factors.Means(move, current, means);
            development.AddIntercepts(move.Stretch, current, block.First, means);
        }

        public override void Variances(
            Move move,
            ReadOnlySpan<double> current,
            ReadOnlySpan<double> means,
            Span<double> variances
        ) => factors.Variances(move, current, means, variances);

        public override void AddNoise(Move move, Span<double> means, Span<double> variances, RandomSource random) =>
            factors.AddNoise(move, means, variances, random);

        public override void Limit(Move move, ReadOnlySpan<double> current, Span<double> next, double minimumRatio) =>
            factors.Limit(move, current, next, minimumRatio);

        public override double? Floor(Move move) => factors.Floor(move);
    }
}
