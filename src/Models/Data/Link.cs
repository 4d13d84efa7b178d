using System.Globalization;

namespace Bondy.Models.Data;

/// <summary>A span of lags, in months, that has a factor of its own.</summary>
internal readonly record struct Link(double From, double To)
{
    public const string LogFactor = "log_ata";
    public const double SameLag = 1e-5;

    // Keeps a lag that is on the grid from being rounded down to the link before.
    private const double GridTolerance = 1e-9;

    /// <summary>Parameters are named after their lags, so a stored fit describes itself.</summary>
    public string Name(string parameter) =>
        string.Create(CultureInfo.InvariantCulture, $"{parameter}_{From:0.######}_{To:0.######}");

    public static Link? Named(string name) =>
        name.Split('_') is ["log", "ata", var from, var to]
            ? new(double.Parse(from, CultureInfo.InvariantCulture), double.Parse(to, CultureInfo.InvariantCulture))
            : null;

    /// <summary>The share of this link between two lags. A part of a link takes that share of its log factor.</summary>
    public double Share(double from, double to)
    {
        var overlap = Math.Min(to, To) - Math.Max(from, From);
        return overlap > SameLag ? overlap / (To - From) : 0;
    }

    public bool Matches(Step step) => Math.Abs(step.From.Lag - From) < SameLag && Math.Abs(step.To.Lag - To) < SameLag;

    /// <summary>Whether every lag between these two lies in one of the links.</summary>
    public static bool Cover(IEnumerable<Link> links, double fromLag, double toLag) =>
        links.Sum(link => link.Share(fromLag, toLag) * (link.To - link.From)) > toLag - fromLag - (10 * SameLag);

    public static void RequireAtMost(int most, List<Link> links, string modelType)
    {
        if (links.Count > most)
        {
            throw new InputException(
                "too_large",
                $"{modelType} would fit {links.Count} factors, and the most is {most}. "
                    + "Narrow fit_window, or use a tail model.",
                "fit_window"
            );
        }
    }

    /// <summary>A regular grid in the commonest step, keeping the links that some step overlaps.</summary>
    public static List<Link> Grid(IReadOnlyList<Step> steps)
    {
        var groups = steps.CountBy(step => step.Lags).ToList();
        var (length, phase) = groups
            .AggregateBy(group => Shape(group.Key), 0, (count, group) => count + group.Value)
            .OrderByDescending(shape => shape.Value)
            .ThenBy(shape => shape.Key)
            .First()
            .Key;
        var first = groups.Min(group => group.Key.From);
        var last = groups.Max(group => group.Key.To);
        var start = phase + (length * Math.Floor(((first - phase) / length) + GridTolerance));
        return
        [
            .. Enumerable
                .Range(0, int.MaxValue)
                .Select(i => new Link(
                    Math.Max(first, start + (i * length)),
                    Math.Min(last, start + ((i + 1) * length))
                ))
                .TakeWhile(link => link.From < last - SameLag)
                .Where(link => groups.Exists(group => link.Share(group.Key.From, group.Key.To) > 0)),
        ];

        static (double Length, double Phase) Shape((double From, double To) lags)
        {
            var months = Math.Max(1, Math.Round(lags.To - lags.From));
            return (months, Math.Round(((lags.From % months) + months) % months, 6));
        }
    }
}
