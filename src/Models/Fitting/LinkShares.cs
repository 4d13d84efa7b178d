using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;

namespace Bondy.Models.Fitting;

/// <summary>
/// The share of a link's log factor between two lags. Most of it comes early in the link, which matters where a
/// diagonal lies inside one. Such a book follows the smooth curve through its average factors.
/// </summary>
internal sealed class LinkShares
{
    private readonly Pattern? _curve;
    private readonly Dictionary<(double From, double To), int> _places = [];

    public LinkShares(Training training)
    {
        var data = training.Data;
        var steps = data
            .Origins.SelectMany(origin => origin.Steps())
            .Where(step =>
                step is { From.Lag: >= 0, From.Loss: > 0, To.Loss: > 0 } && !step.IsExcluded(training.Config)
            );
        var linked = LinkedSteps.Of(training.FollowsExposure ? [.. steps] : []);
        var seen = linked.Links.Zip(linked.Steps).Where(link => link.Second.Count > 0).ToList();
        var curve = new Pattern(
            data.ExposureOf(data.Origins[0]),
            seen.ConvertAll(link => link.First),
            seen.ConvertAll(link => link.Second.VolumeWeighted()),
            tail: 1
        );
        var lags = data.Origins.Select(origin => origin.LatestKnown.Lag);
        if (lags.Any(lag => seen.Count > 0 && lag > curve.Links[0].From && curve.IsInterpolated(lag)))
        {
            _curve = curve;
            _places = curve.Links.Index().ToDictionary(link => Key(link.Item), link => link.Index);
        }
    }

    public double Of(Link link, double fromLag, double toLag) =>
        _curve is not null && _places.TryGetValue(Key(link), out var place)
            ? _curve.Share(place, fromLag, toLag)
            : link.Share(fromLag, toLag);

    // A stored fit names its links to this many decimals.
    private static (double From, double To) Key(Link link) => (Math.Round(link.From, 6), Math.Round(link.To, 6));
}
