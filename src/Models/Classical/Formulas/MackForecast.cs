using Bondy.Models.Data;

namespace Bondy.Models.Classical.Formulas;

/// <summary>The volume-weighted chain ladder's total with Mack's error: the baseline of a backtest.</summary>
internal readonly record struct MackForecast(double Mean, double StandardError)
{
    /// <summary>Of the origins at their given lags. Null when a lag on the way has no factor.</summary>
    public static MackForecast? Of(LossData data, IEnumerable<Target> targets)
    {
        var (links, steps, _) = LinkedSteps.Of(data);
        var factors = steps.Select(own => LinkAverages.Factor(own)).ToList();
        var known = links.Where((_, link) => factors[link] is not null).ToList();
        var pattern = new Pattern(
            data.ExposureOf(data.Origins[0]),
            links,
            factors.ConvertAll(factor => factor ?? 1),
            tail: 1
        );
        var paths = new List<MackPath>();
        foreach (var (origin, endLag) in targets)
        {
            var latest = origin.Latest;
            if (!Link.Cover(known, latest.Lag, endLag))
            {
                return null;
            }

            var projected = latest.Loss * pattern.Between(latest.Lag, endLag);
            paths.Add(MackPath.Of(pattern, latest, projected, endLag, lagInAYear: endLag));
        }

        var mack = new Mack(pattern, MackLink.Of(steps), paths);
        return mack.Error(paths) is { } error ? new MackForecast(paths.Sum(path => path.Exposed), error) : null;
    }

    public readonly record struct Target(Origin Origin, double Lag);
}
