using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Bondy.Models.Options;

namespace Bondy.Models;

/// <summary>The options of a prediction.</summary>
public sealed record PredictConfig
{
    internal const double LongestLag = 2400;

    [Description("The horizon, in months from each period's end. Default: the triangle's largest lag.")]
    [Range(0.0, LongestLag)]
    public double? MaxDevLag { get; init; }

    [Description("Stop at this evaluation date, if it comes before the horizon.")]
    public DateOnly? MaxEval { get; init; }

    [Description("The step between the cells reported, such as [3, \"month\"]. Default: the triangle's commonest.")]
    public Resolution? EvalResolution { get; init; }

    [Description("False takes the mean at each step, leaving only parameter risk.")]
    [DefaultValue(true)]
    public bool? IncludeProcessRisk { get; init; }

    [Description("Another name for include_process_risk.")]
    public bool? IncludeProcessNoise { get; init; }

    [Description("The name of a stored triangle whose cells are wanted, instead of a horizon.")]
    public string? TargetTriangle { get; init; }

    [Description("Predict only the slices with this metadata. Default: those that the fit selected.")]
    public IReadOnlyDictionary<string, string>? Slice { get; init; }

    internal bool HasProcessRisk => IncludeProcessRisk ?? IncludeProcessNoise ?? true;

    /// <exception cref="InputException">An option is out of range, whatever the fit.</exception>
    public void Validate()
    {
        OptionRules.Check(this);
        if (IncludeProcessRisk is { } risk && IncludeProcessNoise is { } noise && risk != noise)
        {
            throw InputException.Option(
                "include_process_noise",
                "contradicts include_process_risk, which is the same option. Give one of them."
            );
        }
    }
}
