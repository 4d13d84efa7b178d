namespace Bondy.Client;

/// <summary>The options of a prediction. Null leaves the service's default.</summary>
public sealed record PredictConfig
{
    /// <summary>The horizon, in months from each period's end. Default: the triangle's largest lag.</summary>
    public double? MaxDevLag { get; init; }

    /// <summary>Stop at this evaluation date, if it comes before the horizon.</summary>
    public DateOnly? MaxEval { get; init; }

    /// <summary>The step, such as [3, "month"]. Default: the commonest in the triangle.</summary>
    public Resolution? EvalResolution { get; init; }

    /// <summary>False takes the mean at each step, leaving only parameter risk. Default: true.</summary>
    public bool? IncludeProcessRisk { get; init; }

    /// <summary>Another name for include_process_risk.</summary>
    public bool? IncludeProcessNoise { get; init; }

    /// <summary>The name of a stored triangle whose cells are wanted, instead of a horizon.</summary>
    public string? TargetTriangle { get; init; }

    /// <summary>Predict only the slices with this metadata. Default: those that the fit selected.</summary>
    public IReadOnlyDictionary<string, string>? Slice { get; init; }
}
