using Bondy.Models.Data;
using MathNet.Numerics.Interpolation;

namespace Bondy.Models.Classical.Formulas;

/// <summary>A factor for each link, and one for all that follows, with a smooth curve between their lags.</summary>
/// <remarks>
/// The share of a period's ultimate that has emerged is the share earned, times the share of those losses that has
/// developed. The second depends on their mean age (Robbin and Homer, section IV), and is what is interpolated: by a
/// monotone cubic (Fritsch and Carlson 1980), with both on log scales.
/// </remarks>
internal sealed class Pattern(Exposure exposure, IReadOnlyList<Link> links, IReadOnlyList<double> factors, double tail)
{
    // A wild first factor must not make the youngest origin's grow without bound.
    private const double SteepestStart = 3;

    private CubicSpline? _logDeveloped;

    public IReadOnlyList<Link> Links { get; } = links;

    public IReadOnlyList<double> Factors { get; } = factors;

    public double Tail { get; } = tail;

    private CubicSpline LogDeveloped => _logDeveloped ??= Interpolate();

    public Pattern With(IReadOnlyList<double> factors, double tail) => new(exposure, Links, factors, tail);

    /// <summary>To the whole period's ultimate. Null more than a link before the first, where nothing is known.</summary>
    public double? ToUltimate(double lag) => ToFirstLink(lag) * Tail * Between(lag, double.PositiveInfinity);

    /// <summary>Whether the factor from this lag comes from the curve, and not from whole links alone.</summary>
    public bool IsInterpolated(double lag) =>
        Links.Count > 0 && (lag < Links[0].From - Link.SameLag || Links.Any(link => IsInside(link, lag)));

    /// <summary>The product of the links, and of the parts of links, between two lags.</summary>
    public double Between(double fromLag, double toLag)
    {
        var product = 1.0;
        for (var link = 0; link < Links.Count; link++)
        {
            product *= Math.Pow(Factors[link], Share(link, fromLag, toLag));
        }

        return product;
    }

    /// <summary>The share of a link's log factor that falls between two lags.</summary>
    public double Share(int link, double fromLag, double toLag) =>
        Math.Max(0, ShareDone(link, toLag) - ShareDone(link, fromLag));

    /// <summary>The factor from a lag to the start of the first link: 1 from there on, and null far before it.</summary>
    public double? ToFirstLink(double lag)
    {
        if (Links is not [var (first, second), ..])
        {
            return null;
        }

        if (lag >= first - Link.SameLag)
        {
            return 1;
        }

        var isNear = first <= exposure.EndLag || first - lag <= second - first + Link.SameLag;
        if (!isNear || exposure.EarnedAt(lag) <= 0)
        {
            return null;
        }

        // A loss that waits for one delay emerges at first in proportion to its age, and after two, as payments do, to
        // its square (II.5 and II.6). An inverse Burr curve goes from that power to the slope at the first link.
        var slope = Math.Clamp(LogDeveloped.Differentiate(LogAge(first)), 0, SteepestStart);
        var power = Math.Max(slope, Math.Clamp(2 * slope, 1, 2));
        var older = exposure.MeanAgeAt(first) / exposure.MeanAgeAt(lag);
        var development = Math.Pow(1 + (slope / power * (older - 1)), power);
        return development * exposure.EarnedAt(first) / exposure.EarnedAt(lag);
    }

    private static bool IsInside(Link link, double lag) =>
        lag > link.From + Link.SameLag && lag < link.To - Link.SameLag;

    // A cell may be valued on its period's first day, or even before it.
    private double LogAge(double lag) => Math.Log(Math.Max(exposure.MeanAgeAt(lag), 1e-9));

    private double LogEarned(double lag) => Math.Log(Math.Max(exposure.EarnedAt(lag), 1e-9));

    private double ShareDone(int link, double lag)
    {
        var (from, to) = Links[link];
        if (!IsInside(Links[link], lag))
        {
            return lag > (from + to) / 2 ? 1 : 0;
        }

        var share = (LogEmerged(lag) - LogEmerged(from)) / Math.Log(Factors[link]);
        return double.IsFinite(share) ? Math.Clamp(share, 0, 1) : (lag - from) / (to - from);

        double LogEmerged(double at) => LogDeveloped.Interpolate(LogAge(at)) + LogEarned(at);
    }

    private CubicSpline Interpolate()
    {
        var knots = new SortedList<double, double>();
        var emerged = 0.0;
        foreach (var (link, factor) in Links.Zip(Factors))
        {
            knots[LogAge(Math.Round(link.From, 6))] = emerged - LogEarned(link.From);
            emerged += Math.Log(factor);
            knots[LogAge(Math.Round(link.To, 6))] = emerged - LogEarned(link.To);
        }

        // The cubic needs three knots, so a straight line is carried on.
        while (knots.Count < 3)
        {
            var slope = knots.Count > 1 ? (knots.Values[1] - knots.Values[0]) / (knots.Keys[1] - knots.Keys[0]) : 0;
            knots[knots.Keys[^1] + 1] = knots.Values[^1] + slope;
        }

        return CubicSpline.InterpolatePchipSorted([.. knots.Keys], [.. knots.Values]);
    }
}
