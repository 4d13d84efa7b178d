using Bondy.Models.Data;
using MathNet.Numerics;

namespace Bondy.Models.Classical.Formulas;

/// <summary>What Mack's (1999) model knows of one link, under the weights of its average.</summary>
/// <param name="Variance">σ². Null when it can be neither measured nor extrapolated.</param>
/// <param name="Weight">The sum of the weights: the volume, or the number of ratios.</param>
internal sealed record MackLink(double? Variance, double Weight, bool ByVolume)
{
    /// <param name="steps">By link, those that its average takes in.</param>
    /// <param name="byVolume">By link, false for a simple average. By default none is simple.</param>
    public static List<MackLink> Of(IReadOnlyList<List<Step>> steps, IReadOnlyList<bool>? byVolume = null)
    {
        // The two weightings' variances are in different units, so each is extrapolated from its own kind.
        var ofVolume = Variances(steps, byVolume: true);
        var ofSimple = byVolume?.Contains(false) == true ? Variances(steps, byVolume: false) : [];
        return
        [
            .. steps.Select(
                (own, link) =>
                    byVolume?[link] == false
                        ? new MackLink(ofSimple[link], own.Count, ByVolume: false)
                        : new MackLink(ofVolume[link], own.Volume(), ByVolume: true)
            ),
        ];
    }

    /// <summary>Null with fewer than two ratios.</summary>
    public static double? Measure(List<Step> steps, bool byVolume = true)
    {
        var ratios = steps.FindAll(LinkAverages.HasRatio);
        var mean = byVolume ? ratios.VolumeWeighted() : ratios.Weighted(_ => 1);
        return ratios.Count > 1
            ? ratios.Sum(step => (byVolume ? step.From.Loss : 1) * Math.Pow(step.Ratio - mean, 2)) / (ratios.Count - 1)
            : null;
    }

    /// <summary>
    /// A tail as one more link (Mack 1999). It stands where the trend of the factors would reach it, and takes its two
    /// errors from their trends at that place, each trend on a log scale. Null unless the factors fall.
    /// </summary>
    public static MackLink? OfTail(Pattern pattern, IReadOnlyList<MackLink> links)
    {
        var byVolume = links[^1].ByVolume;
        var alike = links.Select(link => link.ByVolume == byVolume ? link : link with { Variance = null }).ToList();
        if (
            Trend(pattern.Factors.Select(double? (factor) => factor - 1)) is not { Slope: < 0 } factors
            || Trend(alike.Select(link => link.Variance)) is not { } variances
            || Trend(alike.Select(link => link.Variance / link.Weight)) is not { } errors
        )
        {
            return null;
        }

        var place = (Math.Log(Math.Abs(pattern.Tail - 1)) - factors.Intercept) / factors.Slope;
        return new MackLink(variances.At(place), variances.At(place) / errors.At(place), byVolume);
    }

    /// <summary>The weight that a ratio from this loss has.</summary>
    public double WeightOf(double loss) => ByVolume ? loss : 1;

    private static List<double?> Variances(IEnumerable<List<Step>> links, bool byVolume)
    {
        var variances = new List<double?>();
        foreach (var steps in links)
        {
            variances.Add(Measure(steps, byVolume) ?? Extrapolated(variances));
        }

        return variances;
    }

    /// <summary>A single ratio has no scatter, so Mack carries on the decline of the two links before it.</summary>
    private static double? Extrapolated(List<double?> before) =>
        before switch
        {
            [.., > 0 and double earlier, double last] => Math.Min(last * last / earlier, Math.Min(earlier, last)),
            [.., 0, not null] => 0,
            [.., var last] => last,
            _ => null,
        };

    private static LogLine? Trend(IEnumerable<double?> values)
    {
        var points = values.Index().Where(point => point.Item is > 0 and < double.MaxValue).ToList();
        if (points.Count < 2)
        {
            return null;
        }

        double[] places = [.. points.Select(point => point.Index)];
        var (intercept, slope) = Fit.Line(places, [.. points.Select(point => Math.Log(point.Item ?? 0))]);
        return new LogLine(intercept, slope);
    }

    private sealed record LogLine(double Intercept, double Slope)
    {
        public double At(double place) => Math.Exp(Intercept + (Slope * place));
    }
}
