using System.Numerics;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.TailModels;

/// <summary>A two-parameter curve of log factors, evaluated for all groups of steps at once.</summary>
internal interface ITailCurve
{
    /// <summary>Fills each group's log factor, and its derivatives with respect to the two parameters.</summary>
    void Evaluate(
        double level,
        double decay,
        Vector<double>[] logFactor,
        Vector<double>[] byLevel,
        Vector<double>[] byDecay
    );
}

/// <summary>The same curve for one step and a block of draws.</summary>
internal delegate void TailCurveDraws(AgeRange ages, int first, Span<double> logFactors);

internal sealed record CurveParameter(string Name, NormalPrior Prior);

/// <summary>What tail models share: loss ratios, a curve of factors, and a variance that decays with age.</summary>
internal abstract class TailModel : ModelType
{
    public const string OriginTrend = "origin_trend";

    public override ModelClass ModelClass => ModelClass.Tail;

    /// <summary>The curve's two parameters with their default priors.</summary>
    public abstract IReadOnlyList<CurveParameter> CurveParameters { get; }

    protected abstract IReadOnlyList<DerivedParameter> Derived { get; }

    public abstract ITailCurve Curve(IReadOnlyList<AgeRange> groups);

    public abstract TailCurveDraws CurveDraws(double[] level, double[] decay);

    internal override Development Develop(FittedModel fit, Posterior draws) => new TailDevelopment(this, fit, draws);

    private protected override FitPlan Plan(Training training)
    {
        var options = training.Options<TailOptions>();
        var defaults = DefaultPriors();
        defaults.CheckOverrides(options.Priors);
        var report = training.Report(options.RecencyDecay?.Weight ?? 1, 0);
        return PlanCurve(training, defaults.With(options.Priors), report);
    }

    /// <param name="settled">What is known of the fit before its steps are chosen.</param>
    protected SampledFitPlan PlanCurve(Training training, PriorSet priors, FitReport settled)
    {
        var options = training.Options<TailOptions>();
        training.Data.NotePremium(training.Notices);
        var rules = new StepRules(NeedsPremium: true, AllowsNonPositive: options.LossFamily == LossFamily.Normal);
        var usable = StepSelection.Select(training.Data, options, rules, settled.RecencyDecay, training.Notices);
        var steps = options.PriorOnly ? [] : usable;
        NoteLateFall(steps, training.Notices);

        string[] names =
        [
            .. CurveParameters.Select(parameter => parameter.Name),
            SharedKeys.SigmaIntercept,
            SharedKeys.SigmaSlope,
            .. priors.Normal(OriginTrend).Scale > 0 ? [OriginTrend] : Array.Empty<string>(),
        ];
        var trended = priors.Normal(OriginTrend) != default;
        var groups = steps
            .GroupBy(step => (step.Lags, Years: trended ? step.Origin.Year - training.MiddleYear : 0))
            .OrderBy(group => group.Key)
            .ToList();
        var ages = groups.ConvertAll(group => new AgeRange(
            training.Age(group.Key.Lags.From),
            training.Age(group.Key.Lags.To)
        ));
        var trend = trended
            ? new Trend(Lanes.Pack(groups.ConvertAll(group => group.Key.Years)), priors.Normal(OriginTrend).Location)
            : null;
        var likelihood = Likelihood.Of(
            options.LossFamily,
            groups.ConvertAll(group => group.Select(AsLossRatios).ToArray())
        );
        var normals = Array.ConvertAll(names, priors.Normal);
        var guess = Guess(normals, steps, training);
        var report = settled with
        {
            StepsFitted = steps.Count,
            LossFamily = options.LossFamily,
            Priors = priors.Values,
        };
        return new SampledFitPlan(training, report, steps, names, () =>
            new TailDensity(Curve(ages), ages, likelihood, normals, guess, trend)
        )
        {
            Derived = Derived,
        };
    }

    protected PriorSet DefaultPriors() =>
        PriorSet.Of([
            .. CurveParameters.SelectMany(parameter =>
                PriorSet.Normal(parameter.Name, parameter.Prior.Location, parameter.Prior.Scale)
            ),
            .. PriorSet.Normal(SharedKeys.SigmaIntercept, 0, 3),
            .. PriorSet.Normal(SharedKeys.SigmaSlope, -0.6, 0.3),
            (CurveParameters[0].Name + "__correlation", 0),
            (SharedKeys.SigmaIntercept + "__correlation", 0),
            .. PriorSet.Normal(OriginTrend, 0, 0),
            .. FutureTerms.Defaults,
        ]);

    private static Outcome AsLossRatios(Step step) =>
        new(step.From.Loss / step.Origin.Premium, step.To.Loss / step.Origin.Premium, step.Origin.Premium, step.Weight);

    /// <summary>The priors' centres, but for the variance, which depends on the triangle's unit of money.</summary>
    private static double[] Guess(NormalPrior[] priors, IReadOnlyList<Step> steps, Training training)
    {
        var guess = Array.ConvertAll(priors, prior => prior.Location);
        var moves = steps
            .Where(step => step.To.Loss != step.From.Loss)
            .Select(step =>
                Math.Log(Math.Pow(step.To.Loss - step.From.Loss, 2) / step.Origin.Premium)
                - (guess[TailDensity.Slope] * training.Age(step.To.Lag))
            );
        guess[TailDensity.Intercept] = moves.DefaultIfEmpty(guess[TailDensity.Intercept]).Average();
        return guess;
    }

    private static void NoteLateFall(IReadOnlyList<Step> steps, NoticeLog notices)
    {
        var middle = steps.Count == 0 ? 0 : (steps.Min(step => step.From.Lag) + steps.Max(step => step.To.Lag)) / 2;
        var late = steps.Where(step => step.To.Lag > middle).ToList();
        if (late.Sum(step => step.To.Loss - step.From.Loss) < 0)
        {
            notices.Add(
                "late_ages_fall",
                "Losses fall on balance at the late ages. "
                    + "This curve cannot project a fall, so its reserve may be too high.",
                late.Where(step => step.To.Loss < step.From.Loss).Select(step => step.Cell)
            );
        }
    }
}
