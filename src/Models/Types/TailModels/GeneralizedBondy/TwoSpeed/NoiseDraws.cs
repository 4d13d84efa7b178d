using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Bondy.Models.Data;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>The noise of a stretch, for each unit of volume, in units of the book's size.</summary>
/// <param name="Deviations">The sum over time of the standard deviation.</param>
internal sealed record StretchNoise(double[] Variances, double[] Counts, double[] Deviations)
{
    public static StretchNoise Zero(int count) => new(new double[count], new double[count], new double[count]);
}

/// <summary>The two-speed form's variance and count of jumps by age, for every draw.</summary>
internal sealed class NoiseDraws(TermDraws terms, CurveDraws curve, TwoSpeedSetting setting, LossData data)
{
    private readonly Clock _clock = setting.Clock;
    private readonly double _stepMonths = data.CommonestStep()?.ApproximateMonths ?? 12;
    private readonly double _phase = data.Origins[0]
        .Observations.Select(cell => cell.Lag)
        .FirstOrDefault(lag => lag >= 0);
    private readonly double _lastTime = setting.Clock.At(data.LargestLag);

    /// <summary>As the likelihood has it: at the rate of the stretch's middle.</summary>
    public StretchNoise AtMiddle(Stretch stretch)
    {
        var noise = StretchNoise.Zero(terms.Count);
        var length = _clock.At(stretch.ToLag) - _clock.At(stretch.FromLag);
        var middle = _clock.At((stretch.FromLag + stretch.ToLag) / 2);
        Add(middle, length, 0, noise);
        Count(stretch, middle, 0, noise.Counts);
        return noise;
    }

    /// <summary>The rate is constant within each of the fit's steps, so that parts add up to the whole.</summary>
    public StretchNoise Over(Stretch stretch, int first, int count)
    {
        var noise = StretchNoise.Zero(count);
        var end = double.IsFinite(stretch.ToLag)
            ? stretch.ToLag
            : Math.Max(_clock.LagAt(setting.Version.LastTime), 2 * stretch.FromLag);
        var lag = stretch.FromLag;
        while (lag < end - Link.SameLag)
        {
            var start = _phase + (_stepMonths * Math.Floor((lag - _phase + Link.SameLag) / _stepMonths));
            var steps = stretch.InRunoff
                ? 1 + Math.Floor(setting.Version.PieceGrowth * (lag - stretch.FromLag) / _stepMonths)
                : 1;
            var until = Math.Min(start + (steps * _stepMonths), end);
            var middle = steps > 1 ? (lag + until) / 2 : start + (_stepMonths / 2);
            Add(_clock.At(middle), _clock.At(until) - _clock.At(lag), first, noise);
            lag = until;
        }

        var firstMiddle = (stretch.FromLag + Math.Min(stretch.ToLag, stretch.FromLag + _stepMonths)) / 2;
        Count(stretch, _clock.At(firstMiddle), first, noise.Counts);
        return noise;
    }

    /// <summary>Past the data, jumps keep their last size and only grow rarer.</summary>
    private void Count(Stretch stretch, double time, int first, double[] counts)
    {
        var slopes = terms[Term.JumpSlope].AsSpan(first, counts.Length);
        var intercepts = terms[Term.JumpIntercept].AsSpan(first, counts.Length);
        TensorPrimitives.MultiplyAdd(slopes, Math.Min(time, _lastTime) + 1, intercepts, counts);
        TensorPrimitives.Subtract(counts, setting.LogJumpUnit, counts);
        Elementary.Exp(counts);
        TensorPrimitives.Multiply<double>(counts, curve.Activities(stretch, first, counts.Length), counts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(double time, double length, int first, StretchNoise noise)
    {
        var count = noise.Variances.Length;
        var seen = Math.Min(time, _lastTime);
        var logSeen = Math.Log(seen);
        var logPast = Math.Log(time / seen);
        var sigmaIntercepts = terms[Term.SigmaIntercept].AsSpan(first, count);
        var sigmaSlopes = terms[Term.SigmaSlope].AsSpan(first, count);
        var sigmaPowers = terms[Term.SigmaPower].AsSpan(first, count);
        var slowest = setting.Version.SlowestVarianceSlope;
        var variances = new double[count];
        for (var i = 0; i < count; i++)
        {
            var slope = sigmaSlopes[i];
            var power = sigmaPowers[i];
            var fall = (double.MinNative(slope, slowest) * (time - seen)) + (double.MinNative(power, 0) * logPast);
            variances[i] = sigmaIntercepts[i] - setting.LogSize + (slope * (seen + 1)) + (power * logSeen) + fall;
        }

        Elementary.Exp(variances);
        for (var i = 0; i < count; i++)
        {
            noise.Variances[i] += length * variances[i];
            noise.Deviations[i] += length * Math.Sqrt(variances[i]);
        }
    }
}
