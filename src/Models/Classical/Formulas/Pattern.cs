using Bondy.Models.Data;

namespace Bondy.Models.Classical.Formulas;

/// <summary>A factor for each link, and one for all that follows.</summary>
internal sealed record Pattern(IReadOnlyList<Link> Links, IReadOnlyList<double> Factors, double Tail)
{
    /// <summary>Null before the first link, where nothing is known.</summary>
    public double? ToUltimate(double lag) =>
        Links.Count == 0 || lag < Links[0].From - Link.SameLag ? null : Tail * Between(lag, double.PositiveInfinity);

    /// <summary>A part of a link takes that power of its factor.</summary>
    public double Between(double fromLag, double toLag)
    {
        var product = 1.0;
        for (var link = 0; link < Links.Count; link++)
        {
            product *= Math.Pow(Factors[link], Links[link].Share(fromLag, toLag));
        }

        return product;
    }
}
