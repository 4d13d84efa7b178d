using Bondy.Reserving.Compute;
using Bondy.Reserving.Options;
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

    public IProgress<ReviewProgress>? Progress { get; init; }
}

/// <param name="Segment">The one just done.</param>
internal sealed record ReviewProgress(int Done, int Segments, string Segment);

/// <summary>Reviews books. One serves a whole process, since it remembers recent fits.</summary>
internal sealed class Reviewer : IDisposable
{
    // A second segment fills the cores while the first waits for its slowest fit.
    private const int SegmentsAtOnce = 2;

    // Ultimate, discounted and one-year, before and after they are sorted for the total.
    private const int DrawsKeptEach = 9;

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
        var sources = SegmentSource.Of(job.Triangle, name =>
            job.Assumptions?.Segments?.GetValueOrDefault(name) is { ModelConfig: not null } own
                ? own
                : job.Previous?.Review.Assumptions.For(name)
        );
        var carried = job.Previous is null ? null : new CarriedAssumptions(job.Previous.Review, sources);
        var given = carried?.Under(job.Assumptions) ?? job.Assumptions ?? new Assumptions();
        AssumptionRules.Check(given, sources);
        var assumptions = AssumptionDefaults.Resolved(given, sources);
        _limits.CheckSlices(
            sources.Sum(source =>
                DrawsKeptEach * (assumptions.For(source.Name).ModelConfig?.AutofitOverride ?? new()).LargestDrawCount
            )
        );

        var labels = AgeLabels.Of(job.Import?.Reading);
        var past =
            job.Previous is { } previous && carried is not null
                ? new Past(
                    previous.Review,
                    SegmentSource.Of(previous.Triangle, previous.Review.Assumptions.For),
                    AssumptionDefaults.Resolved(carried.Assumptions, sources)
                )
                : null;
        var results = new SegmentResult[sources.Count];
        var done = 0;
        var options = new ParallelOptions { MaxDegreeOfParallelism = SegmentsAtOnce, CancellationToken = cancellation };
        await Parallel.ForAsync(0, sources.Count, options, async (at, stop) =>
        {
            var result = await ReviewAsync(sources[at], assumptions, labels, stop);
            results[at] = past is null ? result : await RollAsync(sources[at], result, past, labels, stop);
            job.Progress?.Report(new ReviewProgress(Interlocked.Increment(ref done), sources.Count, sources[at].Name));
        });

        return Assemble(job, results, assumptions, carried);
    }

    public void Dispose() => _cache.Dispose();

    private static Review Assemble(
        ReviewJob job,
        SegmentResult[] results,
        Assumptions assumptions,
        CarriedAssumptions? carried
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
            .. carried?.Notices(assumptions) ?? [],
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

    private async Task<SegmentResult> ReviewAsync(
        SegmentSource source,
        Assumptions book,
        AgeLabels labels,
        CancellationToken cancellation
    )
    {
        var assumptions = book.For(source.Name);
        try
        {
            var segment = source.Segment ?? throw source.Fault ?? throw new InvalidOperationException();
            var key = $"segment {segment.Digest} {labels} {Json.Write(source.Name)} {Json.Write(assumptions)}";
            return await _cache.GetAsync(key, MakeAsync, result => result.Bytes);

            async Task<SegmentResult> MakeAsync()
            {
                var simulations = await _fits.RunAsync(segment, assumptions, cancellation);
                return new SegmentReviewer(segment, assumptions, simulations).Run(source.Currency, labels);
            }
        }
        catch (InputException fault) when (fault == source.Fault || BondyFits.IsOfData(fault))
        {
            return SegmentResult.Failed(source, fault);
        }
    }

    private async Task<SegmentResult> RollAsync(
        SegmentSource source,
        SegmentResult current,
        Past past,
        AgeLabels labels,
        CancellationToken cancellation
    )
    {
        var previous = past.Review.Segments.FirstOrDefault(segment =>
            segment.Name == source.Name && segment.Error is null
        );
        var earlier = past.Sources.Find(other => other.Name == source.Name)?.Segment;
        if (source.Segment is not { } segment || current.Total is null || previous is null || earlier is null)
        {
            return current;
        }

        var notices = current.Review.Notices.ToList();
        var carried = await OrNoticeAsync(
            () => ReviewAsync(source, past.Carried, labels, cancellation),
            "The previous assumptions do not run on the new data, so the whole change counts as experience."
        );
        var expected = MovementAnalysis.Target(segment, earlier) is { } target
            ? await OrNoticeAsync(
                () => _fits.PredictAsync(earlier, past.Review.Assumptions.For(source.Name), target, cancellation),
                "The previous fit cannot predict the new cells, so there is no actual against expected."
            )
            : null;
        var between = carried?.Total is null ? current.Review : carried.Review;
        var rolled = new MovementAnalysis(segment, earlier, expected).Explain(previous, between, current.Review);
        return current with { Review = current.Review with { RollForward = rolled, Notices = notices } };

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

    /// <param name="Carried">The previous assumptions, resolved for the new data.</param>
    private sealed record Past(Review Review, List<SegmentSource> Sources, Assumptions Carried);
}
