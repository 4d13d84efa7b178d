namespace Bondy.Sampler;

/// <summary>The multinomial No-U-Turn sampler.</summary>
public static class Nuts
{
    // A chain whose search ends at a mode this much lighter than the best (in log mass) starts at the best instead.
    private const double NegligibleLogMass = 7;

    /// <summary>Samples, then refits with raised settings until the run converges or nothing is left to raise.</summary>
    /// <param name="createDensity">Called once for each chain.</param>
    /// <param name="progress">The share of the current run that is done; reported from the chains' threads.</param>
    public static SamplerResult Sample(
        Func<ILogDensity> createDensity,
        SamplerSettings settings,
        ConvergenceRules? rules = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        settings.Validate();
        rules ??= new ConvergenceRules();
        var densities = new ILogDensity[settings.Chains];
        var found = new LaplaceApproximation?[settings.Chains];
        Cores.For(settings.Chains, settings.MaxThreads, chain =>
        {
            densities[chain] = createDensity();
            found[chain] = new ModeSearch(densities[chain], new RandomSource(settings.Seed, -1, chain)).Run(cancellation);
        }, cancellation);

        var best = found.OfType<LaplaceApproximation>().MaxBy(start => start.LogMass) ?? throw new NoStartingPointException();
        var starts = Array.ConvertAll(found, start => start is not null && start.LogMass >= best.LogMass - NegligibleLogMass ? start : best);
        var gradients = found.Sum(start => start?.GradientEvaluations ?? 0);
        for (var refits = 0; ; refits++)
        {
            var run = Run(densities, starts, settings, refits, progress, cancellation);
            gradients += run.GradientEvaluations;
            var faults = rules.Judge(run);
            var raised = rules.Raise(settings, faults);
            if (raised == settings)
            {
                return run with { Faults = faults, Refits = refits, GradientEvaluations = gradients };
            }

            settings = raised;
        }
    }

    private static SamplerResult Run(
        ILogDensity[] densities, LaplaceApproximation[] starts, SamplerSettings settings, int attempt, IProgress<double>? progress, CancellationToken cancellation)
    {
        var dimension = densities[0].Dimension;
        var draws = Enumerable.Range(0, dimension).Select(_ => new double[checked(settings.Chains * settings.SamplesPerChain)]).ToArray();
        var transitions = (long)settings.Chains * settings.SamplesPerChain * settings.Thin;
        var (done, total) = (0L, (double)transitions + ((long)settings.Chains * settings.Warmup(dimension)));
        var chains = new ChainStatistics[settings.Chains];
        Cores.For(settings.Chains, settings.MaxThreads, chain =>
        {
            var random = new RandomSource(settings.Seed, attempt, chain);
            chains[chain] = new Chain(densities[chain], starts[chain], settings, random, Report, cancellation).Run(draws, chain * settings.SamplesPerChain);
        }, cancellation);

        var parameters = new ParameterDiagnostics[dimension];
        Cores.For(dimension, settings.MaxThreads, i => parameters[i] = ParameterDiagnostics.Of(draws[i], settings.Chains), cancellation);
        return new SamplerResult
        {
            Settings = settings,
            Draws = draws,
            Parameters = parameters,
            WarmupPerChain = settings.Warmup(dimension),
            Transitions = transitions,
            Divergences = chains.Sum(chain => chain.Divergences),
            TreeDepthHits = chains.Sum(chain => chain.TreeDepthHits),
            MinEbfmi = chains.Min(chain => chain.Ebfmi),
            GradientEvaluations = chains.Sum(chain => chain.GradientEvaluations),
        };

        void Report(int count) => progress?.Report(Interlocked.Add(ref done, count) / total);
    }
}
