using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bondy.Models.Numerics;

/// <summary>
/// The normal and inverse Gaussian families. Both are a weighted sum of squares of ratio - factor, so a group
/// reduces to a mean and a variance. The inverse Gaussian's weights are multiplied by factor / ratio.
/// </summary>
internal sealed class QuadraticLikelihood : Likelihood
{
    private readonly Vector<double>[] _halfWeight;
    private readonly Vector<double>[] _halfVolume;
    private readonly Vector<double>[] _meanExcess;
    private readonly Vector<double>[] _scatter;
    private readonly double _constant;
    private readonly double _factorPower;

    public QuadraticLikelihood(IReadOnlyList<Outcome[]> groups, bool inverseGaussian)
    {
        _factorPower = inverseGaussian ? 1 : 0;
        _halfWeight = Pack(groups, group => 0.5 * group.Sum(outcome => outcome.Weight));
        _halfVolume = Pack(groups, group => 0.5 * group.Sum(Exposure));
        _meanExcess = Pack(groups, MeanExcess);
        _scatter = Pack(groups, group =>
            MeanExcess(group) is var mean ? Mean(group, Exposure, outcome => Math.Pow(outcome.Excess - mean, 2)) : 0
        );
        _constant =
            0.5
            * groups.Sum(group =>
                group.Sum(outcome =>
                    outcome.Weight
                    * (
                        Math.Log(outcome.Precision)
                        - LogTwoPi
                        - (inverseGaussian ? 3 * Math.Log(outcome.Next / outcome.Previous) : 0)
                    )
                )
            );

        double Exposure(Outcome outcome) =>
            outcome.Weight * outcome.Volume * (inverseGaussian ? outcome.Previous / outcome.Next : 1);

        double MeanExcess(Outcome[] group) => Mean(group, Exposure, outcome => outcome.Excess);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Evaluate(GroupTerms terms)
    {
        var total = Vector<double>.Zero;
        for (var i = 0; i < _halfWeight.Length; i++)
        {
            var logFactor = terms.LogFactor[i];
            var logVariance = terms.LogVariance[i];
            var excess = logFactor + LaneMath.ExpRemainder(logFactor);
            var miss = _meanExcess[i] - excess;
            var precision = _halfVolume[i] * Elementary.Exp((_factorPower * logFactor) - logVariance);
            var squares = precision * (_scatter[i] + (miss * miss));
            total += (_halfWeight[i] * ((3 * _factorPower * logFactor) - logVariance)) - squares;
            terms.LogFactorGradient[i] =
                (_factorPower * ((3 * _halfWeight[i]) - squares))
                + (2 * precision * miss * (excess + Vector<double>.One));
            terms.LogVarianceGradient[i] = squares - _halfWeight[i];
        }

        return _constant + Vector.Sum(total);
    }
}
