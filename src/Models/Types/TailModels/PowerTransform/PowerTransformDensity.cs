using Bondy.Models.Numerics;
using Bondy.Models.Priors;
using MathNet.Numerics;

namespace Bondy.Models.Types.TailModels.PowerTransform;

/// <summary>A point of the regression Y = intercept - offset · X.</summary>
internal readonly record struct CurvePoint(double X, double Y);

/// <summary>
/// The log posterior of that regression, but for a constant, with a positive offset. A few points leave the variance
/// open, which makes a funnel. Given the variance, though, the offset is a truncated normal, and given both the
/// intercept is normal, so each is sampled as a standard score. Immutable, so chains share one.
/// </summary>
internal sealed class PowerTransformDensity : ILogDensity
{
    private const int Intercept = 0;
    private const int Offset = 1;
    private const int LogVariance = 2;

    private readonly NormalPrior _intercept;
    private readonly NormalPrior _offset;
    private readonly NormalPrior _logVariance;
    private readonly int _count;
    private readonly double _meanX;
    private readonly double _meanY;
    private readonly double _squaresX;
    private readonly double _bestOffset;
    private readonly double _leastSquares;

    public PowerTransformDensity(
        List<CurvePoint> points,
        NormalPrior intercept,
        NormalPrior offset,
        NormalPrior logVariance
    )
    {
        _intercept = intercept;
        _offset = offset;
        _logVariance = logVariance;
        _count = points.Count;
        _meanX = points.Sum(point => point.X / _count);
        _meanY = points.Sum(point => point.Y / _count);
        var centred = points.ConvertAll(point => new CurvePoint(point.X - _meanX, point.Y - _meanY));
        _squaresX = centred.Sum(point => point.X * point.X);
        _bestOffset = _squaresX > 0 ? -centred.Sum(point => point.X * point.Y) / _squaresX : 0;
        _leastSquares = centred.Sum(point => Math.Pow(point.Y + (_bestOffset * point.X), 2));
    }

    public int Dimension => 3;

    public void Guess(Span<double> position)
    {
        position.Clear();
        position[LogVariance] =
            _count > 2 && _leastSquares > 0 ? Math.Log(_leastSquares / (_count - 2)) : _logVariance.Location;
    }

    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        var given = GivenVariance(position[LogVariance]);
        var (shift, shiftByScore) = Shift(given.Score);
        var raw = shift + position[Offset];
        var miss = Softplus(raw) - given.Score;
        var steepness = SpecialFunctions.Logistic(raw);
        gradient[Intercept] = -position[Intercept];
        gradient[Offset] = 1 - steepness - (miss * steepness);
        gradient[LogVariance] = given.LogMassSlope + (given.ScoreSlope * (miss + (gradient[Offset] * shiftByScore)));
        return given.LogMass - Softplus(-raw) - (0.5 * ((miss * miss) + (position[Intercept] * position[Intercept])));
    }

    public void ToNatural(double[] position)
    {
        var given = GivenVariance(position[LogVariance]);
        var offset = given.Spread * Softplus(Shift(given.Score).Value + position[Offset]);
        var fromData = _count * Math.Exp(-position[LogVariance]);
        var precision = fromData + Precision(_intercept);
        var centre = double.Lerp(_intercept.Location, _meanY + (offset * _meanX), fromData / precision);
        position[Intercept] = centre + (position[Intercept] / Math.Sqrt(precision));
        position[Offset] = offset;
    }

    private static double Precision(NormalPrior prior) => 1 / (prior.Scale * prior.Scale);

    private static double Softplus(double x) => Math.Max(x, 0) + LaneMath.LogOnePlus(Math.Exp(-Math.Abs(x)));

    /// <summary>Where softplus gives a typical value of a unit normal about this score, truncated at zero.</summary>
    private static (double Value, double Slope) Shift(double score)
    {
        var root = Math.Sqrt((score * score) + 4);
        var typical = score > 0 ? (score + root) / 2 : 2 / (root - score);
        var steepness = -SpecialFunctions.Expm1(-typical);
        return (typical + Math.Log(steepness), typical / (root * steepness));
    }

    /// <summary>With the intercept integrated out.</summary>
    private Conditional GivenVariance(double logVariance)
    {
        var variance = Math.Exp(logVariance);
        var total = variance + (_count / Precision(_intercept));
        var noiseShare = variance / total;

        // The offset is told by the points' tilt, by their level beside the intercept's prior, and by its own prior.
        var tilt = _squaresX / variance;
        var level = _count / total;
        var gap = _meanY - _intercept.Location;
        var precision = tilt + (level * _meanX * _meanX) + Precision(_offset);
        var precisionSlope = -tilt - (level * noiseShare * _meanX * _meanX);
        var precisionMean = (tilt * _bestOffset) - (level * _meanX * gap) + (Precision(_offset) * _offset.Location);
        var precisionMeanSlope = (level * noiseShare * _meanX * gap) - (tilt * _bestOffset);
        var centre = precisionMean / precision;
        var spread = 1 / Math.Sqrt(precision);
        var spreadSlope = -0.5 * precisionSlope / precision;

        var scatter = (_leastSquares / variance) + (tilt * Math.Pow(centre - _bestOffset, 2));
        var levelMiss = level * Math.Pow(gap + (centre * _meanX), 2);
        var offsetMiss = Precision(_offset) * Math.Pow(centre - _offset.Location, 2);
        var departure = logVariance - _logVariance.Location;
        var priorSlope = -Precision(_logVariance) * departure;
        var deviance = scatter + levelMiss + offsetMiss + (_count * logVariance) - Math.Log(noiseShare);
        var devianceSlope = _count - scatter - (noiseShare * levelMiss) - (1 - noiseShare);
        return new Conditional(
            spread,
            Score: precisionMean * spread,
            ScoreSlope: spread * (precisionMeanSlope + (precisionMean * spreadSlope)),
            LogMass: Math.Log(spread) + (0.5 * ((priorSlope * departure) - deviance)),
            LogMassSlope: spreadSlope + priorSlope - (0.5 * devianceSlope)
        );
    }

    /// <summary>The offset's distribution before truncation. Slopes are with respect to the log variance.</summary>
    /// <param name="Score">Its centre over its spread.</param>
    /// <param name="LogMass">The log variance's own log density, were the offset free.</param>
    private readonly record struct Conditional(
        double Spread,
        double Score,
        double ScoreSlope,
        double LogMass,
        double LogMassSlope
    );
}
