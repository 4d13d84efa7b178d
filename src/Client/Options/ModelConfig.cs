using System.Text.Json.Serialization;

namespace Bondy.Client;

/// <summary>The options of a fit. Null leaves the service's default.</summary>
public sealed record ModelConfig
{
    /// <summary>The field to model: this word plus _loss. Default: paid.</summary>
    public LossDefinition? LossDefinition { get; init; }

    /// <summary>
    /// A second loss to fit with the first, so that both run to one ultimate: reported or incurred beside paid, or paid
    /// beside either.
    /// </summary>
    public LossDefinition? SupportingLoss { get; init; }

    /// <summary>
    /// Whether incurred_loss includes IBNR, or is paid plus case reserves. Default: the latter if it develops upwards and
    /// there is no reported_loss.
    /// </summary>
    public bool? IncurredIncludesIbnr { get; init; }

    /// <summary>
    /// Whether claim counts may restate the history for a change in the speed of settlement or in case reserving.
    /// Default: true.
    /// </summary>
    public bool? RestateHistory { get; init; }

    /// <summary>The distribution of a cell given the one before, in any letter case. Default: gamma.</summary>
    public LossFamily? LossFamily { get; init; }

    /// <summary>
    /// The weight that a step keeps for each year before the latest evaluation, in (0, 1]; or "lookup" for the line's
    /// own. Default 1.
    /// </summary>
    public RecencyDecay? RecencyDecay { get; init; }

    /// <summary>
    /// The line whose industry priors to use: CA, MC, MO, OO, PC, PO, PP, SL, WC, or ALL for the pooled ones. Without
    /// them, intervals are too narrow.
    /// </summary>
    public string? LineOfBusiness { get; init; }

    /// <summary>The version of the industry priors. Needs line_of_business. Default: latest.</summary>
    public string? InformedPriorsVersion { get; init; }

    /// <summary>Single prior keys, such as bondy_exp__scale, laid over the line's priors or the defaults.</summary>
    public IReadOnlyDictionary<string, PriorValue>? Priors { get; init; }

    /// <summary>Ignore the data and draw from the priors. Default: false.</summary>
    public bool? PriorOnly { get; init; }

    /// <summary>Makes the fit and its predictions repeatable. When absent, one is drawn and reported.</summary>
    public long? Seed { get; init; }

    /// <summary>
    /// Each predicted value is at least this multiple of the one before; 1 rules out falls. Default: 0.
    /// </summary>
    public double? MinRelPred { get; init; }

    /// <summary>The lag, in months, at which the curve's development year is 1. Default: 0.</summary>
    public double? DevLagIntercept { get; init; }

    /// <summary>ClassicalPowerTransformTail: 1 for exponential decay, 0 for an inverse power. Default: 1.</summary>
    [JsonPropertyName("lambda_")]
    public double? Lambda { get; init; }

    /// <summary>[from, to] in months of lag: only steps inside are fitted.</summary>
    public IReadOnlyList<double>? FitWindow { get; init; }

    /// <summary>Cells whose incoming step is not fitted.</summary>
    public IReadOnlyList<ExcludedCell>? Exclude { get; init; }

    /// <summary>Fit only the slices with this metadata, such as {"line": "Auto"}. Default: pool them all.</summary>
    public IReadOnlyDictionary<string, string>? Slice { get; init; }

    /// <summary>Sampler settings, convergence thresholds, and how far a refit may raise them.</summary>
    public AutofitOverride? AutofitOverride { get; init; }

    /// <summary>ChainLadder: drop each lag's own departure from the variance's line. Default: false.</summary>
    public bool? UseLinearNoise { get; init; }

    /// <summary>ChainLadder: correlate the log factors' priors as in the line of business. Default: false.</summary>
    public bool? UseMultivariate { get; init; }

    /// <summary>GMCL: correlate the two losses' log factors, as well as their log sigmas. Default: false.</summary>
    public bool? IsGeneral { get; init; }

    /// <summary>GMCL: add an intercept for each loss to the mean of every step. Default: false.</summary>
    public bool? IncludeIntercepts { get; init; }

    /// <summary>Accepted only as false. Default: false.</summary>
    public bool? SigmaVolume { get; init; }

    /// <summary>TraditionalChainLadder: false takes the simple average of the link ratios. Default: true.</summary>
    public bool? UseVolumeWeighting { get; init; }

    /// <summary>SSM: false makes the level a random walk. Default: true.</summary>
    public bool? IncludeMeanReversion { get; init; }

    /// <summary>SSM: whether a change in the level carries on into later origins. Default: true.</summary>
    public bool? IncludeMomentum { get; init; }

    /// <summary>SSM: weight origins by used-up premium rather than premium. Default: true.</summary>
    public bool? UseCapeCod { get; init; }

    /// <summary>SSM: where an ultimate holds draws, make its true value a parameter. Default: false.</summary>
    public bool? UseMeasurementError { get; init; }

    /// <summary>SSM: the length of an origin in years, to which the priors are restated. Default: 1.</summary>
    public double? PeriodYears { get; init; }

    /// <summary>ManualATA: the age-to-age factors.</summary>
    public IReadOnlyList<double>? AtaFactors { get; init; }

    /// <summary>ManualATA: the months that each factor spans. Default: 12.</summary>
    public double? DevelopmentResolution { get; init; }

    /// <summary>ManualATA: the lag at which the first factor starts. Default: 0.</summary>
    public double? DevelopmentOffset { get; init; }
}

/// <summary>Which losses are modelled.</summary>
public enum LossDefinition
{
    Paid,
    Reported,
    Incurred,
}

/// <summary>The distribution of a cell given the one before.</summary>
public enum LossFamily
{
    Gamma,
    Lognormal,
    Normal,
    InverseGaussian,
}

/// <summary>A cell whose incoming step is not fitted.</summary>
public sealed record ExcludedCell
{
    public required DateOnly PeriodStart { get; init; }

    public required DateOnly EvaluationDate { get; init; }
}
