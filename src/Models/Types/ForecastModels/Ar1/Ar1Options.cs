namespace Bondy.Models;

/// <summary>The options of the model type AR1.</summary>
public sealed record Ar1Options : ForecastOptions;
