using Bondy.Reserving.Compute;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Fits;
using Bondy.Reserving.Reviews.Judgements;
using Bondy.Reserving.Reviews.RollingForward;
using Bondy.Reserving.Reviews.Selecting;

namespace Bondy.Reserving.Reviews;

internal sealed record ReviewJob(Triangle Triangle, Assumptions? Assumptions)
{
    /// <summary>How the triangle was read, when it came from a file.</summary>
    public Import? Import { get; init; }

    public PreviousReview? Previous { get; init; }

    /// <summary>What the assumptions leave out is cleared, and not carried over from the previous review.</summary>
    public bool HasAllAssumptions { get; init; }

    public IProgress<ReviewProgress>? Progress { get; init; }
}

/// <param name="Segment">The one just done.</param>
internal sealed record ReviewProgress(int Done, int Segments, string Segment);

/// <summary>Reviews books. One serves a whole process, since it remembers recent fits.</summary>
internal sealed class Reviewer : IDisposable
{
    // A second segment fills the cores while the first waits for its slowest fit.
    private const int SegmentsAtOnce = 2;

    // Ultimate, Bondy's own, discounted and one-year, before and after they are sorted for the total.
    private const int DrawsKeptEach = 12;

    private readonly ReviewCache _cache = new();
    private readonly BondyFits _fits;
    private readonly Limits _limits;

    public Reviewer(WorkRunner runner)
    {
        _fits = new BondyFits(runner, _cache);
        _limits = runner.Limits;
    }

    /// <exception cref="InputException">An assumption is wrong, or no segment can be reviewed.</exception>
    public async Task<Review> RunAsync(ReviewJob job, CancellationToken cancellation)
    {
        _limits.Check(job.Triangle);
        var sources = Sources(job, matches: null);
        var matches = job.Previous is null ? null : new SegmentMatches(job.Previous.Review, sources);
        sources = matches is { AnyRenamed: true } ? Sources(job, matches) : sources;
        var runner = new SegmentRunner(_fits, _cache, AgeLabels.Of(job.Import?.Reading));
        var roll =
            job.Previous is { } previous && matches is not null
                ? new RollForwardRunner(previous, matches, sources, runner)
                : null;
        var given = job.Assumptions ?? new Assumptions();
        given = roll?.Carried.Under(given, job.HasAllAssumptions) ?? given;
        AssumptionRules.Check(given, sources, hasPrevious: roll is not null);
        var assumptions = AssumptionDefaults.Resolved(given, sources);
        _limits.CheckSlices(
            sources.Sum(source =>
                DrawsKeptEach * (assumptions.For(source.Name).ModelConfig?.AutofitOverride ?? new()).LargestDrawCount
            )
        );

        var results = new SegmentResult[sources.Count];
        var done = 0;
        var options = new ParallelOptions { MaxDegreeOfParallelism = SegmentsAtOnce, CancellationToken = cancellation };
        await Parallel.ForAsync(0, sources.Count, options, async (at, stop) =>
        {
            var source = sources[at];
            var result = await runner.RunAsync(
                source,
                assumptions.For(source.Name),
                matches?.PreviousOf(source.Name),
                stop
            );
            results[at] = roll is null ? result : await roll.RollAsync(source, result, stop);
            job.Progress?.Report(new ReviewProgress(Interlocked.Increment(ref done), sources.Count, sources[at].Name));
        });

        return Assemble(job, results, assumptions, roll);
    }

    public void Dispose() => _cache.Dispose();

    /// <summary>How a segment's losses are read depends on its model's options, which may be carried ones.</summary>
    private static List<SegmentSource> Sources(ReviewJob job, SegmentMatches? matches) =>
        SegmentSource.Of(job.Triangle, name =>
            job.Assumptions?.Segments?.GetValueOrDefault(name) is { ModelConfig: not null } own
                ? own
                : job.Previous?.Review.Assumptions.For(matches?.Of(name)?.Name ?? name)
        );

    private static Review Assemble(
        ReviewJob job,
        SegmentResult[] results,
        Assumptions assumptions,
        RollForwardRunner? roll
    )
    {
        var segments = results.Select(result => result.Review).ToList();
        if (segments.Max(segment => segment.ValuationDate) is not { } valuation)
        {
            var place =
                segments.Count > 1 ? $"No segment can be reviewed. In {InputException.Quote(segments[0].Name)}: " : "";
            throw new InputException("nothing_to_review", place + segments[0].Error);
        }

        var totals = new ReviewTotals(results, assumptions);
        IEnumerable<Notice> notices =
        [
            .. segments.SelectMany(Warnings),
            .. totals.Notices,
            .. roll?.RatesOf(totals).Slips() ?? [],
            .. roll?.Matches.Notices() ?? [],
            .. roll?.Carried.Notices(assumptions) ?? [],
            .. job.Import?.Notices ?? [],
        ];
        return new Review
        {
            Previous = job.Previous?.Review.Name,
            ValuationDate = valuation,
            Notices = notices.SeriousFirst(),
            Total = totals.Total,
            CurrencyTotals = totals.ByCurrency,
            Segments = segments,
            RollForward = roll?.OfBook(segments, totals),
            Assumptions = assumptions,
            Reading = job.Import?.Reading,
        };

        IEnumerable<Notice> Warnings(SegmentReview segment)
        {
            var name = InputException.Quote(segment.Name);
            if (segment.Error is { } error)
            {
                return
                [
                    new Notice(
                        SeriousNotices.SegmentFailed,
                        $"{name} cannot be reviewed, and the total lacks it. {error}"
                    ),
                ];
            }

            var own = segment.Notices.Where(SeriousNotices.IsSerious);
            return segments.Count == 1
                ? own
                : own.Select(notice => new Notice(notice.Code, $"In {name}: {notice.Message}"));
        }
    }
}
