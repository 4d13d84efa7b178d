using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Judgements;
using static Bondy.Triangles.InputException;

namespace Bondy.Reserving.Reviews.RollingForward;

/// <summary>The assumptions of a previous review, as far as they apply to new data.</summary>
internal sealed class CarriedAssumptions
{
    private const int MostListed = 20;

    private readonly List<string> _dropped = [];
    private readonly Dictionary<string, SegmentAssumptions> _kept = [];
    private readonly List<string> _moved = [];
    private readonly List<string> _replaced = [];

    public CarriedAssumptions(Review previous, SegmentMatches matches, IReadOnlyList<SegmentSource> sources)
    {
        var old = ForOneClose(previous.Assumptions) with { Comment = null };
        var segments = new OrderedDictionary<string, SegmentAssumptions>();
        foreach (var source in sources)
        {
            if (matches.Of(source.Name) is { } before && old.Segments?.GetValueOrDefault(before.Name) is { } own)
            {
                segments[source.Name] = Carry(ForOneClose(own), matches.PreviousOf(source.Name), source);
            }
        }

        var names = previous.Segments.Select(segment => segment.Name).ToList();
        var positions = sources.Select(source => names.FindIndex(name => name == matches.Of(source.Name)?.Name));
        Assumptions = old with
        {
            Segments = segments,
            Correlation = Carry(old.Correlation, [.. positions]),
            ExchangeRates = old
                .ExchangeRates?.Where(rate => sources.Any(source => source.Currency == rate.Key))
                .ToDictionary(),
        };
    }

    public Assumptions Assumptions { get; }

    /// <summary>What carries over of a segment's assumptions, as it stood on the previous data.</summary>
    public SegmentAssumptions KeptOf(string segment) => _kept[segment].Over(Assumptions);

    /// <param name="used">The assumptions that the new review ends up with.</param>
    public IEnumerable<Notice> Notices(Assumptions used)
    {
        var stale = _moved.SelectMany(segment => TypedAsBefore(segment, used)).ToList();
        if (stale.Count > 0)
        {
            yield return new Notice(
                "typed_ultimates_carried",
                $"{stale.Count} typed ultimates are as in the previous review, grown by any exposure earned since, and "
                    + $"take no account of the new losses. Check them: {string.Join("; ", stale.Take(MostListed))}."
            );
        }

        if (_dropped.Count > 0)
        {
            yield return new Notice(
                "judgements_dropped",
                $"{_dropped.Count} of the previous review's assumptions do not fit the new data, and are left out: "
                    + $"{string.Join("; ", _dropped.Take(MostListed))}."
            );
        }

        if (_replaced.Count > 0)
        {
            yield return new Notice(
                "judgements_replaced",
                "A list, an origin or a model_config that you give replaces the carried one whole, which leaves out "
                    + $"{string.Join("; ", _replaced)}. To keep one, give it again."
            );
        }
    }

    /// <summary>Each assumption that is given replaces the carried one of that name, and leaves the others.</summary>
    /// <param name="isComplete">What they leave out is to be cleared, and not carried.</param>
    public Assumptions Under(Assumptions given, bool isComplete)
    {
        var segments = new OrderedDictionary<string, SegmentAssumptions>(
            Assumptions.Segments ?? new Dictionary<string, SegmentAssumptions>()
        );
        foreach (var (name, own) in given.Segments ?? new Dictionary<string, SegmentAssumptions>())
        {
            var carried = segments.GetValueOrDefault(name) ?? new();
            segments[name] = isComplete ? own.Clearing(carried) : Merged(name, own, carried);
        }

        var givenOfBook = given with { Segments = null };
        var carriedOfBook = Assumptions with { Segments = null };
        var book = isComplete
            ? givenOfBook.Clearing(carriedOfBook)
            : AssumptionMerge.Of(givenOfBook, carriedOfBook.Without(given.Clear ?? [], "clear"));
        return book with { Segments = segments };
    }

    /// <summary>A hold that carried itself would freeze the reserve at the year end too.</summary>
    private static T ForOneClose<T>(T assumptions)
        where T : SharedAssumptions => assumptions with { Hold = null, Clear = null };

    private SegmentAssumptions Merged(string segment, SegmentAssumptions given, SegmentAssumptions carried)
    {
        var left = carried.Without(given.Clear ?? [], $"segments.{segment}.clear");
        _replaced.AddRange(AssumptionMerge.LeftOut(given, left).Select(what => $"{what} of {Quote(segment)}"));
        return AssumptionMerge.Of(given, left);
    }

    private IEnumerable<string> TypedAsBefore(string segment, Assumptions used) =>
        (Assumptions.For(segment).Origins ?? new Dictionary<string, OriginJudgement>())
            .Where(origin => origin.Value.Ultimate is not null)
            .Where(origin =>
                used.For(segment).Origins?.GetValueOrDefault(origin.Key)?.Ultimate == origin.Value.Ultimate
            )
            .Select(origin => $"{origin.Key} of {Quote(segment)}");

    private SegmentAssumptions Carry(SegmentAssumptions own, PreviousSegment? previous, SegmentSource source)
    {
        if (previous is null || source.Segment is not { } segment)
        {
            return own;
        }

        var judgements = new CarriedJudgements(own, previous, segment);
        _kept[source.Name] = judgements.Kept;
        _dropped.AddRange(judgements.Dropped.Select(what => $"{what} of {Quote(source.Name)}"));
        if (segment.Valuation != previous.Review.ValuationDate)
        {
            _moved.Add(source.Name);
        }

        return judgements.Carried;
    }

    /// <param name="positions">Of today's segments among the previous ones, or -1.</param>
    private SegmentCorrelation? Carry(SegmentCorrelation? correlation, List<int> positions)
    {
        var applies = correlation?.Matrix is null
            ? correlation?.Common * (positions.Count - 1) is not < -1
            : !positions.Contains(-1);
        if (!applies)
        {
            _dropped.Add("the correlation");
            return null;
        }

        return correlation?.Matrix is null
            ? correlation
            : new SegmentCorrelation(
                0,
                positions.ConvertAll(row => positions.ConvertAll(column => correlation.Between(row, column)))
            );
    }
}
