using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.RollingForward;

/// <summary>One segment's previous judgements, as far as they apply to its new data.</summary>
internal sealed class CarriedJudgements
{
    private readonly PreviousSegment _previous;
    private readonly Segment _segment;

    /// <param name="own">The segment's own assumptions, without the book's.</param>
    public CarriedJudgements(SegmentAssumptions own, PreviousSegment previous, Segment segment)
    {
        _previous = previous;
        _segment = segment;
        var names = segment.Origins.Select(origin => origin.Name).ToHashSet();
        Kept = own with
        {
            Paid = Keep(own.Paid, segment.Paid, LossKinds.Paid),
            Reported = Keep(own.Reported, segment.Reported, LossKinds.Reported),
            Origins = own
                .Origins?.Where(origin => Keep(names.Contains(origin.Key), $"origin {origin.Key}"))
                .ToDictionary(),
        };
        Carried = Kept with
        {
            Paid = WithTailMoved(Kept.Paid, segment.Paid),
            Reported = WithTailMoved(Kept.Reported, segment.Reported),
            Origins = Kept.Origins?.ToDictionary(origin => origin.Key, origin => Earned(origin.Key, origin.Value)),
        };
    }

    /// <summary>Those that still apply, as they stood on the previous data.</summary>
    public SegmentAssumptions Kept { get; }

    /// <summary>The same, restated for the new data.</summary>
    public SegmentAssumptions Carried { get; }

    /// <summary>The others, in words.</summary>
    public List<string> Dropped { get; } = [];

    private FactorJudgements? Keep(FactorJudgements? own, LossHistory? history, LossKinds loss)
    {
        var place = $"the {loss.Word()} losses";
        if (own is null || history is null)
        {
            Keep(own is null || own == new FactorJudgements(), $"the judgements on {place}");
            return null;
        }

        return own with
        {
            Exclude = own
                .Exclude?.Where(ratio =>
                    Keep(
                        history.StepOf(ratio) is not null,
                        $"the excluded ratio of {ratio.Origin} at {ratio.Age} in {place}"
                    )
                )
                .ToList(),
            Factors = own
                .Factors?.Where(link => Keep(Applies(link, history), $"the factor at {link.Age} in {place}"))
                .ToList(),
        };
    }

    /// <summary>A factor that was typed for three months says nothing of a link that has grown to six.</summary>
    private bool Applies(FactorJudgement judged, LossHistory history)
    {
        var before = _previous.TableOf(history)?.Links.MinBy(link => Math.Abs(link.Age - judged.Age));
        var at = history.LinkAt(judged.Age);
        return at >= 0 && (judged.Factor is null || history.Age(history.Links[at].To) == before?.ToAge);
    }

    /// <summary>A tail keeps the factor to ultimate that it gave at the age for which it was typed.</summary>
    private FactorJudgements? WithTailMoved(FactorJudgements? own, LossHistory? history)
    {
        if (own?.Tail is not { } tail || history is null || _previous.Selected(history) is not { } pattern)
        {
            return own;
        }

        var from = tail.Age ?? history.Age(pattern.Links[^1].To);
        var last = history.Age(history.LastLag);
        if (from < last - LossHistory.SameAge)
        {
            return own with { Tail = tail with { Age = from } };
        }

        // The oldest origin may have left the file, and then the tail takes in the links that went with it.
        var factor = tail.Factor * pattern.Between(history.LastLag, history.Lag(from));
        return own with { Tail = tail with { Factor = factor, Age = null } };
    }

    /// <summary>A typed ultimate covered the exposure earned by then, and grows with it.</summary>
    private OriginJudgement Earned(string name, OriginJudgement own)
    {
        var earned = _segment.Origins.First(origin => origin.Name == name).EarnedShare;
        return _previous.ShareEarnedBefore(name, earned) is > 0 and var share
            ? own with
            {
                Ultimate = own.Ultimate / share,
            }
            : own;
    }

    private bool Keep(bool applies, string what)
    {
        if (!applies)
        {
            Dropped.Add(what);
        }

        return applies;
    }
}
