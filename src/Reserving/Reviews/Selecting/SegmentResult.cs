using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Risk;

namespace Bondy.Reserving.Reviews.Selecting;

/// <summary>A segment's review, with the draws of its total. They are null if it could not be reviewed.</summary>
internal sealed record SegmentResult(SegmentReview Review, Outcomes? Total)
{
    private const long BytesForEachCell = 400;

    public long Bytes =>
        (4L * sizeof(double) * (Total?.Ultimate.Length ?? 0))
        + (BytesForEachCell * Review.Origins.Count * Review.Origins.Count);

    public static SegmentResult Failed(SegmentSource source, InputException fault) =>
        new(
            new SegmentReview
            {
                Name = source.Name,
                Error = fault.Message,
                Currency = source.Currency,
            },
            null
        );
}
