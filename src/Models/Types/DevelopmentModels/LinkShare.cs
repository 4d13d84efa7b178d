namespace Bondy.Models.Types.DevelopmentModels;

/// <summary>The share of a link that a step covers.</summary>
internal readonly record struct LinkShare(int Link, double Share);
