using Bondy.Models.Data;

namespace Bondy.Models.Classical.Formulas;

/// <summary>One origin's way through the links.</summary>
/// <param name="Exposed">The projected loss, which errors in the factors act on.</param>
/// <param name="Opening">By link, the loss at its start.</param>
/// <param name="Closing">The loss at the end of the last link.</param>
/// <param name="Future">By link, the share still to be crossed.</param>
/// <param name="NextYear">By link, the share crossed within a year.</param>
internal sealed record MackPath(double Exposed, double[] Opening, double Closing, double[] Future, double[] NextYear)
{
    public static MackPath Of(Pattern pattern, Observation latest, double exposed, double endLag, double lagInAYear) =>
        new(
            exposed,
            [.. pattern.Links.Select(link => latest.Loss * pattern.Between(latest.Lag, link.From))],
            latest.Loss * pattern.Between(latest.Lag, double.PositiveInfinity),
            [.. pattern.Links.Select((_, link) => pattern.Share(link, latest.Lag, endLag))],
            [.. pattern.Links.Select((_, link) => pattern.Share(link, latest.Lag, lagInAYear))]
        );
}

/// <summary>
/// The chain ladder's errors, of Mack (1993) and of Merz and Wüthrich (2008). With steps shorter than a year, the
/// second covers every link that an origin crosses within the year.
/// </summary>
internal sealed class Mack
{
    private readonly Pattern _pattern;
    private readonly IReadOnlyList<MackLink> _links;
    private readonly MackLink? _tail;

    // By link: the share of its factor that next year's ratios will make up.
    private readonly List<double> _renewals;

    /// <param name="book">Every origin's path.</param>
    public Mack(Pattern pattern, IReadOnlyList<MackLink> links, IReadOnlyList<MackPath> book)
    {
        _pattern = pattern;
        _links = links;
        _tail = pattern.Tail == 1 ? null : MackLink.OfTail(pattern, links);
        _renewals = [.. links.Select(Renewal)];

        double Renewal(MackLink link, int at)
        {
            var fresh = book.Sum(path => path.NextYear[at] * link.WeightOf(Math.Max(0, path.Opening[at])));
            return fresh > 0 ? fresh / (fresh + Math.Max(0, link.Weight)) : 0;
        }
    }

    /// <summary>Of the total of these origins. Null when the data cannot tell.</summary>
    public double? Error(IReadOnlyList<MackPath> paths) => Root(InLinks(paths, path => path.Future) + InTail(paths));

    /// <summary>A year's data does not revise a typed tail, so the tail adds nothing here.</summary>
    public double? OneYearError(IReadOnlyList<MackPath> paths) => Root(InLinks(paths, path => path.NextYear));

    private static double? Root(double? variance) =>
        variance is >= 0 and < double.MaxValue ? Math.Sqrt(variance.Value) : null;

    private double? InLinks(IReadOnlyList<MackPath> paths, Func<MackPath, double[]> crossed)
    {
        double? total = 0;
        foreach (var (at, link) in _links.Index())
        {
            var process = 0.0;
            var crossing = 0.0;
            var waiting = 0.0;
            var ahead = paths.Where(path => path.Exposed != 0 && path.Future[at] > 0).ToList();
            foreach (var path in ahead)
            {
                var share = crossed(path)[at];
                process += share * path.Exposed * path.Exposed / link.WeightOf(Math.Abs(path.Opening[at]));
                crossing += share * path.Exposed;
                waiting += (path.Future[at] - share) * path.Exposed;
            }

            // Origins that use the same factor share its error. Those that cross later see only its revision.
            var shared = (crossing * crossing) + (2 * crossing * waiting) + (_renewals[at] * waiting * waiting);
            var parameter = link.Weight > 0 ? shared / link.Weight : 0;
            total += ahead.Count > 0 ? link.Variance / Math.Pow(_pattern.Factors[at], 2) * (process + parameter) : 0;
        }

        return total;
    }

    private double? InTail(IReadOnlyList<MackPath> paths)
    {
        if (_tail is not { } tail)
        {
            return _pattern.Tail == 1 ? 0 : null;
        }

        var process = paths
            .Where(path => path.Exposed != 0)
            .Sum(path => path.Exposed * path.Exposed / tail.WeightOf(Math.Abs(path.Closing)));
        var parameter = Math.Pow(paths.Sum(path => path.Exposed), 2) / tail.Weight;
        return tail.Variance / Math.Pow(_pattern.Tail, 2) * (process + parameter);
    }
}
