using System.ComponentModel;

namespace Bondy.Reserving.Industry;

internal sealed record PriorQuery
{
    [Description("Only this line: ALL, CA, MC, MO, OO, PC, PO, PP, SL or WC.")]
    public string? LineOfBusiness { get; init; }

    public LossDefinition? LossDefinition { get; init; }

    [Description("Default: latest.")]
    public string? InformedPriorsVersion { get; init; }

    public PriorListing Find()
    {
        var version = IndustryPriors.VersionNamed(InformedPriorsVersion);
        var line = LineOfBusiness is null ? null : IndustryPriors.LineNamed(LineOfBusiness);
        var sets = IndustryPriors
            .All.Where(set => set.Version == version && set.LossDefinition == (LossDefinition ?? set.LossDefinition))
            .Select(set =>
                set with
                {
                    Lines = set.Lines.Where(known => known.Key == (line ?? known.Key)).ToDictionary(),
                }
            )
            .ToList();
        return new PriorListing(IndustryPriors.Latest, IndustryPriors.LineNames, sets.Count, sets);
    }
}

internal sealed record PriorListing(
    string Latest,
    IReadOnlyDictionary<string, string> LineNames,
    int Count,
    IReadOnlyList<IndustryPriors> Results
);
