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
    private readonly List<Typed> _typed = [];

    public CarriedAssumptions(Review previous, IReadOnlyList<SegmentSource> sources)
    {
        var old = previous.Assumptions;
        var segments = new OrderedDictionary<string, SegmentAssumptions>();
        foreach (var before in previous.Segments)
        {
            if (sources.FirstOrDefault(source => source.Name == before.Name) is not { } source)
            {
                _dropped.Add($"the segment {Quote(before.Name)}");
            }
            else if (old.Segments?.GetValueOrDefault(before.Name) is { } own)
            {
                segments[before.Name] = source.Segment is { } segment ? Carry(own, before, segment) : own;
            }
        }

        Assumptions = old with
        {
            Segments = segments,
            Correlation = Carry(old.Correlation, [.. previous.Segments.Select(segment => segment.Name)], sources),
            ExchangeRates = old
                .ExchangeRates?.Where(rate => sources.Any(source => source.Currency == rate.Key))
                .ToDictionary(),
        };
    }

    public Assumptions Assumptions { get; }

    /// <param name="used">The assumptions that the new review ends up with.</param>
    public IEnumerable<Notice> Notices(Assumptions used)
    {
        var stale = _typed
            .Where(typed =>
                used.For(typed.Segment).Origins?.GetValueOrDefault(typed.Origin)?.Ultimate == typed.Ultimate
            )
            .Select(typed => $"{typed.Origin} of {Quote(typed.Segment)}")
            .ToList();
        if (stale.Count > 0)
        {
            yield return new Notice(
                "typed_ultimates_carried",
                $"{stale.Count} typed ultimates are as in the previous review, and take no account of the new data. "
                    + $"Check them: {string.Join("; ", stale.Take(MostListed))}."
            );
        }

        if (_dropped.Count > 0)
        {
            var listed = string.Join("; ", _dropped.Take(MostListed));
            yield return new Notice(
                "judgements_dropped",
                $"{_dropped.Count} of the previous review's assumptions do not fit the new data, and are left out: {listed}."
            );
        }
    }

    /// <summary>Each assumption that is given replaces the carried one whole.</summary>
    public Assumptions Under(Assumptions? given)
    {
        var segments = new OrderedDictionary<string, SegmentAssumptions>(
            Assumptions.Segments ?? new Dictionary<string, SegmentAssumptions>()
        );
        foreach (var (name, own) in given?.Segments ?? new Dictionary<string, SegmentAssumptions>())
        {
            segments[name] = own.Over(segments.GetValueOrDefault(name) ?? new SegmentAssumptions());
        }

        return (given ?? new Assumptions()).Over(Assumptions) with
        {
            Segments = segments,
        };
    }

    private SegmentCorrelation? Carry(
        SegmentCorrelation? correlation,
        List<string> names,
        IReadOnlyList<SegmentSource> sources
    )
    {
        if (correlation?.Matrix is null)
        {
            return Keep(correlation?.Common * (sources.Count - 1) is not < -1, "the correlation") ? correlation : null;
        }

        var positions = sources.Select(source => names.IndexOf(source.Name)).ToList();
        return Keep(!positions.Contains(-1), "the correlation matrix")
            ? new SegmentCorrelation(
                0,
                positions.ConvertAll(row => positions.ConvertAll(column => correlation.Between(row, column)))
            )
            : null;
    }

    private SegmentAssumptions Carry(SegmentAssumptions own, SegmentReview before, Segment segment)
    {
        foreach (var (origin, judged) in own.Origins ?? new Dictionary<string, OriginJudgement>())
        {
            if (judged.Ultimate is { } ultimate && segment.Valuation != before.ValuationDate)
            {
                _typed.Add(new Typed(segment.Name, origin, ultimate));
            }
        }

        var place = $"of {Quote(segment.Name)}";
        return own with
        {
            Paid = Carry(own.Paid, before.LinkRatios?.Paid, segment.Paid, $"paid losses {place}"),
            Reported = Carry(own.Reported, before.LinkRatios?.Reported, segment.Reported, $"reported losses {place}"),
            Origins = own
                .Origins?.Where(judged =>
                    Keep(segment.Origins.Any(origin => origin.Name == judged.Key), $"origin {judged.Key} {place}")
                )
                .ToDictionary(),
        };
    }

    private FactorJudgements? Carry(FactorJudgements? own, LinkRatioTable? before, LossHistory? history, string place)
    {
        if (own is null || before is null || !Keep(history is not null, $"the {place}") || history is null)
        {
            return null;
        }

        // A tail from an earlier last age would count the newest link twice.
        var endsAlike = before.Links.Count == 0 || before.Links[^1].ToAge == history.Age(history.LastLag);
        return own with
        {
            Exclude = own
                .Exclude?.Where(ratio =>
                    Keep(
                        history.StepOf(ratio) is not null,
                        $"the excluded ratio of {ratio.Origin} at {ratio.Age} in the {place}"
                    )
                )
                .ToList(),
            Factors = own
                .Factors?.Where(factor =>
                    Keep(history.LinkAt(factor.Age) >= 0, $"the factor at {factor.Age} in the {place}")
                )
                .ToList(),
            Tail =
                own.Tail is not null && Keep(endsAlike, $"the tail of the {place}, whose last age has changed")
                    ? own.Tail
                    : null,
        };
    }

    private bool Keep(bool applies, string what)
    {
        if (!applies)
        {
            _dropped.Add(what);
        }

        return applies;
    }

    private sealed record Typed(string Segment, string Origin, double Ultimate);
}
