using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Tests;

/// <summary>Quick reviews of one segment, and roll-forwards of them.</summary>
internal static class Closes
{
    private static readonly AutofitOverride Few = new()
    {
        Chains = 1,
        SamplesPerChain = 400,
        MaxSamplesPerChain = 400,
        MaxAdaptDelta = 0.8,
    };

    /// <param name="judgements">Every segment's assumptions, as JSON.</param>
    public static async Task<PreviousReview> OpenAsync(Triangle book, string judgements = "{}")
    {
        var own = Make.Options<SegmentAssumptions>(judgements) with { ModelConfig = new() { AutofitOverride = Few } };
        var segments = SegmentSource.Of(book, _ => null).ToDictionary(source => source.Name, _ => own);
        return new PreviousReview(book, await Reviews.OfAsync(book, new Assumptions { Seed = 1, Segments = segments }));
    }

    /// <param name="assumptions">The book's, as JSON.</param>
    public static async Task<PreviousReview> RollAsync(
        this PreviousReview previous,
        Triangle book,
        string assumptions = "{}"
    ) => new(book, await Reviews.OfAsync(book, Make.Options<Assumptions>(assumptions), previous));

    public static SegmentReview Segment(this PreviousReview close) => close.Review.Segments[0];

    public static double Unpaid(this PreviousReview close) => (close.Review.Total.Unpaid?.Mean).Known();

    public static double Ultimate(this PreviousReview close, Index origin) =>
        (close.Segment().Origins[origin].Ultimate?.Mean).Known();

    public static Movement Movement(this PreviousReview close) =>
        close.Review.RollForward?.Total ?? throw new InvalidOperationException("The book has no movement.");

    public static List<string> Warnings(this PreviousReview close) =>
        [.. close.Review.Notices.Where(notice => notice.Serious).Select(notice => notice.Code)];
}
