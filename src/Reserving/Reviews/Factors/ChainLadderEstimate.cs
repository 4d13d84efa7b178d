using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Factors;

/// <summary>
/// The chain ladder, with the errors of Mack (1993) and of Merz and Wüthrich (2008). With steps shorter than a year,
/// the second covers every link that an origin crosses within the year.
/// </summary>
internal sealed class ChainLadderEstimate
{
    private readonly SelectedFactors _factors;
    private readonly List<double> _variances;
    private readonly List<double> _volumes;
    private readonly List<Projected?> _origins;

    // By link: the share of its factor that next year's ratios will make up.
    private readonly List<double> _renewals;

    private ChainLadderEstimate(Segment segment, SelectedFactors factors)
    {
        _factors = factors;
        var links = factors.History.Links;
        _variances = Averages.Variances(factors.Included);
        _volumes = [.. links.Select((_, link) => factors.Volume(link))];
        _origins = [.. segment.Origins.Select(Project)];
        _renewals =
        [
            .. links.Select(
                (_, link) =>
                {
                    var fresh = _origins.Sum(origin =>
                        origin?.NextYear[link] * Math.Max(0, origin?.Opening[link] ?? 0) ?? 0
                    );
                    return fresh > 0 ? fresh / (fresh + Math.Max(0, _volumes[link])) : 0;
                }
            ),
        ];

        Projected? Project(SegmentOrigin origin)
        {
            var latest = factors.History.Origins.GetValueOrDefault(origin.Period)?.Latest;
            if (latest is not { } cell || factors.Pattern.ToUltimate(cell.Lag) is not { } factor)
            {
                return null;
            }

            var yearOn = origin.Period.Lag(Months.After(segment.Valuation, 12));
            return new Projected(
                origin.Incurred(cell.Loss * factor),
                factor,
                origin.EarnedShare * cell.Loss * factor,
                [.. links.Select(link => cell.Loss * factors.Pattern.Between(cell.Lag, link.From))],
                [.. links.Select(link => link.Share(cell.Lag, double.PositiveInfinity))],
                [.. links.Select(link => link.Share(cell.Lag, yearOn))]
            );
        }
    }

    public static Estimate Of(Segment segment, SelectedFactors factors)
    {
        var ladder = new ChainLadderEstimate(segment, factors);
        var all = ladder._origins.OfType<Projected>().ToList();
        return new Estimate(ladder._origins.ConvertAll(ladder.Figures))
        {
            StandardError = ladder.Error(all, oneYear: false),
            OneYearStandardError = ladder.Error(all, oneYear: true),
        };
    }

    private MethodFigures Figures(Projected? origin) =>
        origin is null
            ? new MethodFigures()
            : new MethodFigures
            {
                Ultimate = origin.Ultimate,
                FactorToUltimate = origin.Factor,
                StandardError = Error([origin], oneYear: false),
                OneYearStandardError = Error([origin], oneYear: true),
            };

    private double? Error(List<Projected> origins, bool oneYear)
    {
        var total = 0.0;
        for (var link = 0; link < _variances.Count; link++)
        {
            var process = 0.0;
            var crossing = 0.0;
            var waiting = 0.0;
            foreach (var origin in origins.Where(origin => origin.Exposed != 0))
            {
                var share = oneYear ? origin.NextYear[link] : origin.Future[link];
                process += share * origin.Exposed * origin.Exposed / Math.Abs(origin.Opening[link]);
                crossing += share * origin.Exposed;
                waiting += (origin.Future[link] - share) * origin.Exposed;
            }

            // Origins that use the same factor share its error. Those that cross later see only its revision.
            var shared = (crossing * crossing) + (2 * crossing * waiting) + (_renewals[link] * waiting * waiting);
            var parameter = _volumes[link] > 0 ? shared / _volumes[link] : 0;
            total += _variances[link] / Math.Pow(_factors.Pattern.Factors[link], 2) * (process + parameter);
        }

        return ParameterSummary.Finite(Math.Sqrt(total));
    }

    /// <param name="Exposed">The ultimate that errors in the factors act on.</param>
    /// <param name="Opening">By link, the loss at its start.</param>
    /// <param name="Future">By link, the share still to be crossed.</param>
    /// <param name="NextYear">By link, the share crossed within a year.</param>
    private sealed record Projected(
        double Ultimate,
        double Factor,
        double Exposed,
        double[] Opening,
        double[] Future,
        double[] NextYear
    );
}
