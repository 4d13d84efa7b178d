using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Fits;
using MathNet.Numerics.Distributions;

namespace Bondy.Reserving.Reviews.Factors;

/// <summary>An origin's latest loss, and the factor from there to ultimate.</summary>
internal sealed record DevelopedLoss(Observation Latest, double Factor);

/// <summary>One loss's link ratios under the user's judgements.</summary>
internal sealed class SelectedFactors
{
    private const int FewestToCompare = 3;
    private const double OutlierQuantile = 0.995;

    private readonly HashSet<ExcludedCell> _excluded;
    private readonly List<Average> _averages;
    private readonly List<double?> _factors;
    private readonly List<bool> _isJudged;
    private readonly double? _typedTail;

    public SelectedFactors(LossHistory history, SegmentAssumptions assumptions)
    {
        History = history;
        var judgements = history.Judgements(assumptions);
        var byLink = (judgements.Factors ?? []).ToDictionary(factor => history.LinkAt(factor.Age));
        var own = Enumerable.Range(0, history.Links.Count).Select(link => byLink.GetValueOrDefault(link)).ToList();
        _excluded = history.Excluded(assumptions);
        _typedTail = judgements.Tail?.Factor;
        Included = [.. history.Steps.Select(steps => steps.FindAll(step => !IsExcluded(step)))];
        _averages = own.ConvertAll(link => link?.Average ?? judgements.Average ?? new Average());
        _factors = [.. own.Select((link, at) => link?.Factor ?? _averages[at].Of(Included[at]))];
        _isJudged =
        [
            .. own.Select(
                (link, at) =>
                    _factors[at] is not null
                    && (link is { Factor: not null } or { Average: not null } || judgements.Average is not null)
            ),
        ];
        Pattern = new Pattern(
            history.Exposure,
            history.Links,
            _factors.ConvertAll(factor => factor ?? 1),
            _typedTail ?? 1
        );
        Plain = Pattern.With([.. Included.Select(steps => new Average().Of(steps) ?? 1)], 1);
    }

    public LossHistory History { get; }

    /// <summary>By link, the steps that are not excluded.</summary>
    public IReadOnlyList<List<Step>> Included { get; }

    public Pattern Pattern { get; }

    /// <summary>By volume, after the exclusions, with no other judgement.</summary>
    public Pattern Plain { get; }

    /// <summary>Whether a factor, an average or the tail has been chosen.</summary>
    public bool IsJudged => _typedTail is not null || _isJudged.Contains(true);

    public bool IsExcluded(Step step) => _excluded.Count > 0 && _excluded.Contains(StepSelection.End(step));

    /// <summary>Null for an origin that lacks this loss, or that the factors do not reach.</summary>
    public DevelopedLoss? Developed(SegmentOrigin origin) => Developed(origin, Pattern);

    public DevelopedLoss? Developed(SegmentOrigin origin, Pattern pattern) =>
        History.Origins.GetValueOrDefault(origin.Period)?.Latest is { } latest
        && pattern.ToUltimate(latest.Lag) is { } factor
            ? new DevelopedLoss(latest, factor)
            : null;

    /// <summary>The losses behind a link's average.</summary>
    public double Volume(int link) => _averages[link].Used(Included[link]).Volume();

    /// <summary>A fit's own factors. Before period end it has none, and takes the observed ones.</summary>
    public Pattern Of(FittedFactors fitted) =>
        Pattern.With([.. fitted.Links.Zip(Plain.Factors, (own, plain) => own?.Mean ?? plain)], fitted.Tail?.Mean ?? 1);

    /// <summary>Another pattern, with the judged factors and the typed tail in place of its own.</summary>
    public Pattern Over(Pattern other) =>
        Pattern.With(
            [.. other.Factors.Select((own, link) => _isJudged[link] ? Pattern.Factors[link] : own)],
            _typedTail ?? other.Tail
        );

    /// <summary>What the judgements multiply an origin's ultimate by, when it comes from another pattern.</summary>
    public double Effect(Pattern other, Period origin)
    {
        var judged = Over(other);
        var lag = History.Origins.GetValueOrDefault(origin)?.Latest.Lag ?? double.PositiveInfinity;
        return judged.Tail
            * judged.Between(lag, double.PositiveInfinity)
            / (other.Tail * other.Between(lag, double.PositiveInfinity));
    }

    public IEnumerable<Notice> Notices()
    {
        if (History.IrregularSteps > 0)
        {
            yield return new Notice(
                "irregular_steps",
                $"{History.IrregularSteps} {History.Word} steps do not run between the usual ages, as across a gap or into a "
                    + "short last diagonal. Bondy fits them, but the averages of link ratios leave them out."
            );
        }

        var empty = History
            .Links.Where((_, link) => _factors[link] is null)
            .Select(link => History.Age(link.From))
            .ToList();
        if (empty.Count > 0)
        {
            yield return new Notice(
                "no_link_ratios",
                $"The {History.Word} links from ages {string.Join(", ", empty)} have no positive average, so the classical "
                    + "methods take a factor of 1 there. Type a factor to change that."
            );
        }
    }

    public LinkRatioTable Table(Segment segment, FittedFactors? fitted, AgeLabels labels) =>
        new()
        {
            Field = History.Data.Field,
            Losses = [.. segment.Origins.Select(LossesOf)],
            Links = [.. History.Links.Select((_, link) => Column(link, fitted, labels))],
            SelectedTail = Pattern.Tail,
            BondyTail = fitted?.Tail?.Mean,
            TailLinks = fitted?.Beyond ?? [],
        };

    /// <summary>Under Mack's model, a new ratio's distance from the others' mean follows Student's t.</summary>
    private static bool IsOutlier(Step step, List<Step> included)
    {
        var others = included.FindAll(other => other.HasRatio() && !ReferenceEquals(other, step));
        if (!step.HasRatio() || others.Count < FewestToCompare || Mack.Variance(others) is not { } variance)
        {
            return false;
        }

        var distance = Math.Abs(step.Ratio - others.VolumeWeighted());
        var error = Math.Sqrt(variance * ((1 / step.From.Loss) + (1 / others.Volume())));
        return distance > Link.SameLag
            && (error == 0 || StudentT.CDF(0, 1, others.Count - 1, distance / error) > OutlierQuantile);
    }

    private OriginLosses LossesOf(SegmentOrigin origin)
    {
        var cells = History.Origins.GetValueOrDefault(origin.Period)?.Observations ?? [];
        return new OriginLosses(
            origin.Name,
            [.. cells.Select(cell => new LossAtAge(History.Age(cell.Lag), cell.Loss))]
        );
    }

    private LinkColumn Column(int link, FittedFactors? fitted, AgeLabels labels)
    {
        var (from, to) = History.Links[link];
        var used = _averages[link].Used(Included[link]).Select(step => step.Origin.Period).ToHashSet();
        return new LinkColumn
        {
            Age = History.Age(from),
            ToAge = History.Age(to),
            Label = $"{labels.Of(History, from)}-{labels.Of(History, to)}",
            Ratios = History
                .Steps[link]
                .ConvertAll(step => new ObservedRatio
                {
                    Origin = step.Origin.Period.ToString(),
                    From = step.From.Loss,
                    To = step.To.Loss,
                    Ratio = step.HasRatio() ? ParameterSummary.Finite(step.Ratio) : null,
                    Excluded = IsExcluded(step),
                    Used = used.Contains(step.Origin.Period),
                    Outlier = IsOutlier(step, Included[link]),
                }),
            Averages = new OrderedDictionary<string, double?>(
                Averages.Usual.Select(usual => KeyValuePair.Create(usual.Key, usual.Value.Of(Included[link])))
            ),
            Bondy = fitted?.Links[link],
            Selected = Pattern.Factors[link],
            Judged = _isJudged[link],
        };
    }
}
