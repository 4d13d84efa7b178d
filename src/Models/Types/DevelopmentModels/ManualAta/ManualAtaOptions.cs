using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Bondy.Models;

/// <summary>The options of the model type ManualATA.</summary>
public sealed record ManualAtaOptions : ModelOptions
{
    [Description("ManualATA: the age-to-age factors.")]
    public IReadOnlyList<double>? AtaFactors { get; init; }

    [Description("ManualATA: the months that each factor spans.")]
    [Range(1.0, 120.0)]
    public double DevelopmentResolution { get; init; } = 12;

    [Description("ManualATA: the lag at which the first factor starts.")]
    [Range(0.0, 1200.0)]
    public double DevelopmentOffset { get; init; }
}
