using System.Numerics;
using System.Runtime.CompilerServices;
using Bondy.Models.Fitting;
using Bondy.Models.Numerics;
using Bondy.Models.Types.TailModels.GeneralizedBondy.Together;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using MathNet.Numerics;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy;

/// <summary>Log factors that decay geometrically: the one into age j is A βʲ, sampled as log A and logit β.</summary>
internal sealed class GeneralizedBondyModel : TailModel
{
    // Below this, adding 1 loses too many of the odds' digits.
    private const double SmallOdds = 1e-4;

    public override string Name => "GeneralizedBondy";

    public override string Description =>
        "Bayesian tail model whose log age-to-age factors decay geometrically with age.";

    public override IReadOnlyList<CurveParameter> CurveParameters { get; } =
    [new("init_log_ata", new(0, 1)), new("bondy_exp", new(0, 0.3))];

    internal override GeneralizedBondyOptions Defaults => new();

    protected override IReadOnlyList<DerivedParameter> Derived { get; } =
    [new("ata_init", 0, Math.Exp), new("beta", 1, SpecialFunctions.Logistic)];

    protected override IReadOnlyList<string> FurtherKeys => TwoSpeedKeys.All;

    public override ITailCurve Curve(IReadOnlyList<AgeRange> groups) => new BondyCurve(new GeometricSum(groups));

    public override TailCurveDraws CurveDraws(double[] level, double[] decay)
    {
        var sums = new GeometricSumDraws(level, Array.ConvertAll(decay, logit => LogLogistic(logit, out _)));
        return (ages, first, logFactors) =>
        {
            sums.Log(ages, first, logFactors);
            Elementary.Exp(logFactors);
        };
    }

    private protected override FitPlan Plan(Training training)
    {
        if (training.Counterpart is not null)
        {
            return new TogetherFitPlan(this, training);
        }

        TogetherNotices.NoteUnused(training);
        return base.Plan(training);
    }

    /// <summary>log β, and its derivative 1 - β.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LogLogistic(double logit, out double slope)
    {
        var odds = Math.Exp(-logit);
        slope = odds / (1 + odds);
        return odds > SmallOdds ? -Math.Log(1 + odds) : -LaneMath.LogOnePlus(odds);
    }

    private sealed class BondyCurve(GeometricSum sum) : ITailCurve
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Evaluate(
            double level,
            double decay,
            Vector<double>[] logFactor,
            Vector<double>[] byLevel,
            Vector<double>[] byDecay
        )
        {
            var logBeta = LogLogistic(decay, out var byLogit);
            sum.Prepare(logBeta);
            for (var i = 0; i < logFactor.Length; i++)
            {
                var value = Elementary.Exp(new Vector<double>(level) + sum.Log(i, logBeta, out var slope));
                logFactor[i] = value;
                byLevel[i] = value;
                byDecay[i] = value * slope * byLogit;
            }
        }
    }
}
