using System.Numerics.Tensors;
using Bondy.Models.Data;
using Bondy.Models.Fitting;

namespace Bondy.Models.Predicting;

/// <summary>Development by a factor for each link. It has no tail: ultimate is the end of the last link.</summary>
/// <param name="shares">Without them, a link's log factor is spread evenly over its lags.</param>
internal class LinkDevelopment(Posterior draws, LinkShares? shares = null) : Development(draws.Count)
{
    protected IReadOnlyList<LinkDraws> Links { get; } = [.. LinksOf(draws)];

    public override double FirstLag => Links[0].Link.From;

    public override double LastLag => Links[^1].Link.To;

    public override bool Covers(double fromLag, double toLag) =>
        Link.Cover(Links.Select(link => link.Link), fromLag, toLag);

    public override void LogFactors(Stretch stretch, int first, Span<double> result)
    {
        result.Clear();
        foreach (var (link, logFactors) in Links)
        {
            var share = shares?.Of(link, stretch.FromLag, stretch.ToLag) ?? link.Share(stretch.FromLag, stretch.ToLag);
            if (share > 0)
            {
                TensorPrimitives.MultiplyAdd(logFactors.AsSpan(first, result.Length), share, result, result);
            }
        }
    }

    public override void Variances(
        Stretch stretch,
        double premium,
        ReadOnlySpan<double> previous,
        int first,
        Span<double> result
    ) => result.Clear();

    private static IEnumerable<LinkDraws> LinksOf(Posterior draws)
    {
        foreach (var (name, values) in draws.Names.Zip(draws.Values))
        {
            if (Link.Named(name) is { } link)
            {
                yield return new LinkDraws(link, values);
            }
        }
    }
}

internal sealed record LinkDraws(Link Link, double[] LogFactors);
