namespace Bondy.Client;

/// <summary>Which industry priors to list.</summary>
public sealed record PriorQuery
{
    /// <summary>Only this line: ALL, CA, MC, MO, OO, PC, PO, PP, SL or WC.</summary>
    public string? LineOfBusiness { get; init; }

    public LossDefinition? LossDefinition { get; init; }

    /// <summary>Default: latest.</summary>
    public string? InformedPriorsVersion { get; init; }
}
