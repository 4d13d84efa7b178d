using System.ComponentModel;

namespace Bondy.Reserving.Reviews.Contracts;

internal sealed record LinkRatioTables(LinkRatioTable? Paid, LinkRatioTable? Reported);

/// <summary>Ages are months from the origin's start.</summary>
internal sealed record LinkRatioTable
{
    [Description("The triangle's field, such as paid_loss.")]
    public required string Field { get; init; }

    [Description("The cumulative losses, in the order of the segment's origins.")]
    public required IReadOnlyList<OriginLosses> Losses { get; init; }

    public required IReadOnlyList<LinkColumn> Links { get; init; }

    [Description("What the classical methods use after the last link: the typed tail, or 1.")]
    public required double SelectedTail { get; init; }

    public double? BondyTail { get; init; }

    [Description("Bondy's factors for the first links past the data.")]
    public required IReadOnlyList<TailLink> TailLinks { get; init; }
}

internal sealed record OriginLosses(string Origin, IReadOnlyList<LossAtAge> Cells);

internal sealed record LossAtAge(double Age, double Loss);

internal sealed record TailLink(double Age, double ToAge, Spread? Bondy);

internal sealed record LinkColumn
{
    public required double Age { get; init; }

    public required double ToAge { get; init; }

    [Description("The two ages as the file had them, such as 12-24.")]
    public required string Label { get; init; }

    public required IReadOnlyList<ObservedRatio> Ratios { get; init; }

    [Description(
        "Of the ratios not excluded: volume, simple, volume_latest_3, volume_latest_5 and simple_without_high_and_low."
    )]
    public required IReadOnlyDictionary<string, double?> Averages { get; init; }

    [Description("Bondy's fitted factor, for an origin in the middle of the triangle; or the one that is held.")]
    public Spread? Bondy { get; init; }

    [Description("What the classical methods use: the typed factor, or the chosen average, or 1 with no ratios.")]
    public required double Selected { get; init; }

    [Description("True when a judgement set it, so that it replaces Bondy's factor too.")]
    public required bool Judged { get; init; }
}

internal sealed record ObservedRatio
{
    public required string Origin { get; init; }

    public required double From { get; init; }

    public required double To { get; init; }

    [Description("Null from a loss of zero or less. Such a step counts in a volume-weighted average only.")]
    public double? Ratio { get; init; }

    public required bool Excluded { get; init; }

    [Description("Whether the chosen average takes it in.")]
    public required bool Used { get; init; }

    [Description("Outside the 99% range that the link's other ratios predict for it.")]
    public required bool Outlier { get; init; }
}
