using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Bondy.Models.Data;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>The two-speed curve with its departures, for every draw.</summary>
internal sealed class CurveDraws
{
    private readonly TwoSpeedVersion _version;
    private readonly Clock _clock;
    private readonly TwoSpeedCurve[] _curves;
    private readonly double[] _beyond;
    private readonly List<BandDraws> _bands = [];
    private readonly double _tailStretch;
    private readonly double _tailLag;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CurveDraws(TermDraws terms, Posterior draws, TwoSpeedSetting setting, double logTailStretch)
    {
        _version = setting.Version;
        _clock = setting.Clock;
        _tailStretch = Math.Exp(logTailStretch);
        _curves = new TwoSpeedCurve[terms.Count];
        var sizes = new double[terms.Count];
        var values = new double[TermNames.All.Count];
        for (var draw = 0; draw < terms.Count; draw++)
        {
            terms.Copy(draw, values);
            _curves[draw] = new TwoSpeedCurve(values, setting.SlowUnit);
            sizes[draw] = setting.DepartureSize(values[(int)Term.DepartureSize]);
        }

        _beyond =
        [
            .. draws[LagBands.Beyond]
                .Zip(sizes, (departure, size) => departure * Math.Min(size, _version.LargestUnseenDeparture)),
        ];
        foreach (var (name, departures) in draws.Names.Zip(draws.Values))
        {
            if (LagBands.Named(name) is { } band)
            {
                _bands.Add(new BandDraws(band, [.. departures.Zip(sizes, (departure, size) => departure * size)]));
            }
        }

        _tailLag = Math.Max(_clock.LagAt(_version.EndOfIndustryData), _bands.Count > 0 ? _bands[^1].Lags.To : 0);
    }

    public double LeastLogTail { get; init; } = double.NegativeInfinity;

    /// <param name="trends">Without them, the log factors are the middle origin's.</param>
    public void LogFactors(Stretch stretch, HeldTrends? trends, int first, Span<double> result)
    {
        result.Clear();
        var end = Math.Min(stretch.ToLag, _tailLag);
        var lag = stretch.FromLag;
        var part = new double[result.Length];
        while (lag < end - Link.SameLag)
        {
            var (start, until, departures) = PieceFrom(lag);
            until = until < end - Link.SameLag ? until : end;
            Array.Clear(part);
            Add(lag, until, departures, first, part);
            trends?.Apply(stretch with { FromLag = lag, ToLag = until }, start, first, part);
            TensorPrimitives.Add<double>(result, part, result);
            lag = until;
        }

        if (stretch.ToLag > _tailLag + Link.SameLag)
        {
            AddTail(stretch, trends, 1, first, result);
            AddTail(stretch with { ToLag = stretch.FromLag }, trends, -1, first, result);
        }
    }

    /// <summary>The size of the curve over a stretch, whatever its sign.</summary>
    public double[] Activities(Stretch stretch, int first, int count)
    {
        var start = RemainingAt(stretch.FromLag, first, count);
        var end = RemainingAt(stretch.ToLag, first, count);
        var result = new double[count];
        for (var i = 0; i < count; i++)
        {
            result[i] = start.Fast[i] - end.Fast[i] + (_curves[first + i].SlowSize * (start.Slow[i] - end.Slow[i]));
        }

        return result;
    }

    /// <summary>The run of lags from this one that share a departure.</summary>
    private Piece PieceFrom(double lag)
    {
        if (_bands.Find(band => band.Lags.To > lag + Link.SameLag) is not { } next)
        {
            return new Piece(lag, _tailLag, _beyond);
        }

        var isBeforeBands = next.Lags.From > lag + Link.SameLag;
        return isBeforeBands
            ? new Piece(lag, next.Lags.From, _beyond)
            : new Piece(next.Lags.From, next.Lags.To, next.Departures);
    }

    /// <summary>Adds or takes away the log development from the start of the tail to the end of a stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTail(Stretch stretch, HeldTrends? trends, int sign, int first, Span<double> result)
    {
        var lag = stretch.ToLag;
        if (lag < _tailLag + Link.SameLag)
        {
            return;
        }

        var largest = _version.LargestLogTail;
        var tail = new double[result.Length];
        Add(_tailLag, lag, _beyond, first, tail);
        trends?.Apply(stretch with { FromLag = _tailLag }, _tailLag, first, tail);
        for (var i = 0; i < result.Length; i++)
        {
            var share = _tailStretch * Math.Max(tail[i], LeastLogTail) / largest;
            result[i] += sign * largest * share / Math.Sqrt(1 + (share * share));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(double fromLag, double toLag, double[] departures, int first, Span<double> result)
    {
        var start = RemainingAt(fromLag, first, result.Length);
        var end = RemainingAt(toLag, first, result.Length);
        for (var i = 0; i < result.Length; i++)
        {
            ref readonly var curve = ref _curves[first + i];
            var fast = start.Fast[i] - end.Fast[i];
            var slow = start.Slow[i] - end.Slow[i];
            var departure = departures[first + i] * (fast + (curve.SlowSize * slow));
            result[i] += fast + (curve.Slow * slow) + departure;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Remaining RemainingAt(double lag, int first, int count)
    {
        var fast = new double[count];
        var slow = new double[count];
        if (double.IsInfinity(lag))
        {
            return new Remaining(fast, slow);
        }

        // A stretched tail runs slower and adds more in the same proportion, so that the factors have no kink.
        var time = _clock.At(lag > _tailLag ? _tailLag + ((lag - _tailLag) / _tailStretch) : lag);
        var logTime = Math.Log(2 * time);
        var curves = _curves.AsSpan(first, count);
        for (var i = 0; i < curves.Length; i++)
        {
            fast[i] = curves[i].Kappa * logTime;
            slow[i] = curves[i].LogSlowBeta * (time - _version.SlowAnchor);
        }

        Elementary.Exp(fast);
        for (var i = 0; i < curves.Length; i++)
        {
            fast[i] = curves[i].LogFast + ((fast[i] - 1) * curves[i].BendScale * curves[i].LogBeta);
        }

        Elementary.Exp(fast);
        Elementary.Exp(slow);
        return new Remaining(fast, slow);
    }

    private sealed record BandDraws(Link Lags, double[] Departures);

    private readonly record struct Piece(double Start, double Until, double[] Departures);

    /// <summary>The fast part's log development still to come, and the slow part's share still to come.</summary>
    private readonly record struct Remaining(double[] Fast, double[] Slow);
}
