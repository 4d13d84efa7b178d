using System.Collections.Concurrent;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Judgements;
using Bondy.Reserving.Reviews.RollingForward;
using Bondy.Reserving.Reviews.Selecting;

namespace Bondy.Reserving.Reviews;

/// <summary>One review's roll-forward: what carries over, and the further reviews that explain each movement.</summary>
internal sealed class RollForwardRunner
{
    private readonly PreviousReview _previous;
    private readonly SegmentRunner _runner;
    private readonly Assumptions _resolved;
    private readonly List<SegmentSource>? _earlier;
    private readonly ConcurrentDictionary<string, SegmentMovement> _movements = [];

    public RollForwardRunner(
        PreviousReview previous,
        SegmentMatches matches,
        IReadOnlyList<SegmentSource> sources,
        SegmentRunner runner
    )
    {
        _previous = previous;
        _runner = runner;
        Matches = matches;
        Carried = new CarriedAssumptions(previous.Review, matches, sources);
        _resolved = AssumptionDefaults.Resolved(Carried.Assumptions, sources);
        _earlier = previous.Triangle is { } triangle
            ? SegmentSource.Of(triangle, previous.Review.Assumptions.For)
            : null;
    }

    public SegmentMatches Matches { get; }

    public CarriedAssumptions Carried { get; }

    /// <summary>Adds its movement to a segment's review, if the previous review had it.</summary>
    public async Task<SegmentResult> RollAsync(
        SegmentSource source,
        SegmentResult current,
        CancellationToken cancellation
    )
    {
        if (
            source.Segment is not { } segment
            || current.Total is null
            || Matches.PreviousOf(source.Name) is not { } previous
        )
        {
            return current;
        }

        var includesIbnr = previous.Assumptions.ModelConfig?.IncurredIncludesIbnr;
        var before = _earlier?.Find(other => other.Name == previous.Review.Name)
            ?? SegmentSource.Read(previous.Review.Name, ReviewedLosses.Of(previous.Review, segment), includesIbnr);
        var earlier = before.Segment ?? throw before.Fault ?? throw new InvalidOperationException();
        var restatement = new Restatement(segment, previous);
        var restated = restatement.Notice();
        List<Notice?> notices = [.. current.Review.Notices, restated, DroppedOrigins(previous, segment)];

        var kept = Carried.KeptOf(source.Name).Over(_resolved);
        var analysis = new MovementAnalysis(previous, current.Review)
        {
            Opening = await ReviewAsync(before, kept),
            Restated = restated is null
                ? null
                : await ReviewAsync(SegmentSource.Read(before.Name, restatement.Of(earlier), includesIbnr), kept),
            Carried = await ReviewAsync(source, _resolved.For(source.Name)),
        };
        var expected = ExpectedChanges.Target(segment, earlier) is { } target
            ? await OrNoticeAsync(
                () => _runner.ExpectAsync(earlier, previous, target, cancellation),
                "The previous fit cannot predict the new cells, so there is no actual against expected."
            )
            : null;
        var movement = analysis.Explain(
            expected?.Of(segment.Paid, earlier.Paid) ?? [],
            expected?.Of(segment.Reported, earlier.Reported) ?? []
        );
        _movements[source.Name] = movement;
        var all = notices.OfType<Notice>().DistinctBy(notice => notice.Message).SeriousFirst();
        return current with { Review = current.Review with { RollForward = movement.RollForward, Notices = all } };

        async Task<SegmentReview?> ReviewAsync(SegmentSource data, SegmentAssumptions assumptions)
        {
            var result = await OrNoticeAsync(
                () => _runner.RunAsync(data, assumptions, null, cancellation),
                "The previous assumptions do not run on all of the data, so experience may hold changes to them too."
            );
            return result?.Total is null ? null : result.Review;
        }

        async Task<T?> OrNoticeAsync<T>(Func<Task<T>> work, string otherwise)
            where T : class
        {
            try
            {
                return await work();
            }
            catch (InputException fault)
            {
                notices.Add(new Notice("roll_forward_incomplete", $"{otherwise} {fault.Message}"));
                return null;
            }
        }
    }

    /// <summary>Call once every segment has been rolled. Null when the book has no one total.</summary>
    public BookRollForward? OfBook(IReadOnlyList<SegmentReview> segments, ReviewTotals totals) =>
        totals.Total.Ultimate is null
            ? null
            : new BookMovement(_previous.Review, RatesOf(totals)).Of(segments, _movements);

    public ExchangeRateChanges RatesOf(ReviewTotals totals) =>
        new(_previous.Review, totals.Rates, totals.Total.Currency);

    private static Notice? DroppedOrigins(PreviousSegment previous, Segment segment)
    {
        var gone = previous
            .Review.Origins.ExceptBy(segment.Origins.Select(origin => origin.Name), origin => origin.Origin)
            .ToList();
        var reserve = gone.Sum(origin => (origin.Unpaid ?? origin.Ibnr)?.Mean ?? 0);
        return gone.Count == 0
            ? null
            : new Notice(
                SeriousNotices.OriginsDropped,
                $"The data lacks {string.Join(", ", gone.Select(origin => origin.Origin))}, for which the previous review "
                    + $"held {reserve:#,0.##}. That is released under prior periods. Add their losses to keep a reserve."
            );
    }
}
