using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Models.Fitting;

namespace Bondy.Models.Predicting;

/// <summary>How an origin that is younger than its model's first lag gets there.</summary>
/// <param name="LogVariance">Of the whole period's level.</param>
internal sealed record YoungPath(List<EarlyStep> Steps, PathStart Start, double LogVariance);

/// <summary>
/// Carries an origin that is not over to the lag where its model takes it on. Its losses are expected at its
/// neighbours' level, and its own count by the share of that lag's losses that has emerged, as in Benktander's method.
/// At that lag the share is 1 and only the model's own premium weight is left, so the reserve has no jump.
/// </summary>
internal sealed class YoungOrigins(LossData source, IReadOnlyList<Leg> legs)
{
    // Enough for the curve's slope at the first of them.
    private const int ModelLinks = 2;

    private readonly Leg _leg = legs.First(leg => leg == legs[^1] || leg.EndLag >= legs[^1].Outline.EarningLag);

    private Development Outline => _leg.Outline;

    private Training Training => _leg.Fit.Training;

    /// <summary>Null for an origin that is old enough, or that nothing can be said of.</summary>
    /// <param name="areRatiosSeen">Other origins show the whole way from its age to period end.</param>
    public YoungPath? Of(Origin origin, bool areRatiosSeen)
    {
        var latest = origin.LatestKnown;
        var needsNoLevel = areRatiosSeen && Outline.TrustsEarlyRatios;
        if (latest.Lag >= Outline.EarningLag || needsNoLevel || !Training.FollowsExposure)
        {
            return null;
        }

        var neighbours = Finished(source.Origins.Where(other => other.Slice == origin.Slice));
        var areOwn = neighbours.Count > 0;
        neighbours = areOwn ? neighbours : Finished(Training.Data.Origins);
        var endLag = EndLag(neighbours);
        var pattern = PatternOf(origin, neighbours, endLag);
        if (Emerged(latest.Lag) is not (> 0 and var emerged) || !double.IsFinite(emerged))
        {
            return null;
        }

        // Another book's origins say how large this one is only through its premium.
        var level = new NeighbourLevel(_leg, areOwn ? source : Training.Data, neighbours, endLag);
        var hasPremium = origin.WholePremium > 0 && neighbours.Exists(known => known.Origin.WholePremium > 0);
        var (expected, logVariance) =
            areOwn || hasPremium ? level.Of(origin, emerged, hasPremium) : NeighbourLevel.Unknown;

        var own = Math.Max(latest.Loss, 0);
        var premiumWeight = hasPremium && _leg.AttachmentLag is null ? Outline.PremiumWeight(_leg.Fit) : 0;
        var credibility = expected is null ? 1 : (1 - premiumWeight) * Math.Min(emerged, 1);
        var developing = double.Lerp(emerged * (expected ?? 0), own, credibility);
        var offset = developing > 0 ? developing - latest.Loss : 0;
        var start = new PathStart(offset, developing > 0 ? Math.Min(latest.Loss, 0) : null)
        {
            Expected = expected ?? (own / emerged),
            Reached = latest.Loss + (developing * ((1 / emerged) - 1)),
        };
        return new YoungPath([.. Steps()], start, logVariance);

        double? Emerged(double lag) => 1 / (pattern?.ToFirstLink(lag) * pattern?.Between(lag, endLag));

        // Month by month, so that the cells on the way follow the curve.
        IEnumerable<EarlyStep> Steps()
        {
            for (var from = latest.Lag; from < endLag - Link.SameLag; )
            {
                var to = Math.Min(Math.Floor(from + Link.SameLag) + 1, endLag);
                var before = Emerged(from) ?? emerged;
                var after = Emerged(to) ?? emerged;
                var share = Math.Abs(after - before) / Math.Max(emerged, 1);
                yield return new EarlyStep(from, to, Math.Log(after / before), share * logVariance, neighbours.Count)
                {
                    IsYoung = true,
                };
                from = to;
            }
        }
    }

    /// <summary>By lag, the share of their losses at the end lag that the neighbours had by then.</summary>
    private List<(double Lag, double Share)> SharesSeen(List<KnownLosses> neighbours, double endLag)
    {
        var cells =
            from known in neighbours
            let end = known.At(endLag)
            where end is not null
            from cell in known.Origin.Facts
            where cell.Lag < Outline.EarningLag && !Training.Excluded.Hides(known.Origin, cell)
            where cell.Date >= known.Origin.Period.Start
            group (cell.Loss, End: end.Value) by Math.Round(cell.Lag, 6) into age
            orderby age.Key
            select (Lag: age.Key, Share: age.Sum(one => one.Loss) / age.Sum(one => one.End));
        return [.. cells.Where(age => age.Share > 0 && double.IsFinite(age.Share))];
    }

    private List<KnownLosses> Finished(IEnumerable<Origin> origins) =>
        [
            .. origins
                .Where(origin => origin.LatestKnown.Lag >= Outline.EarningLag)
                .Select(origin => new KnownLosses(origin, Training.Excluded))
                .OrderBy(known => known.Year),
        ];

    /// <summary>The lag at which most neighbours were first seen finished.</summary>
    private double EndLag(List<KnownLosses> neighbours)
    {
        var usual = neighbours
            .Select(known => known.Origin.Facts.First(cell => cell.Lag >= Outline.EarningLag).Lag)
            .Where(lag => lag < Outline.EarningLag + _leg.Step.ApproximateMonths)
            .CountBy(lag => Math.Round(lag, 6))
            .OrderByDescending(lag => lag.Value)
            .ThenBy(lag => lag.Key)
            .Select(lag => lag.Key)
            .FirstOrDefault(Outline.EarningLag);
        return Math.Max(usual, Outline.FirstLag);
    }

    /// <summary>The ages that the neighbours show, and then the model's first links.</summary>
    private Pattern? PatternOf(Origin origin, List<KnownLosses> neighbours, double endLag)
    {
        var seen = SharesSeen(neighbours, endLag);
        seen.Add((endLag, 1));
        var links = seen.Zip(seen.Skip(1), (from, to) => new Link(from.Lag, to.Lag)).ToList();
        var factors = seen.Zip(seen.Skip(1), (from, to) => to.Share / from.Share).ToList();
        var months = Math.Max(1, _leg.Step.ApproximateMonths);
        for (var count = 0; count < ModelLinks; count++)
        {
            var from = endLag + (count * months);
            var to = Math.Min(from + months, Outline.LastLag);
            if (to < from + Link.SameLag || !Outline.Covers(from, to))
            {
                break;
            }

            links.Add(new Link(from, to));
            factors.Add(Outline.TypicalFactor(new Stretch(origin.Year, from, to)));
        }

        var isUsable = factors.TrueForAll(factor => factor > 0 && double.IsFinite(factor));
        return isUsable ? new Pattern(source.ExposureOf(origin), links, factors, tail: 1) : null;
    }
}
