using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Priors;
using MathNet.Numerics;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>Plans a fit of GeneralizedBondy with its further terms on.</summary>
internal static class TwoSpeedFit
{
    /// <param name="settled">What is known of the fit before its steps are chosen.</param>
    public static FitPlan Plan(
        Training training,
        PriorSet priors,
        LinePriors? line,
        TwoSpeedVersion version,
        FitReport settled
    )
    {
        var options = training.Options<TailOptions>();
        RequireSize(training.Data);
        var usable = StepSelection.Select(
            training.Data,
            options,
            StepRules.AnyLoss with
            {
                EarningLag = Clock.Of(training.Data, priors).FirstLag,
            },
            settled.RecencyDecay,
            training.Notices
        );
        var steps = options.PriorOnly ? [] : usable;
        priors = line?.IsTwoSpeed == true ? Restated(priors, training, usable, version).With(options.Priors) : priors;
        NoteAssumptions(training, priors, usable);

        var setting = new TwoSpeedSetting(training, priors, steps, version);
        var prior = new TwoSpeedPrior(priors, version);
        var bands = LagBands.Of(steps, training.Data.CommonestStep(), version.MostBands);
        var grid = new LagGrid(setting, bands);
        string[] names =
        [
            .. prior.FreeTerms.Select(term => term.Name()),
            .. bands.Select(LagBands.Name),
            LagBands.Beyond,
            .. setting.CaseRate is null ? Array.Empty<string>() : [CaseSurplus.RateOf(training.LossDefinition)],
        ];
        var report = settled with
        {
            StepsFitted = steps.Count,
            LossFamily = options.LossFamily,
            Priors = priors.Values,
        };
        return new SampledFitPlan(training, report, steps, names, CreateDensity)
        {
            Derived = [new("ata_init", 0, Math.Exp), new("beta", 1, SpecialFunctions.Logistic)],
            KeepsDrawCount = true,
            ToNatural = CreateDensity().ToNatural,
        };

        TwoSpeedDensity CreateDensity() => new(setting, prior, grid, bands.Count);
    }

    /// <summary>With neither a loss nor a premium, a reserve would be in no unit of money at all.</summary>
    private static void RequireSize(LossData data)
    {
        if (!data.HasPremium && data.Origins.All(origin => origin.LatestKnown.Loss == 0))
        {
            throw new InputException(
                "no_usable_step",
                $"Every origin's latest {data.Field} is zero and none has a positive earned_premium, "
                    + "so nothing says how large the book is. Add earned_premium."
            );
        }
    }

    /// <summary>Puts a line's priors on the book's own clock, and in its own unit of money.</summary>
    private static PriorSet Restated(
        PriorSet priors,
        Training training,
        IReadOnlyList<Step> steps,
        TwoSpeedVersion version
    )
    {
        // Priors of the user's own on the curve are in years as they know them.
        var own = training.Options<TailOptions>().Priors?.Keys ?? [];
        string[] pinning = [TwoSpeedKeys.Speed, Term.InitLogAta.Name() + "__loc", Term.BondyExp.Name() + "__loc"];
        if (!own.Intersect(pinning).Any())
        {
            priors = priors.With(
                PriorSet.Of((TwoSpeedKeys.Speed, Clock.LogSpeed(training.Data, steps, priors, version))).Values
            );
        }

        var size = new ExpectedLosses(training.Data, Clock.Of(training.Data, priors), training.Excluded, version).Size;
        var span = 2 * (training.Data.Origins.Max(origin => origin.Year) - training.MiddleYear);
        var flattening = Math.Min(1, version.IndustrySpan / span);

        // A trend of the user's own holds at every age, unless they give the late one too.
        var ownsTrend = own.Any(key => key.StartsWith(TailModel.OriginTrend, StringComparison.Ordinal));
        var restated = PriorSet.Of([
            (SharedKeys.SigmaIntercept + "__loc", priors.Normal(SharedKeys.SigmaIntercept).Location + Math.Log(size)),
            .. Scaled(Term.OriginTrend, flattening),
            .. Scaled(Term.LateOriginTrend, ownsTrend ? 0 : flattening),
        ]);
        return priors.With(restated.Values);

        IEnumerable<(string, double)> Scaled(Term term, double multiple)
        {
            var (location, scale, _) = priors.Normal(term.Name());
            return term > version.LastTerm ? [] : PriorSet.Normal(term.Name(), multiple * location, multiple * scale);
        }
    }

    private static void NoteAssumptions(Training training, PriorSet priors, IReadOnlyList<Step> steps)
    {
        var options = training.Options<TailOptions>();
        var notices = training.Notices;
        if (!training.Data.HasPremium)
        {
            notices.Add("no_premium", "No origin has a positive earned_premium, so each develops from its own losses.");
        }

        if (!options.PriorOnly && steps.All(step => step.To.Loss == step.From.Loss))
        {
            notices.Add(
                "no_development",
                "No fitted step shows any development, so the reserve rests on the priors and on the size of the book."
            );
        }

        if (Math.Exp(priors[TwoSpeedKeys.Speed]) is > 1.5 and var speed)
        {
            notices.Add(
                "faster_than_line",
                $"The book develops about {speed:0.#} times as fast as its priors' pattern, which was sped up to match."
            );
        }

        if (options.LossFamily != LossFamily.Gamma || options.DevLagIntercept != 0)
        {
            notices.Add(
                "option_without_effect",
                "These priors bring their own noise and count ages from the middle of each origin, so loss_family and "
                    + "dev_lag_intercept have no effect. To use them, leave line_of_business out, "
                    + "or set informed_priors_version to schedule-p-1997."
            );
        }
    }
}
