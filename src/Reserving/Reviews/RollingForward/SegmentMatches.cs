using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Judgements;
using static Bondy.Triangles.InputException;

namespace Bondy.Reserving.Reviews.RollingForward;

/// <summary>Pairs today's segments with the previous review's: by name, and then by their history.</summary>
internal sealed class SegmentMatches
{
    // Two segments are one when this share of the losses that both have is the same.
    private const double LeastAgreement = 0.5;
    private const double SameLoss = 1e-3;

    private readonly Dictionary<string, SegmentReview> _previous = [];
    private readonly Review _review;
    private readonly IReadOnlyList<SegmentSource> _sources;

    /// <exception cref="InputException">The data cannot follow that review.</exception>
    public SegmentMatches(Review previous, IReadOnlyList<SegmentSource> sources)
    {
        _review = previous;
        _sources = sources;
        RequireLater([.. sources.Select(source => source.Segment).OfType<Segment>()]);
        foreach (var source in sources)
        {
            if (previous.Segments.FirstOrDefault(before => before.Name == source.Name) is { } namesake)
            {
                _previous[source.Name] = namesake;
            }
        }

        var candidates = sources
            .Where(source => Of(source.Name) is null)
            .SelectMany(
                _ => Unmatched,
                (source, before) => new Candidate(source.Name, before, Agreement(source, before))
            )
            .Where(candidate => candidate.Agreement >= LeastAgreement)
            .OrderByDescending(candidate => candidate.Agreement)
            .ToList();
        foreach (var (name, before, _) in candidates)
        {
            if (!_previous.ContainsValue(before))
            {
                _previous.TryAdd(name, before);
            }
        }

        foreach (var source in sources)
        {
            RequireLater(
                source.Segment?.Valuation,
                Of(source.Name)?.ValuationDate,
                $"The segment {Quote(source.Name)}"
            );
        }
    }

    /// <summary>The previous review's segments that the book lacks today.</summary>
    public IEnumerable<SegmentReview> Unmatched => _review.Segments.Where(before => !_previous.ContainsValue(before));

    public bool AnyRenamed => _previous.Any(pair => pair.Key != pair.Value.Name);

    public SegmentReview? Of(string name) => _previous.GetValueOrDefault(name);

    public PreviousSegment? PreviousOf(string name) =>
        Of(name) is { Error: null } before ? new PreviousSegment(before, _review.Assumptions.For(before.Name)) : null;

    public IEnumerable<Notice> Notices()
    {
        foreach (var source in _sources)
        {
            if (PreviousOf(source.Name) is not { } before)
            {
                yield return new Notice(
                    SeriousNotices.SegmentUnmatched,
                    $"{Quote(source.Name)} has no figures in the previous review, by its name or its history, so all of "
                        + "it counts as new exposure. If it was there, give it the name that it had."
                );
            }
            else if (before.Review.Name != source.Name)
            {
                yield return new Notice(
                    "segment_renamed",
                    $"{Quote(source.Name)} follows {Quote(before.Review.Name)}, whose history it has."
                );
            }
        }

        foreach (var before in Unmatched)
        {
            yield return new Notice(
                SeriousNotices.SegmentUnmatched,
                $"The previous review's {Quote(before.Name)} is not in this data. Its judgements are left behind, and "
                    + "its reserve is released under prior periods. Add its losses if it is still on the book."
            );
        }
    }

    private static double Agreement(SegmentSource source, SegmentReview before)
    {
        var previous = new PreviousSegment(before, new SegmentAssumptions());
        var pairs = (source.Segment?.Histories ?? [])
            .SelectMany(history => CommonCell.Of(history, previous))
            .Where(cell => cell.Before != 0)
            .ToList();
        return pairs.Count > 0 ? (double)pairs.Count(cell => !cell.Differs(SameLoss)) / pairs.Count : 0;
    }

    private void RequireLater(List<Segment> segments)
    {
        if (segments.Count == 0)
        {
            return;
        }

        RequireLater(segments.Max(segment => segment.Valuation), _review.ValuationDate, "This data");
        var origins = _review.Segments.SelectMany(segment => segment.Origins).Select(origin => origin.Origin).ToList();
        if (!segments.SelectMany(segment => segment.Origins).Any(origin => origins.Contains(origin.Name)))
        {
            throw Option(
                "previous",
                $"has no origin in common with this data: its own run from {origins.Min()} to {origins.Max()}. "
                    + "Choose the review of this book, or group the origins as it did."
            );
        }
    }

    private static void RequireLater(DateOnly? now, DateOnly? then, string subject)
    {
        if (now is { } today && then is { } before && today < before)
        {
            throw Option(
                "previous",
                $"is valued at {before.Iso()}. {subject} is older, at {today.Iso()}. "
                    + "Send newer data, or choose an earlier review."
            );
        }
    }

    private sealed record Candidate(string Name, SegmentReview Before, double Agreement);
}
