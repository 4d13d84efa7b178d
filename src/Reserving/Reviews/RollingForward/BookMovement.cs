using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.RollingForward;

/// <summary>Adds up the segments' movements, with those that have joined the book or left it.</summary>
internal sealed class BookMovement(Review previous, ExchangeRateChanges rates)
{
    /// <param name="movements">By the names of today's segments.</param>
    public BookRollForward Of(
        IReadOnlyList<SegmentReview> segments,
        IReadOnlyDictionary<string, SegmentMovement> movements
    )
    {
        var parts = segments.Where(segment => segment.Total is not null).Select(PartOf).ToList();
        var followed = movements.Values.Select(movement => movement.RollForward.PreviousName).ToHashSet();
        parts.AddRange(
            previous.Segments.Where(old => old.Total is not null && !followed.Contains(old.Name)).Select(Gone)
        );

        var total = Movements.Sum(parts.ConvertAll(part => part.Movement)) with
        {
            Paid = Compared(movement => movement.Paid),
            Reported = Compared(movement => movement.Reported),
            ExchangeRateEffect = Revalued(own => own.Total.PreviousUltimate),
        };
        var reserves = Movements.Reserves(
            parts.SumOfAll(part => part.Opening),
            parts.SumOfAll(part => part.Paid),
            total.NewOrigins,
            parts.SumOfAll(part => part.Closing)
        );
        var revalued = Revalued(own => own.Reserves?.Opening);
        return new BookRollForward(
            previous.ValuationDate,
            total,
            reserves is null ? null : reserves with { ExchangeRateEffect = revalued }
        );

        double? Revalued(Func<RollForward, double?> amount)
        {
            var moved = segments.Where(segment => Rate(segment) != RateBefore(segment)).ToList();
            return moved.Count == 0
                ? null
                : moved.Sum(segment =>
                    segment.RollForward is { } own ? (Rate(segment) - RateBefore(segment)) * amount(own) : 0
                );
        }

        Part PartOf(SegmentReview segment) =>
            movements.GetValueOrDefault(segment.Name) is { } own ? Followed(segment, own.RollForward) : Joined(segment);

        ActualAgainstExpected? Compared(Func<SegmentMovement, LossChange?> loss)
        {
            var changes = segments.Select(segment =>
                movements.GetValueOrDefault(segment.Name) is { } own ? loss(own)?.Times(Rate(segment)) : null
            );
            return LossChange.Sum([.. changes.OfType<LossChange>()])?.Compared();
        }
    }

    private Part Followed(SegmentReview segment, RollForward own) =>
        new(
            Movements.Converted(own.Total, RateBefore(segment), Rate(segment)),
            RateBefore(segment) * own.Reserves?.Opening,
            Rate(segment) * own.Reserves?.Paid,
            Rate(segment) * own.Reserves?.Closing
        );

    private Part Joined(SegmentReview segment) =>
        new(
            Movements.New(Rate(segment) * segment.Total?.Ultimate?.Mean ?? 0),
            Opening: 0,
            Rate(segment) * segment.Total?.Paid,
            Rate(segment) * segment.Total?.Unpaid?.Mean
        );

    private Part Gone(SegmentReview old) =>
        new(
            Movements.Gone(RateBefore(old) * old.Total?.Ultimate?.Mean ?? 0),
            RateBefore(old) * old.Total?.Unpaid?.Mean,
            Paid: 0,
            Closing: 0
        );

    private double Rate(SegmentReview segment) => rates.Now(segment.Currency);

    private double RateBefore(SegmentReview segment) => rates.Before(segment.Currency);

    private sealed record Part(Movement Movement, double? Opening, double? Paid, double? Closing);
}
