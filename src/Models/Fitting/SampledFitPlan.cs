using Bondy.Models.Data;

namespace Bondy.Models.Fitting;

/// <summary>A parameter that is a rising function of a sampled one, and so shares its ranks and diagnostics.</summary>
internal sealed record DerivedParameter(string Name, int Source, Func<double, double> Transform);

/// <summary>A fit by HMC: runs the sampler on the model's density and summarises the draws.</summary>
internal sealed class SampledFitPlan(
    Training training,
    FitReport report,
    IReadOnlyList<Step> steps,
    IReadOnlyList<string> names,
    Func<ILogDensity> createDensity
) : FitPlan(training)
{
    public IReadOnlyList<DerivedParameter> Derived { get; init; } = [];

    /// <summary>Turns a draw, in place, from the coordinates that are sampled into the model's parameters.</summary>
    public Action<double[]>? ToNatural { get; init; }

    /// <summary>
    /// For a model that often lacks effective draws: it is thinned, so that books' draws still add up.
    /// </summary>
    public bool KeepsDrawCount { get; init; }

    public Func<ILogDensity> CreateDensity { get; } = createDensity;

    public override long Size => names.Count * Training.Autofit.LargestDrawCount;

    public override double Effort
    {
        get
        {
            var autofit = Training.Autofit;
            var iterations = ((double)autofit.SamplesPerChain * autofit.Thin) + (autofit.WarmupPerChain ?? 0);
            var perGradient = steps.Count + (2.0 * names.Count * names.Count);
            return autofit.Chains * iterations * perGradient / (1 - autofit.AdaptDelta);
        }
    }

    public override int DrawCount => Training.Autofit.Chains * Training.Autofit.SamplesPerChain;

    internal override IReadOnlyList<Step> FittedSteps => steps;

    internal override FitOutcome Estimate(IProgress<double>? progress, CancellationToken cancellation)
    {
        SamplerResult run;
        try
        {
            run = Nuts.SampleAndConvert(
                CreateDensity,
                ToNatural,
                Training.Autofit.Settings(Training.SeedFor(Training.Data)),
                Training.Autofit.Rules() with
                {
                    KeepsDrawCount = KeepsDrawCount,
                },
                progress,
                cancellation
            );
        }
        catch (NoStartingPointException)
        {
            throw new InputException(
                "no_finite_density",
                "The data has no finite likelihood near these priors. Check the priors and dev_lag_intercept, "
                    + "and that the losses and premiums are in the same unit."
            );
        }

        var parameters = new OrderedDictionary<string, ParameterSummary>();
        for (var i = 0; i < names.Count; i++)
        {
            parameters[names[i]] = ParameterSummary.Of(run.Draws[i], run.Parameters[i]);
        }

        foreach (var (name, source, transform) in Derived)
        {
            if (transform(run.Draws[source].Max()) < Spread.LargestDraw)
            {
                var draws = Array.ConvertAll(run.Draws[source], transform.Invoke);
                parameters[name] = ParameterSummary.Of(draws, run.Parameters[source]);
            }
        }

        var diagnostics = Diagnose(run);
        return new FitOutcome(
            report with
            {
                Parameters = parameters,
                Diagnostics = diagnostics,
                Notices = run.Converged ? [] : [NotConverged(run.Faults, diagnostics)],
            },
            new Posterior(run.Settings.Chains, names, run.Draws)
        );
    }

    private static FitDiagnostics Diagnose(SamplerResult run) =>
        new()
        {
            Converged = run.Converged,
            Divergences = run.Divergences,
            TreedepthHits = run.TreeDepthHits,
            MinEbfmi = ParameterSummary.Finite(run.MinEbfmi),
            MaxRhat = ParameterSummary.Finite(run.Parameters.Select(parameter => parameter.Rhat).Aggregate(Math.Max)),
            MinEssBulk = ParameterSummary.Finite(run.Parameters.Min(parameter => parameter.EssBulk)),
            MinEssTail = ParameterSummary.Finite(run.Parameters.Min(parameter => parameter.EssTail)),
            GradientEvaluations = run.GradientEvaluations,
            Refits = run.Refits,
            Chains = run.Settings.Chains,
            SamplesPerChain = run.Settings.SamplesPerChain,
            WarmupPerChain = run.WarmupPerChain,
            AdaptDelta = run.Settings.AdaptDelta,
            MaxTreedepth = run.Settings.MaxTreeDepth,
        };

    private Notice NotConverged(ConvergenceFaults faults, FitDiagnostics found)
    {
        (ConvergenceFaults Fault, string Text)[] reasons =
        [
            (ConvergenceFaults.Divergences, $"{found.Divergences} divergent transitions"),
            (ConvergenceFaults.TreeDepth, $"{found.TreedepthHits} trajectories cut at max_treedepth"),
            (ConvergenceFaults.Ebfmi, "E-BFMI below ebfmi_threshold"),
            (ConvergenceFaults.Ess, "fewer effective draws than min_ess"),
            (ConvergenceFaults.Rhat, "chains that disagree by more than max_rhat"),
        ];
        var met = reasons.Where(reason => faults.HasFlag(reason.Fault)).Select(reason => reason.Text);
        var leaveOut =
            Training.Type.ModelClass == ModelClass.Forecast
                ? "leave outlying origins out with exclude"
                : "leave flat late ages out with fit_window";
        return new Notice(
            SeriousNotices.NotConverged,
            $"The fit did not converge ({string.Join("; ", met)}), so its figures may be off. "
                + "Allow more under autofit_override, use tighter priors, "
                + $"or {leaveOut}."
        );
    }
}
