namespace Bondy.Client;

/// <summary>What a fit found, and the settings that it resolved.</summary>
public sealed class FitReport
{
    public required string ModelType { get; init; }

    /// <summary>The form that was fitted, where the model type has several: plain or two_speed.</summary>
    public string? Form { get; init; }

    /// <summary>The version of the priors whose terms and constants the two-speed form has.</summary>
    public string? FormVersion { get; init; }

    /// <summary>One of paid, reported, incurred.</summary>
    public required string LossDefinition { get; init; }

    /// <summary>One of gamma, lognormal, normal, inverse_gaussian.</summary>
    public string? LossFamily { get; init; }

    public string? LineOfBusiness { get; init; }

    public string? InformedPriorsVersion { get; init; }

    /// <summary>Every prior key as used, in the triangle's own units.</summary>
    public required IReadOnlyDictionary<string, PriorValue> Priors { get; init; }

    public required double RecencyDecay { get; init; }

    public required long Seed { get; init; }

    public required int StepsFitted { get; init; }

    /// <summary>The rules that its predictions follow.</summary>
    public int ProjectionVersion { get; init; }

    public required IReadOnlyDictionary<string, ParameterSummary> Parameters { get; init; }

    /// <summary>Null for a model that does not sample.</summary>
    public FitDiagnostics? Diagnostics { get; init; }

    /// <summary>Age-to-age factors, fitted beside observed.</summary>
    public required IReadOnlyList<FactorReport> Factors { get; init; }

    /// <summary>
    /// The factor from the training triangle's largest lag to ultimate. Null unless this is a tail model.
    /// </summary>
    public TailReport? TailFactor { get; init; }

    public required IReadOnlyList<Notice> Notices { get; init; }

    /// <summary>The same for the supporting loss, if one was given. The diagnostics above cover both losses.</summary>
    public FitReport? Supporting { get; init; }
}

/// <summary>A parameter's posterior.</summary>
public sealed class ParameterSummary
{
    public required double Mean { get; init; }

    public required double Sd { get; init; }

    public required double Q05 { get; init; }

    public required double Q50 { get; init; }

    public required double Q95 { get; init; }

    public double? Rhat { get; init; }

    public double? EssBulk { get; init; }

    public double? EssTail { get; init; }
}

/// <summary>Whether the sampler's draws can be trusted.</summary>
public sealed class FitDiagnostics
{
    public required bool Converged { get; init; }

    public required long Divergences { get; init; }

    public required long TreedepthHits { get; init; }

    public double? MinEbfmi { get; init; }

    public double? MaxRhat { get; init; }

    public double? MinEssBulk { get; init; }

    public double? MinEssTail { get; init; }

    /// <summary>Over all runs, warm-up included.</summary>
    public required long GradientEvaluations { get; init; }

    /// <summary>How many times the settings were raised. The settings below are the last run's.</summary>
    public required int Refits { get; init; }

    public required int Chains { get; init; }

    public required int SamplesPerChain { get; init; }

    public required int WarmupPerChain { get; init; }

    public required double AdaptDelta { get; init; }

    public required int MaxTreedepth { get; init; }
}

/// <summary>An age-to-age factor, fitted beside observed.</summary>
public sealed class FactorReport
{
    public required double FromLag { get; init; }

    public required double ToLag { get; init; }

    public double? Observed { get; init; }

    public required int Steps { get; init; }

    public Spread? Fitted { get; init; }
}

/// <summary>The factor to ultimate, which is null when some draws have no finite tail.</summary>
public sealed class TailReport
{
    public required double FromLag { get; init; }

    public Spread? Factor { get; init; }
}

/// <summary>The centre and 90% range of a posterior.</summary>
public sealed class Spread
{
    public required double Mean { get; init; }

    public required double Sd { get; init; }

    public required double Q05 { get; init; }

    public required double Q50 { get; init; }

    public required double Q95 { get; init; }
}
