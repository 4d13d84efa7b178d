using Bondy.Models.Data;

namespace Bondy.Models.Classical.Formulas;

/// <summary>One origin's way through the links.</summary>
/// <param name="Exposed">The projected loss, which errors in the factors act on.</param>
/// <param name="Opening">By link, the loss at its start.</param>
/// <param name="Future">By link, the share still to be crossed.</param>
/// <param name="NextYear">By link, the share crossed within a year.</param>
internal sealed record MackPath(double Exposed, double[] Opening, double[] Future, double[] NextYear)
{
    public static MackPath Of(Pattern pattern, Observation latest, double exposed, double endLag, double lagInAYear) =>
        new(
            exposed,
            [.. pattern.Links.Select(link => latest.Loss * pattern.Between(latest.Lag, link.From))],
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
    private readonly IReadOnlyList<double> _variances;
    private readonly IReadOnlyList<double> _volumes;

    // By link: the share of its factor that next year's ratios will make up.
    private readonly List<double> _renewals;

    /// <param name="volumes">By link, the losses behind its average.</param>
    /// <param name="book">Every origin's path.</param>
    public Mack(
        Pattern pattern,
        IReadOnlyList<double> variances,
        IReadOnlyList<double> volumes,
        IReadOnlyList<MackPath> book
    )
    {
        _pattern = pattern;
        _variances = variances;
        _volumes = volumes;
        _renewals = [.. volumes.Select(Renewal)];

        double Renewal(double volume, int link)
        {
            var fresh = book.Sum(path => path.NextYear[link] * Math.Max(0, path.Opening[link]));
            return fresh > 0 ? fresh / (fresh + Math.Max(0, volume)) : 0;
        }
    }

    /// <summary>Each link's σ², with Mack's rule for those that have a single ratio.</summary>
    public static List<double> Variances(IEnumerable<List<Step>> links)
    {
        var variances = new List<double>();
        foreach (var steps in links)
        {
            variances.Add(Variance(steps) ?? Extrapolated(variances));
        }

        return variances;
    }

    /// <summary>Null with fewer than two ratios.</summary>
    public static double? Variance(List<Step> steps)
    {
        var ratios = steps.FindAll(LinkAverages.HasRatio);
        var mean = ratios.VolumeWeighted();
        return ratios.Count > 1
            ? ratios.Sum(step => step.From.Loss * Math.Pow(step.Ratio - mean, 2)) / (ratios.Count - 1)
            : null;
    }

    /// <summary>Of the total of these origins. Null if it is not finite.</summary>
    public double? Error(IReadOnlyList<MackPath> paths) => Error(paths, path => path.Future);

    public double? OneYearError(IReadOnlyList<MackPath> paths) => Error(paths, path => path.NextYear);

    /// <summary>A single ratio has no scatter, so Mack carries on the decline of the two links before it.</summary>
    private static double Extrapolated(List<double> before) =>
        before switch
        {
            [.., > 0 and var earlier, var last] => Math.Min(last * last / earlier, Math.Min(earlier, last)),
            [var only] => only,
            _ => 0,
        };

    private double? Error(IReadOnlyList<MackPath> paths, Func<MackPath, double[]> crossed)
    {
        var total = 0.0;
        for (var link = 0; link < _variances.Count; link++)
        {
            var process = 0.0;
            var crossing = 0.0;
            var waiting = 0.0;
            foreach (var path in paths.Where(path => path.Exposed != 0))
            {
                var share = crossed(path)[link];
                process += share * path.Exposed * path.Exposed / Math.Abs(path.Opening[link]);
                crossing += share * path.Exposed;
                waiting += (path.Future[link] - share) * path.Exposed;
            }

            // Origins that use the same factor share its error. Those that cross later see only its revision.
            var shared = (crossing * crossing) + (2 * crossing * waiting) + (_renewals[link] * waiting * waiting);
            var parameter = _volumes[link] > 0 ? shared / _volumes[link] : 0;
            total += _variances[link] / Math.Pow(_pattern.Factors[link], 2) * (process + parameter);
        }

        return double.IsFinite(total) && total >= 0 ? Math.Sqrt(total) : null;
    }
}
