using System.Numerics;
using System.Runtime.CompilerServices;
using Bondy.Models.Changes;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;
using Bondy.Models.Priors;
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

    /// <summary>The two-speed form of each version of the priors.</summary>
    internal IReadOnlyList<TwoSpeedVersion> Versions { get; init; } = TwoSpeedVersion.All;

    internal override IEnumerable<string> KeysOfBothLosses => TogetherKeys.Defaults.Values.Keys;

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

    internal override Development Develop(FittedModel fit, Posterior draws) =>
        fit.Report.Form == BondyForm.TwoSpeed
            ? new TwoSpeedDevelopment(fit, draws, VersionNamed(fit.Report.FormVersion))
            : base.Develop(fit, draws);

    internal override SupportingProjection? PlanSupport(
        FittedModel fit,
        LossData source,
        Projection main,
        NoticeLog notices
    ) => fit.Supporting() is { } other ? new SupportingPaths(other, source, main, notices) : null;

    internal override LossData Adjust(LossData data, ModelConfig config, ExcludedCells excluded, string? priorsVersion)
    {
        if (config.LineOfBusiness is null && config.SupportingLoss is null)
        {
            return data;
        }

        var name = IndustryPriors.VersionNamed(priorsVersion);
        if (Versions.FirstOrDefault(version => version.Name == name) is not { RestatesHistory: true } version)
        {
            return data;
        }

        return PlannedLosses.Apply(Restatement.Of(data, config, excluded), version.PlanShapeWeight);
    }

    internal override string AdviceOnPoorFit(FitReport fit) =>
        fit.LineOfBusiness is null
            ? "Set line_of_business (ALL pools every line), which lets the curve take the book's own speed and shape."
            : base.AdviceOnPoorFit(fit);

    internal override FitReport WithForm(FitReport stored) =>
        BondyForm.Choose(stored, VersionNamed(stored.InformedPriorsVersion ?? TwoSpeedVersion.First.Name));

    /// <summary>A fit of one loss, under industry priors that need not be released ones.</summary>
    internal FitPlan PlanOne(Training training, ChosenPriors? industry)
    {
        var options = training.Options<TailOptions>();
        var version = VersionNamed(industry?.Version ?? TwoSpeedKeys.EarliestWith(options.Priors?.Keys ?? []).Name);
        CheckPriors(training, version);
        var ofLine = industry is null ? null : LineKeys.Of(industry.Line, training.Data, options.DevLagIntercept);
        var priors = DefaultPriors().With(ofLine).With(options.Priors);
        var decay = options.RecencyDecay is { IsLookup: true }
            ? industry?.Line.RecencyDecay
            : options.RecencyDecay?.Weight;
        var asked = training.Report(decay ?? 1, 0) with
        {
            Priors = priors.Values,
            LineOfBusiness = industry?.Code,
            InformedPriorsVersion = industry?.Version,
        };
        var settled = BondyForm.Choose(asked, version);
        return settled.Form == BondyForm.TwoSpeed
            ? TwoSpeedFit.Plan(training, priors, industry?.Line, version, settled)
            : PlanCurve(training, priors, settled);
    }

    /// <summary>The same for two losses.</summary>
    internal FitPlan PlanTogether(Training training, ChosenPriors? main, Training swapped, ChosenPriors? supporting)
    {
        var version = VersionNamed(main?.Version ?? IndustryPriors.Latest);
        return new TogetherFitPlan(PlanOne, version, training, main, swapped, supporting);
    }

    private protected override FitPlan Plan(Training training)
    {
        if (training.Counterpart is not null)
        {
            var swapped = training.Swapped();
            return PlanTogether(training, PriorChoice.For(training), swapped, PriorChoice.For(swapped));
        }

        TogetherNotices.NoteUnused(training);
        return PlanOne(training, PriorChoice.For(training));
    }

    private TwoSpeedVersion VersionNamed(string? name) =>
        Versions.FirstOrDefault(version => version.Name == name)
        ?? throw new InvalidDataException($"This release has no two-speed form of the version {name}.");

    private void CheckPriors(Training training, TwoSpeedVersion version)
    {
        var switchedOff = PriorSet.Of(TwoSpeedKeys.Of(version).Select(key => (key, 0.0)));
        var ties = training.Counterpart is null ? null : TogetherKeys.Defaults.Values;
        var defaults = new PriorSet(DefaultPriors().Values) { OwnBounds = TwoSpeedKeys.OwnBounds };
        defaults.With(switchedOff.Values).With(ties).CheckOverrides(training.Config.Priors, TwoSpeedKeys.Correlations);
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
