using Bondy.Models.Data;
using MathNet.Numerics.Statistics;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>What the steps roughly say of the log factor between two neighbouring knots.</summary>
/// <param name="Band">The band that it lies in.</param>
/// <param name="Weight">The precision of <paramref name="LogFactor"/>, times the variance of a typical step.</param>
/// <param name="Exposure">A typical step's volume times its length.</param>
internal readonly record struct LagInterval(int Band, double LogFactor, double Weight, double Exposure);

/// <summary>
/// The lags at which some step or band starts or ends. Every step is a run of the intervals between them.
/// </summary>
internal sealed class LagGrid
{
    private const double OutlierDeviations = 4;
    private const double LargestFall = -0.9;

    private readonly double[] _knots;

    public LagGrid(TwoSpeedSetting setting, IReadOnlyList<Link> bands)
    {
        var lags = setting.Increments.SelectMany(step => new[] { step.Step.From.Lag, step.Step.To.Lag });
        _knots = [.. lags.Concat(bands.Select(band => band.To)).Select(Rounded).Distinct().Order()];
        Times = Array.ConvertAll(_knots, setting.Clock.At);
        Starts = [.. setting.Increments.Select(step => Knot(step.Step.From.Lag))];
        Ends = [.. setting.Increments.Select(step => Knot(step.Step.To.Lag))];
        var edges = bands.Select(band => Knot(band.To)).ToArray();
        var covering = Enumerable
            .Range(0, Starts.Length)
            .SelectMany(step => Enumerable.Range(Starts[step], Ends[step] - Starts[step]), (step, at) => (step, at))
            .ToLookup(pair => pair.at, pair => setting.Increments[pair.step]);
        Intervals =
        [
            .. Enumerable
                .Range(0, Math.Max(0, _knots.Length - 1))
                .Select(at => Estimate(setting, [.. covering[at]], at) with { Band = edges.Count(edge => edge <= at) }),
        ];
    }

    /// <summary>The clock's time at each knot.</summary>
    public double[] Times { get; }

    /// <summary>The knot at which each step starts.</summary>
    public int[] Starts { get; }

    public int[] Ends { get; }

    public LagInterval[] Intervals { get; }

    private static double Rounded(double lag) => Math.Round(lag, 6);

    private int Knot(double lag) => Array.BinarySearch(_knots, Rounded(lag));

    /// <summary>It only shapes the sampler's coordinates: a poor estimate costs time, never correctness.</summary>
    private LagInterval Estimate(TwoSpeedSetting setting, Increment[] covering, int at)
    {
        var premiumWeight = setting.PremiumWeight(0);
        var steps = Array.FindAll(covering, step => Base(step) > 0 && !setting.IsStill(step));
        if (steps.Length == 0)
        {
            return new LagInterval(0, 0, 0, 1);
        }

        var length = Times[at + 1] - Times[at];
        var ratios = Array.ConvertAll(steps, step => step.Amount / Base(step) * length / setting.Length(step.Step));
        var median = ratios.Median();
        var reach = OutlierDeviations * ratios.Select(ratio => Math.Abs(ratio - median)).Median();
        var weights = Array.ConvertAll(steps, step => step.Step.Weight * Base(step) * Base(step) / step.Volume);
        var sum = ratios
            .Zip(weights, (ratio, weight) => weight * Math.Clamp(ratio, median - reach, median + reach))
            .Sum();
        var moving = (double)steps.Length / covering.Length;
        var factor = 1 + Math.Max(weights.Sum() > 0 ? moving * sum / weights.Sum() : 0, LargestFall);
        var volume = steps.Average(step => step.Volume);
        return new LagInterval(0, Math.Log(factor), moving * weights.Sum() * volume * factor * factor, volume * length);

        double Base(Increment step) => step.Own + (premiumWeight * step.Shortfall);
    }
}
