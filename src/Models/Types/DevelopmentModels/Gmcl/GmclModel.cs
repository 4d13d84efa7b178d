using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Predicting;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.DevelopmentModels.Gmcl;

/// <summary>A chain ladder of two losses, with a factor and a variance for each link of each.</summary>
internal sealed class GmclModel : ModelType
{
    public const string LogSigma = "log_sigma";
    public const string Intercept = "intercept";
    public const string SigmaShape = "joint_sigmas__lkj_prior";
    public const string AtaShape = "joint_atas__lkj_prior";

    private const int MostLinks = 120;

    private static readonly PriorSet DefaultPriors = PriorSet.Of([
        .. PriorSet.Normal("ata", 0, 5),
        .. PriorSet.Normal(LogSigma, 0, 3),
        .. PriorSet.Normal(Intercept, 0, 5),
        (SigmaShape, 2),
        (AtaShape, 2),
    ]);

    public override string Name => "GMCL";

    public override ModelClass ModelClass => ModelClass.Development;

    public override string Description =>
        "Bayesian chain ladder of paid and reported losses together. It cannot go past the lags that it was fitted on.";

    internal override GmclOptions Defaults => new();

    internal override Development Develop(FittedModel fit, Posterior draws) =>
        new GmclDevelopment(draws, GmclLosses.Mean(fit.Training));

    internal override PredictionPlan PlanPrediction(
        FittedModel fit,
        Triangle triangle,
        PredictConfig config,
        Triangle? target
    ) => new GmclPredictionPlan(fit, triangle, config, target);

    private protected override FitPlan Plan(Training training)
    {
        var options = training.Options<GmclOptions>();
        var priors = Priors(options);
        GmclLosses.RequireBoth(training);
        var second = GmclLosses.Swap(training);

        // The links come from the data even when the fit ignores it.
        IReadOnlyList<Step>[] usable = [UsableSteps(training), UsableSteps(second)];
        GmclLosses.AddNotices(training.Notices, second.Notices.ToList(), second.Data.Field);
        var links = Link.Grid([.. usable[0], .. usable[1]]);
        Link.RequireAtMost(MostLinks, links, Name);
        IReadOnlyList<Step>[] steps = options.PriorOnly
            ?
            [
                [],
                [],
            ]
            : usable;
        if (!options.PriorOnly)
        {
            NoteLoneSteps(links, steps, training.Notices);
        }

        var shape = new GmclShape(options, priors, links, steps, GmclLosses.Mean(training));
        var report = training.Report(options.Decay, steps[0].Count) with
        {
            LossFamily = options.LossFamily,
            Priors = priors.Values,
        };
        string[] prefixes = ["", GmclLosses.Prefix(training)];
        List<string> names = [.. PerLink(Link.LogFactor), .. PerLink(LogSigma), "atanh_sigma_correlation"];
        List<DerivedParameter> derived =
        [
            .. PerLink("ata").Select((name, i) => new DerivedParameter(name, i, Math.Exp)),
            new("sigma_correlation", shape.SigmaCorrelationIndex, Math.Tanh),
        ];
        if (options.IsGeneral)
        {
            names.Add("atanh_ata_correlation");
            derived.Add(new("ata_correlation", shape.AtaCorrelationIndex, Math.Tanh));
        }

        if (options.IncludeIntercepts)
        {
            names.AddRange(prefixes.Select(prefix => prefix + Intercept));
        }

        // One plan may be run on several threads, and the conversion keeps scratch space.
        var parameters = new GmclParameters(shape);
        return new SampledFitPlan(training, report, steps[0], names, () => new GmclDensity(shape))
        {
            Derived = derived,
            ToNatural = draw =>
            {
                lock (parameters)
                {
                    parameters.ToNatural(draw, draw);
                }
            },
            KeepsDrawCount = true,
        };

        IEnumerable<string> PerLink(string parameter) =>
            prefixes.SelectMany(prefix => links.Select(link => link.Name(prefix + parameter)));
    }

    private static PriorSet Priors(GmclOptions options)
    {
        DefaultPriors.CheckOverrides(options.Priors, "ata__loc", "ata__scale");
        var priors = DefaultPriors.With(options.Priors);
        if (Array.Find([SigmaShape, AtaShape], key => priors[key] <= 0) is { } shape)
        {
            throw InputException.Option($"priors.{shape}", $"is {priors[shape]}, but must be above 0.");
        }

        return priors;
    }

    private static IReadOnlyList<Step> UsableSteps(Training training)
    {
        var options = training.Options<GmclOptions>() with { PriorOnly = false };
        var rules = new StepRules(NeedsPremium: false, AllowsNonPositive: options.LossFamily == LossFamily.Normal);
        return StepSelection.Select(training.Data, options, rules, options.Decay, training.Notices);
    }

    private static void NoteLoneSteps(List<Link> links, IReadOnlyList<Step>[] steps, NoticeLog notices)
    {
        foreach (var (link, own) in links.SelectMany(link => steps.Select(own => (link, own))))
        {
            var seen = own.Where(step => link.Share(step.From.Lag, step.To.Lag) > 0).ToList();
            if (seen.Count < 2)
            {
                notices.Add(
                    "sigma_from_prior",
                    "Some lags have fewer than two steps, so their sigma comes from its prior alone. The default "
                        + "prior is wide enough to swamp the mean reserve. Set log_sigma__loc and log_sigma__scale, "
                        + "or end fit_window before those lags and attach a tail model.",
                    seen.Select(step => step.Cell)
                );
            }
        }
    }
}
