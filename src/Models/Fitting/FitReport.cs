using System.ComponentModel;
using System.Text.Json.Serialization;
using Bondy.Models.Fitting;

namespace Bondy.Models;

/// <summary>What a fit found, and the settings that it resolved.</summary>
public sealed record FitReport : IJsonOnDeserialized
{
    private string? _form;
    private string? _formVersion;

    public required string ModelType { get; init; }

    [Description("The form that was fitted, where the model type has several: plain or two_speed.")]
    public string? Form
    {
        get => _form;
        init => _form = value;
    }

    [Description("The version of the priors whose terms and constants the two-speed form has.")]
    public string? FormVersion
    {
        get => _formVersion;
        init => _formVersion = value;
    }

    public required LossDefinition LossDefinition { get; init; }

    public LossFamily? LossFamily { get; init; }

    public string? LineOfBusiness { get; init; }

    public string? InformedPriorsVersion { get; init; }

    [Description("Every prior key as used, in the triangle's own units.")]
    public IReadOnlyDictionary<string, PriorValue> Priors { get; init; } = new Dictionary<string, PriorValue>();

    public required double RecencyDecay { get; init; }

    public required long Seed { get; init; }

    public required int StepsFitted { get; init; }

    [Description("The rules that its predictions follow, so that a stored fit keeps predicting the same cells.")]
    public int ProjectionVersion { get; init; } = Training.FirstProjection;

    public IReadOnlyDictionary<string, ParameterSummary> Parameters { get; init; } =
        new Dictionary<string, ParameterSummary>();

    [Description("Null for a model that does not sample.")]
    public FitDiagnostics? Diagnostics { get; init; }

    [Description("Age-to-age factors, fitted beside observed.")]
    public IReadOnlyList<FactorReport> Factors { get; init; } = [];

    [Description("The factor from the training triangle's largest lag to ultimate. Null unless this is a tail model.")]
    public TailReport? TailFactor { get; init; }

    public IReadOnlyList<Notice> Notices { get; init; } = [];

    [Description("The same for supporting_loss, if one was given. The diagnostics above cover both losses.")]
    public FitReport? Supporting { get; init; }

    void IJsonOnDeserialized.OnDeserialized()
    {
        var whole = WithForm();
        _form = whole.Form;
        _formVersion = whole.FormVersion;
    }

    /// <summary>Release 1.1 and earlier stored no form, so their reports are given one as they are read.</summary>
    internal FitReport WithForm()
    {
        if (Form is not null || Models.ModelType.All.FirstOrDefault(type => type.Name == ModelType) is not { } own)
        {
            return this;
        }

        return own.WithForm(this) with
        {
            Supporting = Supporting?.WithForm(),
        };
    }
}

public sealed record ParameterSummary(
    double Mean,
    double Sd,
    double Q05,
    double Q50,
    double Q95,
    double? Rhat,
    double? EssBulk,
    double? EssTail
)
{
    internal static ParameterSummary Of(double[] draws, ParameterDiagnostics diagnostics)
    {
        return Of(draws) with
        {
            Rhat = Finite(diagnostics.Rhat),
            EssBulk = Finite(diagnostics.EssBulk),
            EssTail = Finite(diagnostics.EssTail),
        };
    }

    /// <summary>For draws that are worked out from the sampled ones.</summary>
    internal static ParameterSummary Of(double[] draws)
    {
        var spread = Spread.OfUsable(draws);
        return new(spread.Mean, spread.Sd, spread.Q05, spread.Q50, spread.Q95, null, null, null);
    }

    internal static double? Finite(double value) => double.IsFinite(value) ? value : null;
}

/// <param name="Observed">The volume-weighted ratio of the steps seen between these lags.</param>
/// <param name="Steps">How many of those steps were fitted.</param>
public sealed record FactorReport(double FromLag, double ToLag, double? Observed, int Steps, Spread? Fitted);

/// <param name="Factor">Null when some draws have no finite tail.</param>
public sealed record TailReport(double FromLag, Spread? Factor);

public sealed record FitDiagnostics
{
    public required bool Converged { get; init; }

    public required long Divergences { get; init; }

    public required long TreedepthHits { get; init; }

    public double? MinEbfmi { get; init; }

    public double? MaxRhat { get; init; }

    public double? MinEssBulk { get; init; }

    public double? MinEssTail { get; init; }

    [Description("Over all runs, warm-up included.")]
    public required long GradientEvaluations { get; init; }

    [Description("How many times the settings were raised. The settings below are the last run's.")]
    public required int Refits { get; init; }

    public required int Chains { get; init; }

    public required int SamplesPerChain { get; init; }

    public required int WarmupPerChain { get; init; }

    public required double AdaptDelta { get; init; }

    public required int MaxTreedepth { get; init; }
}
