namespace Bondy.Models;

/// <summary>The options of the model type MeyersCRC.</summary>
public sealed record MeyersCrcOptions : SampledOptions;
