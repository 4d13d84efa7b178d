using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Views;

/// <summary>What a segment's review says of its paid losses, or of its reported ones.</summary>
/// <param name="Name">paid or reported, as in the assumptions.</param>
internal sealed record Losses(string Name, LinkRatioTable Ratios, LossDiagnostics? Diagnostics)
{
    public static IEnumerable<Losses> Of(SegmentReview segment)
    {
        if (segment.LinkRatios?.Paid is { } paid)
        {
            yield return new("paid", paid, segment.Diagnostics?.Paid);
        }

        if (segment.LinkRatios?.Reported is { } reported)
        {
            yield return new("reported", reported, segment.Diagnostics?.Reported);
        }
    }
}
