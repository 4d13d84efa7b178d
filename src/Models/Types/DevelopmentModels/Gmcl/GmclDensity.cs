using System.Numerics;
using System.Runtime.CompilerServices;
using Bondy.Models.Numerics;

namespace Bondy.Models.Types.DevelopmentModels.Gmcl;

/// <summary>GMCL's log posterior. A step across parts of links takes those shares of their variances.</summary>
internal sealed class GmclDensity(GmclShape shape) : ILogDensity
{
    private readonly GmclParameters _parameters = new(shape);
    private readonly GroupTerms _terms = new(shape.Groups.Count);
    private readonly double[] _natural = new double[shape.Dimension];

    // For each group: what the intercept adds to its factor, and the slopes of the log of their sum.
    private readonly Vector<double>[] _added = Lanes.Allocate(shape.Groups.Count);
    private readonly Vector<double>[] _byAdded = Lanes.Allocate(shape.Groups.Count);
    private readonly Vector<double>[] _byLogFactor = Lanes.Allocate(shape.Groups.Count);

    public int Dimension => shape.Dimension;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        gradient.Clear();
        var logDensity = _parameters.ToNatural(position, _natural);
        FillTerms();
        logDensity += shape.Likelihood.Evaluate(_terms);
        AddLikelihoodGradient(gradient);
        _parameters.PullBack(gradient);
        return logDensity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillTerms()
    {
        var logFactors = _terms.LogFactor.Scalars(shape.Groups.Count);
        var logVariances = _terms.LogVariance.Scalars(shape.Groups.Count);
        var added = _added.Scalars(shape.Groups.Count);
        for (var i = 0; i < logFactors.Length; i++)
        {
            var (loss, shares, byIntercept) = shape.Groups[i];
            added[i] = shape.HasIntercepts ? byIntercept * _natural[shape.FirstInterceptIndex + loss] : 0;
            logVariances[i] = shares is [{ Share: 1 } whole] ? LogVariance(whole.Link) : LogVariance(shares);
            logFactors[i] = 0;
            foreach (var (link, share) in shares)
            {
                logFactors[i] += share * _natural[link];
            }
        }

        for (var i = 0; shape.HasIntercepts && i < _added.Length; i++)
        {
            // By the excess over 1, which keeps its digits where nothing moves. A mean below zero is impossible.
            var excess = _terms.LogFactor[i] + LaneMath.ExpRemainder(_terms.LogFactor[i]);
            _terms.LogFactor[i] = LaneMath.LogOnePlus(excess + _added[i]);
            _byAdded[i] = Vector<double>.One / (Vector<double>.One + excess + _added[i]);
            _byLogFactor[i] = (Vector<double>.One + excess) * _byAdded[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLikelihoodGradient(Span<double> gradient)
    {
        var groups = shape.Groups.Count;
        var logVariances = _terms.LogVariance.Scalars(groups);
        var byFactors = _terms.LogFactorGradient.Scalars(groups);
        var byVariances = _terms.LogVarianceGradient.Scalars(groups);
        for (var i = 0; i < groups; i++)
        {
            var (loss, shares, byIntercept) = shape.Groups[i];
            var byFactor = byFactors[i];
            if (shape.HasIntercepts)
            {
                gradient[shape.FirstInterceptIndex + loss] += byFactor * _byAdded.Scalars(groups)[i] * byIntercept;
                byFactor *= _byLogFactor.Scalars(groups)[i];
            }

            foreach (var (link, share) in shares)
            {
                var ofVariance = shares.Length == 1 ? 1 : share * Math.Exp(LogVariance(link) - logVariances[i]);
                gradient[link] += share * byFactor;
                gradient[shape.FirstSigmaIndex + link] += 2 * ofVariance * byVariances[i];
            }
        }
    }

    private double LogVariance(int link) => 2 * _natural[shape.FirstSigmaIndex + link];

    private double LogVariance(LinkShare[] shares)
    {
        var variance = 0.0;
        foreach (var (link, share) in shares)
        {
            variance += share * Math.Exp(LogVariance(link));
        }

        return Math.Log(variance);
    }
}
