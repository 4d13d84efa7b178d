using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace Bondy.Models;

/// <summary>The options of the model type ClassicalPowerTransformTail.</summary>
public sealed record PowerTransformOptions : SampledOptions
{
    [Description(
        "ClassicalPowerTransformTail: 1 for exponential decay, 0.5 for a square root, 0 for an inverse power."
    )]
    [Range(0.0, 1.0)]
    [JsonPropertyName("lambda_")]
    public double Lambda { get; init; } = 1;
}
