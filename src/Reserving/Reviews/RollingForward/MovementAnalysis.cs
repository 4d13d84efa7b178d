using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.RollingForward;

/// <summary>A segment's movement, with the draws that the book's ranks need.</summary>
internal sealed record SegmentMovement(RollForward RollForward, LossChange? Paid, LossChange? Reported);

/// <summary>Explains how a segment's ultimate has moved, by reviews that each change one thing from the last.</summary>
internal sealed class MovementAnalysis(PreviousSegment previous, SegmentReview current)
{
    /// <summary>The previous data, under the assumptions that carry over. By default, the previous review.</summary>
    public SegmentReview? Opening { get; init; }

    /// <summary>The same with its old cells as they are now. Null if none has changed.</summary>
    public SegmentReview? Restated { get; init; }

    /// <summary>The new data under those assumptions. By default, the current review.</summary>
    public SegmentReview? Carried { get; init; }

    public SegmentMovement Explain(Dictionary<string, LossChange> paid, Dictionary<string, LossChange> reported)
    {
        var before = previous.Review;
        var names = current.Origins.Concat(before.Origins).Select(origin => origin.Origin).Distinct();
        var origins = names
            .Select(name =>
                Moved(name) with
                {
                    Paid = paid.GetValueOrDefault(name)?.Compared(),
                    Reported = reported.GetValueOrDefault(name)?.Compared(),
                }
            )
            .ToList();
        var allPaid = LossChange.Sum([.. paid.Values]);
        var allReported = LossChange.Sum([.. reported.Values]);
        var total = Movements.Sum(origins) with { Paid = allPaid?.Compared(), Reported = allReported?.Compared() };
        var payments = current.Origins.Sum(origin => origin.Paid - (previous.Origin(origin.Origin)?.Paid ?? 0));
        var rolled = new RollForward(before.ValuationDate ?? default, total, origins)
        {
            PreviousName = before.Name,
            Reserves = Movements.Reserves(
                before.Total?.Unpaid?.Mean,
                payments,
                total.NewOrigins,
                current.Total?.Unpaid?.Mean
            ),
        };
        return new SegmentMovement(rolled, allPaid, allReported);
    }

    private static double Ultimate(SegmentReview review, string name) =>
        review.Origins.FirstOrDefault(origin => origin.Origin == name)?.Ultimate?.Mean ?? 0;

    private Movement Moved(string name)
    {
        var before = Ultimate(previous.Review, name);
        if (current.Origins.FirstOrDefault(origin => origin.Origin == name) is not { } now)
        {
            return Movements.Gone(before) with { Origin = name };
        }

        var old = previous.ShareEarnedBefore(name, now.EarnedShare);
        var opening = Ultimate(Opening ?? previous.Review, name);
        var carried = Ultimate(Carried ?? current, name);
        var after = Ultimate(current, name);
        var experience = (old * carried) - opening;
        return new Movement
        {
            Origin = name,
            PreviousUltimate = before,
            Experience = experience,
            Restated = Restated is null ? 0 : Ultimate(Restated, name) - opening,
            NewOrigins = now.Held ? after - before : (1 - old) * after,
            ChangedAssumptions = now.Held ? -experience : opening - before + (old * (after - carried)),
            Ultimate = after,
        };
    }
}
