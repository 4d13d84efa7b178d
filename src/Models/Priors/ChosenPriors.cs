namespace Bondy.Models.Priors;

/// <summary>The industry priors that a fit's options name.</summary>
internal sealed record ChosenPriors(string Code, string Version, LinePriors Line);
