using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Fits;
using MathNet.Numerics.Distributions;

namespace Bondy.Reserving.Reviews.Factors;

/// <summary>One loss's link ratios, averages and factors, as the answer gives them.</summary>
internal sealed class LinkRatioTabulator(SelectedFactors factors, FittedFactors? fitted, AgeLabels labels)
{
    private const int FewestToCompare = 3;
    private const double OutlierQuantile = 0.995;

    private readonly LossHistory _history = factors.History;
    private readonly Pattern? _held = factors.IsHeld && fitted is not null ? factors.HeldOr(factors.Of(fitted)) : null;

    public LinkRatioTable Table(Segment segment) =>
        new()
        {
            Field = _history.Data.Field,
            Losses = [.. segment.Origins.Select(LossesOf)],
            Links = [.. _history.Links.Select((_, link) => Column(link))],
            SelectedTail = factors.Pattern.Tail,
            BondyTail = _held?.Tail ?? fitted?.Tail?.Mean,
            TailLinks = fitted?.Beyond ?? [],
        };

    /// <summary>Under Mack's model, a new ratio's distance from the others' mean follows Student's t.</summary>
    private static bool IsOutlier(Step step, List<Step> included)
    {
        var others = included.FindAll(other => other.HasRatio() && !ReferenceEquals(other, step));
        if (!step.HasRatio() || others.Count < FewestToCompare || MackLink.Measure(others) is not { } variance)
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
        var cells = _history.Origins.GetValueOrDefault(origin.Period)?.Observations ?? [];
        return new OriginLosses(
            origin.Name,
            [.. cells.Select(cell => new LossAtAge(_history.Age(cell.Lag), cell.Loss))]
        );
    }

    private Spread? OfBondy(int link)
    {
        var own = fitted?.Links[link];
        if (own is null || _held?.Factors[link] is not { } held)
        {
            return own;
        }

        var shift = held - own.Mean;
        return new Spread(held, own.Sd, own.Q05 + shift, own.Q50 + shift, own.Q95 + shift);
    }

    private LinkColumn Column(int link)
    {
        var (from, to) = _history.Links[link];
        var included = factors.Included[link];
        var used = factors.Used(link).Select(step => step.Origin.Period).ToHashSet();
        return new LinkColumn
        {
            Age = _history.Age(from),
            ToAge = _history.Age(to),
            Label = $"{labels.Of(_history, from)}-{labels.Of(_history, to)}",
            Ratios = _history
                .Steps[link]
                .ConvertAll(step => new ObservedRatio
                {
                    Origin = step.Origin.Period.ToString(),
                    From = step.From.Loss,
                    To = step.To.Loss,
                    Ratio = step.HasRatio() ? ParameterSummary.Finite(step.Ratio) : null,
                    Excluded = factors.IsExcluded(step),
                    Used = used.Contains(step.Origin.Period),
                    Outlier = IsOutlier(step, included),
                }),
            Averages = new OrderedDictionary<string, double?>(
                Averages.Usual.Select(usual => KeyValuePair.Create(usual.Key, usual.Value.Of(included)))
            ),
            Bondy = OfBondy(link),
            Selected = factors.Pattern.Factors[link],
            Judged = factors.IsJudgedAt(link),
        };
    }
}
