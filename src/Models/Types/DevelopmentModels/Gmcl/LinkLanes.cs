using System.Numerics;
using System.Runtime.CompilerServices;
using Bondy.Models.Numerics;

namespace Bondy.Models.Types.DevelopmentModels.Gmcl;

/// <summary>One vector's worth of one loss's links: how their log factors' evidence follows their sigmas.</summary>
internal sealed class LinkLanes(LinkRegression[] lines)
{
    private readonly Vector<double> _logFactor = Pack(lines, line => line.LogFactor);
    private readonly Vector<double> _information = Pack(lines, line => line.Information);
    private readonly Vector<double> _leastPrecision = Pack(lines, line => line.LeastPrecision);
    private readonly Vector<double> _rise = Pack(lines, line => line.Rise);
    private readonly Vector<double> _power = Pack(lines, line => line.Power);
    private readonly Vector<double> _factorByIntercept = Pack(lines, line => line.FactorByIntercept);
    private readonly Vector<double> _interceptInformation = Pack(lines, line => line.InterceptInformation);
    private readonly Vector<double> _interceptPrecisionMean = Pack(lines, line => line.InterceptPrecisionMean);

    // One over sigma squared.
    private Vector<double> _precision;

    public PairMember Factor { get; } = new(Skews(lines, line => line.FactorSkew));

    public PairMember Sigma { get; } =
        new(Skews(lines, line => line.SigmaSkew))
        {
            Centre = Pack(lines, line => line.LogSigma),
            Precision = Pack(lines, line => line.SigmaPrecision),
            SlopeAtCentre = Pack(lines, line => line.ByLogSigma),
        };

    public double InterceptPrecision => Vector.Dot(_precision, _interceptInformation);

    public double InterceptPrecisionMean => Vector.Dot(_precision, _interceptPrecisionMean);

    public double ByIntercept => Vector.Dot(Factor.ByCentre, _factorByIntercept);

    /// <summary>Call once the sigmas have their values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeSigmas()
    {
        _precision = Elementary.Exp(-2 * Sigma.Value);
        Factor.Centre = _logFactor + (0.5 * _power * Elementary.Log(Vector<double>.One + (_rise / _precision)));
        Factor.Precision = (_information * _precision) + _leastPrecision;
    }

    public void TakeIntercept(double intercept) => Factor.Centre += intercept * _factorByIntercept;

    /// <summary>Adds what the sigmas do through the factors' evidence and the intercept's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PullBack(double byInterceptPrecisionMean, double byInterceptPrecision)
    {
        var byIntercept =
            (byInterceptPrecisionMean * _interceptPrecisionMean) + (byInterceptPrecision * _interceptInformation);
        var byPrecision = (Factor.ByPrecision * _information) + byIntercept;
        Sigma.ByValue += (Factor.ByCentre * _power * _rise / (_precision + _rise)) - (2 * _precision * byPrecision);
    }

    private static Vector<double> Pack(LinkRegression[] lines, Func<LinkRegression, double> value) =>
        Lanes.Pack([.. lines.Select(value)])[0];

    /// <summary>Padding lanes get 1, so that they stay finite.</summary>
    private static Vector<double> Skews(LinkRegression[] lines, Func<LinkRegression, double> skew) =>
        Vector<double>.One + Pack(lines, line => skew(line) - 1);
}
