using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Fits;

namespace Bondy.Reserving.Reviews.Factors;

/// <summary>An origin's latest loss, and the factor from there to the whole period's ultimate.</summary>
internal sealed record DevelopedLoss(Observation Latest, double Factor)
{
    /// <summary>The factor to the ultimate of the losses that have occurred.</summary>
    public double FactorOfIncurred(SegmentOrigin origin) => Factor * origin.EarnedShare;
}

/// <summary>One loss's link ratios under the user's judgements.</summary>
internal sealed class SelectedFactors
{
    private readonly HashSet<ExcludedCell> _excluded;
    private readonly List<Average> _averages;
    private readonly List<double?> _factors;
    private readonly List<double?> _typed;
    private readonly List<bool> _isJudged;
    private readonly bool _averagesMissBondy;
    private readonly TailJudgement? _tail;
    private readonly Pattern? _heldOfBondy;

    /// <param name="previous">Needed only to hold its pattern.</param>
    /// <param name="isRestatedForBondy">Its ratios as they stand are then distorted, so no average replaces Bondy's.</param>
    public SelectedFactors(
        LossHistory history,
        SegmentAssumptions assumptions,
        PreviousSegment? previous = null,
        bool isRestatedForBondy = false
    )
    {
        History = history;
        var judgements = history.Judgements(assumptions);
        var byLink = (judgements.Factors ?? []).ToDictionary(factor => history.LinkAt(factor.Age));
        var own = Enumerable.Range(0, history.Links.Count).Select(link => byLink.GetValueOrDefault(link)).ToList();
        _excluded = history.Excluded(assumptions);
        _tail = judgements.Tail;
        _typed = own.ConvertAll(link => link?.Factor);
        Included = [.. history.Steps.Select(steps => steps.FindAll(step => !IsExcluded(step)))];
        _averages = own.ConvertAll(link => link?.Average ?? judgements.Average ?? new Average());
        _factors = [.. _typed.Select((typed, at) => typed ?? _averages[at].Of(Included[at]))];
        var isAveraged = own.ConvertAll(link =>
            link?.Factor is null && (link?.Average ?? judgements.Average) is not null
        );
        _isJudged =
        [
            .. _factors.Select(
                (factor, at) => _typed[at] is not null || (factor is not null && isAveraged[at] && !isRestatedForBondy)
            ),
        ];
        _averagesMissBondy = isRestatedForBondy && isAveraged.Contains(true);

        var averaged = new Pattern(history.Exposure, history.Links, _factors.ConvertAll(factor => factor ?? 1), 1);
        var holds = assumptions.Hold == Hold.Pattern && history.Links.Count > 0;
        var held = holds ? previous?.Selected(history) : null;
        _heldOfBondy = holds ? previous?.OfBondy(history) : null;
        Pattern = WithTyped(held is null ? averaged : HeldPattern.Of(held, averaged));
        Plain = Pattern.With([.. Included.Select(steps => new Average().Of(steps) ?? 1)], 1);
    }

    public LossHistory History { get; }

    /// <summary>By link, the steps that are not excluded.</summary>
    public IReadOnlyList<List<Step>> Included { get; }

    public Pattern Pattern { get; }

    /// <summary>By volume, after the exclusions, with no other judgement.</summary>
    public Pattern Plain { get; }

    /// <summary>Whether a factor, an average or the tail has been chosen.</summary>
    public bool IsJudged => _tail is not null || _isJudged.Contains(true);

    public bool IsHeld => _heldOfBondy is not null;

    public bool IsJudgedAt(int link) => _isJudged[link];

    public bool IsExcluded(Step step) => _excluded.Count > 0 && _excluded.Contains(StepSelection.End(step));

    /// <summary>Null for an origin that lacks this loss, or that the factors do not reach.</summary>
    public DevelopedLoss? Developed(SegmentOrigin origin) => Developed(origin, Pattern);

    public DevelopedLoss? Developed(SegmentOrigin origin, Pattern pattern) =>
        History.Origins.GetValueOrDefault(origin.Period)?.Latest is { } latest
        && pattern.ToUltimate(latest.Lag) is { } factor
            ? new DevelopedLoss(latest, factor)
            : null;

    /// <summary>The steps that a link's average takes in.</summary>
    public List<Step> Used(int link) => _averages[link].Used(Included[link]);

    public List<MackLink> MackLinks() =>
        MackLink.Of(
            [.. History.Links.Select((_, link) => Used(link))],
            _averages.ConvertAll(average => average.Weighting == Weighting.Volume)
        );

    /// <summary>A fit's own factors. Until all is earned it has none, and takes the observed ones.</summary>
    public Pattern Of(FittedFactors fitted) =>
        Pattern.With([.. fitted.Links.Zip(Plain.Factors, (own, plain) => own?.Mean ?? plain)], fitted.Tail?.Mean ?? 1);

    /// <summary>A fit's pattern, or the previous review's in its place when that is held.</summary>
    public Pattern HeldOr(Pattern fitted) => _heldOfBondy is null ? fitted : HeldPattern.Of(_heldOfBondy, fitted);

    /// <summary>Another pattern, with the judged factors and the typed tail in place of its own.</summary>
    public Pattern Over(Pattern other) =>
        WithTyped(
            IsHeld
                ? HeldOr(other)
                : other.With(
                    [.. other.Factors.Select((own, at) => _isJudged[at] ? Pattern.Factors[at] : own)],
                    other.Tail
                )
        );

    /// <summary>What the judgements multiply an origin's ultimate by, when it comes from another pattern.</summary>
    public double Effect(Pattern other, Period origin) => Ratio(Over(other), other, origin);

    /// <summary>The same for the plain chain ladder, which takes every judgement and its own held pattern.</summary>
    public double EffectOnPlain(Period origin) => Ratio(Pattern, Plain, origin);

    /// <summary>Null unless some origin's latest loss lies between the links' ages, or before them.</summary>
    public string? InterpolationNote() =>
        History.Origins.Values.Any(origin => Pattern.IsInterpolated(origin.Latest.Lag))
            ? "Factors from ages between the links, or before the first, follow a smooth curve through the selected ones."
            : null;

    public IEnumerable<Notice> Notices()
    {
        if (InterpolationNote() is { } note)
        {
            yield return new Notice("factors_interpolated", note);
        }

        if (_averagesMissBondy)
        {
            yield return new Notice(
                "averages_classical_only",
                $"Bondy restated the {History.Word} history, so your averages of its link ratios apply to the classical "
                    + "methods alone. To overrule Bondy, type a factor, select another method, or set restate_history to false."
            );
        }

        if (History.IrregularSteps > 0)
        {
            yield return new Notice(
                "irregular_steps",
                $"{History.IrregularSteps} {History.Word} steps do not run between the usual ages, as across a gap or "
                    + "into a short last diagonal. Bondy fits them, but the averages of link ratios leave them out."
            );
        }

        var empty = History
            .Links.Where((_, at) => _factors[at] is null)
            .Select(link => History.Age(link.From))
            .ToList();
        if (empty.Count > 0 && !IsHeld)
        {
            yield return new Notice(
                "no_link_ratios",
                $"The {History.Word} links from ages {string.Join(", ", empty)} have no positive average, so the "
                    + "classical methods take a factor of 1 there. Type a factor to change that."
            );
        }

        if (_tail is { Age: { } age, Factor: not 1 } && Pattern.Tail == 1)
        {
            yield return new Notice(
                "tail_used_up",
                $"The {History.Word} losses have already developed by the typed tail of {_tail.Factor} since age {age}, "
                    + "so none of it is left. Type a new tail if more is to come."
            );
        }
    }

    private double Ratio(Pattern judged, Pattern other, Period origin)
    {
        var lag = History.Origins.GetValueOrDefault(origin)?.Latest.Lag ?? double.PositiveInfinity;
        return judged.Tail
            * judged.Between(lag, double.PositiveInfinity)
            / (other.Tail * other.Between(lag, double.PositiveInfinity));
    }

    private Pattern WithTyped(Pattern pattern)
    {
        var typed = pattern.With([.. pattern.Factors.Select((own, link) => _typed[link] ?? own)], pattern.Tail);
        if (_tail is null)
        {
            return typed;
        }

        var since = _tail.Age is { } age ? typed.Between(History.Lag(age), double.PositiveInfinity) : 1;
        return typed.With(typed.Factors, HeldPattern.Shortened(_tail.Factor, since));
    }
}
