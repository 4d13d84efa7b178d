using System.Globalization;
using Bondy.Models.Data;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>The spans of lag that each have a departure from the curve.</summary>
internal static class LagBands
{
    /// <summary>The departure of every lag outside the bands.</summary>
    public const string Beyond = "departure_beyond";

    private const string Prefix = "departure";

    /// <summary>One for each of the commonest steps; in a longer triangle they widen with age.</summary>
    public static List<Link> Of(IReadOnlyList<Step> steps, Resolution? commonest, int most)
    {
        if (steps.Count == 0)
        {
            return [];
        }

        var first = steps.Min(step => step.Lags.From);
        var last = steps.Max(step => step.Lags.To);
        var length = commonest?.ApproximateMonths ?? 12;
        var count = Math.Max(1, (int)Math.Round((last - first) / length));
        var bandCount = Math.Min(count, most);
        var bands = new List<Link>();
        var taken = 0;
        for (var band = 1; band <= bandCount; band++)
        {
            var until = Math.Max(taken + 1, (int)Math.Round(Math.Pow(count, (double)band / bandCount)));
            until = Math.Min(until, count - (bandCount - band));
            bands.Add(new Link(first + (taken * length), band == bandCount ? last : first + (until * length)));
            taken = until;
        }

        return bands;
    }

    public static string Name(Link band) => band.Name(Prefix);

    public static Link? Named(string name) =>
        name.Split('_') is [Prefix, var from, var to]
            ? new(double.Parse(from, CultureInfo.InvariantCulture), double.Parse(to, CultureInfo.InvariantCulture))
            : null;
}
