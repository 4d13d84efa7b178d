using System.Numerics;
using System.Runtime.CompilerServices;
using Bondy.Models.Numerics;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>
/// The log factor of each interval of lag: the curve, plus its band's departure. One instance serves one chain.
/// </summary>
/// <remarks>
/// A large book's data pins a departure and a small book's leaves it free, so neither the centred nor the non-centred
/// form suits both. The sampler's coordinate is the departure standardised by its approximate posterior given the
/// terms, which is near a standard normal either way.
/// </remarks>
internal sealed class LagFactors
{
    private readonly TwoSpeedSetting _setting;
    private readonly LagInterval[] _intervals;
    private readonly Knots[] _knots;
    private readonly Vector<double>[] _fast;
    private readonly Vector<double>[] _slow;
    private readonly Vector<double>[] _variances;
    private readonly Vector<double>[] _powers;
    private readonly Part[] _parts;
    private readonly Band[] _bands;
    private TwoSpeedCurve _curve;
    private double _size;

    public LagFactors(TwoSpeedSetting setting, LagGrid grid, int bandCount)
    {
        _setting = setting;
        _intervals = grid.Intervals;
        var times = GeometricSum.Padded(grid.Times);
        var middles = times.Select((time, i) => (time + times[Math.Min(i + 1, times.Length - 1)]) / 2).ToArray();
        var exposures = times.Select((_, i) => i < _intervals.Length ? Math.Log(_intervals[i].Exposure) : 0).ToArray();
        var elapsed = Lanes.Pack(Array.ConvertAll(times, time => time - setting.Version.SlowAnchor));
        var logTimes = Lanes.Pack(Array.ConvertAll(times, time => Math.Log(2 * time)));
        var packedMiddles = Lanes.Pack(middles);
        var logMiddles = Lanes.Pack(Array.ConvertAll(middles, Math.Log));
        var logExposures = Lanes.Pack(exposures);
        _knots =
        [
            .. elapsed.Select(
                (time, i) => new Knots(time, logTimes[i], packedMiddles[i], logMiddles[i], logExposures[i])
            ),
        ];
        _fast = Lanes.Allocate(times.Length);
        _slow = Lanes.Allocate(times.Length);
        _variances = Lanes.Allocate(times.Length);
        _powers = Lanes.Allocate(times.Length);
        _parts = new Part[_intervals.Length];
        _bands = new Band[bandCount];
        Cumulative = new double[grid.Times.Length];
        ByCumulative = new double[grid.Times.Length];
        Activity = new double[grid.Times.Length];
        ByActivity = new double[grid.Times.Length];
    }

    /// <summary>The log development from the first knot to each.</summary>
    public double[] Cumulative { get; }

    /// <summary>Set these before <see cref="Backward"/>.</summary>
    public double[] ByCumulative { get; }

    /// <summary>The size of the curve after each knot, whatever its sign.</summary>
    public double[] Activity { get; }

    /// <summary>Set these too.</summary>
    public double[] ByActivity { get; }

    /// <summary>That of the last call of <see cref="Forward"/>.</summary>
    public ref readonly TwoSpeedCurve Curve => ref _curve;

    public double Departure(int band) => _bands[band].Departure;

    /// <summary>Fills <see cref="Cumulative"/>, and returns the departures' log prior with its Jacobian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Forward(ReadOnlySpan<double> terms, ReadOnlySpan<double> coordinates)
    {
        _curve = new TwoSpeedCurve(terms, _setting.SlowUnit);
        _size = _setting.DepartureSize(terms[(int)Term.DepartureSize]);
        EvaluateKnots(terms);
        GatherEvidence();

        var squares = 0.0;
        var jacobian = 1.0;
        for (var i = 0; i < _bands.Length; i++)
        {
            ref var band = ref _bands[i];
            band.Variance = 1 / (1 + band.Precision);
            band.Deviation = Math.Sqrt(band.Variance);
            band.Departure = (band.Variance * band.Evidence) + (band.Deviation * coordinates[i]);
            band.ByDeparture = -band.Departure;
            squares += band.Departure * band.Departure;
            jacobian *= band.Deviation;
        }

        for (var i = 0; i < _parts.Length; i++)
        {
            var departure = _bands[_intervals[i].Band].Departure;
            Cumulative[i + 1] = Cumulative[i] + _parts[i].Curve + (_parts[i].Scale * departure);
        }

        return Math.Log(jacobian) - (0.5 * squares);
    }

    /// <summary>Adds to the derivatives by the terms, and overwrites those by the bands' coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(Span<double> byTerms, Span<double> byCoordinates)
    {
        var later = 0.0;
        var laterActivity = 0.0;
        for (var i = _parts.Length - 1; i >= 0; i--)
        {
            later += ByCumulative[i + 1];
            laterActivity -= ByActivity[i + 1];
            _parts[i].ByLogFactor = later;
            _parts[i].ByActivity = laterActivity;
            _bands[_intervals[i].Band].ByDeparture += later * _parts[i].Scale;
        }

        for (var i = 0; i < _bands.Length; i++)
        {
            ref var band = ref _bands[i];
            byCoordinates[i] = band.ByDeparture * band.Deviation;
            band.ByEvidence = band.ByDeparture * band.Variance;
            var centre = band.Variance * band.Evidence;
            band.ByPrecision = -0.5 * ((band.ByEvidence * (centre + band.Departure)) + band.Variance);
        }

        BackThroughIntervals(byTerms);
        BackThroughKnots(byTerms);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateKnots(ReadOnlySpan<double> terms)
    {
        var sigmaLevel = _setting.SigmaLevel(terms);
        for (var i = 0; i < _knots.Length; i++)
        {
            ref readonly var knots = ref _knots[i];
            _powers[i] = Elementary.Exp(_curve.Kappa * knots.LogTime);
            _slow[i] = Elementary.Exp(_curve.LogSlowBeta * knots.Elapsed);
            _variances[i] = Elementary.Exp(
                Elementary.Line(sigmaLevel, terms[(int)Term.SigmaSlope], knots.Middle)
                    + (terms[(int)Term.SigmaPower] * knots.LogMiddle)
                    + knots.LogExposure
            );
            var bent = (_powers[i] - Vector<double>.One) * _curve.BendScale;
            _fast[i] = Elementary.Exp(Elementary.Line(_curve.LogFast, _curve.LogBeta, bent));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherEvidence()
    {
        var fast = _fast.Scalars(Cumulative.Length);
        var slow = _slow.Scalars(Cumulative.Length);
        var variances = _variances.Scalars(Cumulative.Length);
        for (var i = 0; i < fast.Length; i++)
        {
            Activity[i] = fast[i] + (_curve.SlowSize * slow[i]);
        }

        Array.Clear(_bands);
        for (var i = 0; i < _parts.Length; i++)
        {
            ref var part = ref _parts[i];
            ref var band = ref _bands[_intervals[i].Band];
            var fastPart = fast[i] - fast[i + 1];
            part.SlowShare = slow[i] - slow[i + 1];
            part.Curve = fastPart + (_curve.Slow * part.SlowShare);
            part.Scale = _size * (fastPart + (_curve.SlowSize * part.SlowShare));
            part.OverVariance = 1 / (variances[i] + _setting.RoundingVariance);
            var sensitivity = part.Scale * _intervals[i].Weight * part.OverVariance;
            band.Precision += sensitivity * part.Scale;
            band.Evidence += sensitivity * (_intervals[i].LogFactor - part.Curve);
        }
    }

    /// <summary>Leaves in each knot's values their products with their derivatives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackThroughIntervals(Span<double> byTerms)
    {
        var lanes = _knots.Length * Vector<double>.Count;
        var fast = _fast.Scalars(lanes);
        var slow = _slow.Scalars(lanes);
        var variances = _variances.Scalars(lanes);
        var bySize = 0.0;
        var bySlowLevel = 0.0;
        var earlierByFast = 0.0;
        var earlierBySlow = 0.0;
        for (var i = 0; i < _parts.Length; i++)
        {
            ref readonly var part = ref _parts[i];
            ref readonly var band = ref _bands[_intervals[i].Band];
            var precision = _intervals[i].Weight * part.OverVariance;
            var gap = _intervals[i].LogFactor - part.Curve;
            var byProduct = (band.ByPrecision * part.Scale) + (band.ByEvidence * gap);
            var byCurve = part.ByLogFactor - (band.ByEvidence * part.Scale * precision);
            var byScale =
                (part.ByLogFactor * band.Departure) + (precision * (byProduct + (band.ByPrecision * part.Scale)));
            var byEnvelope = (byScale * _size) + part.ByActivity;
            bySize += byScale * part.Scale;
            bySlowLevel += part.SlowShare * ((byCurve * _curve.SlowSize) + (byEnvelope * _curve.Slow));

            var byFast = byCurve + byEnvelope;
            var bySlow = (byCurve * _curve.Slow) + (byEnvelope * _curve.SlowSize);
            fast[i] *= byFast - earlierByFast;
            slow[i] *= bySlow - earlierBySlow;
            variances[i] *= -byProduct * part.Scale * precision * part.OverVariance;
            earlierByFast = byFast;
            earlierBySlow = bySlow;
        }

        for (var i = _parts.Length; i < lanes; i++)
        {
            fast[i] *= i == _parts.Length ? -earlierByFast : 0;
            slow[i] *= i == _parts.Length ? -earlierBySlow : 0;
            variances[i] = 0;
        }

        byTerms[(int)Term.DepartureSize] += _size > 0 ? bySize * (1 - (_setting.LeastDepartureSize / _size)) : 0;
        byTerms[(int)Term.SlowLevel] += bySlowLevel;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackThroughKnots(Span<double> byTerms)
    {
        var byLogFast = Vector<double>.Zero;
        var byLogBeta = Vector<double>.Zero;
        var byPower = Vector<double>.Zero;
        var byLogSlowBeta = Vector<double>.Zero;
        var bySigma = Vector<double>.Zero;
        var bySigmaTime = Vector<double>.Zero;
        var bySigmaPower = Vector<double>.Zero;
        for (var i = 0; i < _knots.Length; i++)
        {
            ref readonly var knots = ref _knots[i];
            byLogFast += _fast[i];
            byLogBeta += _fast[i] * (_powers[i] - Vector<double>.One) * _curve.BendScale;
            byPower += _fast[i] * _powers[i] * knots.LogTime;
            byLogSlowBeta += _slow[i] * knots.Elapsed;
            bySigma += _variances[i];
            bySigmaTime += _variances[i] * knots.Middle;
            bySigmaPower += _variances[i] * knots.LogMiddle;
        }

        var level = Vector.Sum(byLogFast);
        var decay = Vector.Sum(byLogBeta);
        var byKappa =
            (Vector.Sum(byPower) * _curve.BendScale) - (decay * (1 + _curve.BendScale) * TwoSpeedCurve.LogThree);
        byTerms[(int)Term.InitLogAta] += level;
        byTerms[(int)Term.BondyExp] += level + ((level + decay) * (1 - _curve.Beta));
        byTerms[(int)Term.CurveShape] += byKappa * _curve.LogBeta * _curve.Kappa;
        byTerms[(int)Term.SlowExp] += Vector.Sum(byLogSlowBeta) * (1 - _curve.SlowBeta);
        byTerms[(int)Term.SigmaIntercept] += Vector.Sum(bySigma);
        byTerms[(int)Term.SigmaSlope] += Vector.Sum(bySigma + bySigmaTime);
        byTerms[(int)Term.SigmaPower] += Vector.Sum(bySigmaPower);
    }

    /// <summary>Each knot's time, and the middle and exposure of the interval that starts there.</summary>
    private readonly record struct Knots(
        Vector<double> Elapsed,
        Vector<double> LogTime,
        Vector<double> Middle,
        Vector<double> LogMiddle,
        Vector<double> LogExposure
    );

    private struct Part
    {
        public double SlowShare;
        public double Curve;
        public double Scale;
        public double OverVariance;
        public double ByLogFactor;
        public double ByActivity;
    }

    private struct Band
    {
        public double Precision;
        public double Evidence;
        public double Variance;
        public double Deviation;
        public double Departure;
        public double ByDeparture;
        public double ByEvidence;
        public double ByPrecision;
    }
}
