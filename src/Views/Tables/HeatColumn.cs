using Bondy.Reserving.Reports;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Views;

/// <summary>One link's ratios, shaded by how far each lies from their median.</summary>
internal sealed class HeatColumn
{
    private const double Near = 0.25;
    private const double Far = 0.65;

    private readonly Dictionary<string, ObservedRatio> _byOrigin;
    private readonly double _median;
    private readonly double _reach;

    public HeatColumn(LinkColumn link)
    {
        Link = link;
        _byOrigin = link.Ratios.ToDictionary(ratio => ratio.Origin);
        var kept = link
            .Ratios.Where(ratio => !ratio.Excluded)
            .Select(ratio => ratio.Ratio)
            .OfType<double>()
            .Order()
            .ToList();
        if (kept.Count > 0)
        {
            _median = (kept[(kept.Count - 1) / 2] + kept[kept.Count / 2]) / 2;
            _reach = Math.Max(kept[^1] - _median, _median - kept[0]);
        }
    }

    public LinkColumn Link { get; }

    public ObservedRatio? Of(string origin) => _byOrigin.GetValueOrDefault(origin);

    public string Class(ObservedRatio ratio) =>
        ratio switch
        {
            { Excluded: true } => "excluded",
            { Outlier: true } => $"outlier {Shade(ratio)}",
            { Used: false } => $"unused {Shade(ratio)}",
            _ => Shade(ratio),
        };

    /// <summary>Marked in the text itself, for a screen reader and a printer without colour.</summary>
    public string Text(ObservedRatio ratio)
    {
        var number = ratio.Ratio is { } known ? $"{known:0.000}" : Words.Unknown;
        var arrow = ratio.Ratio > _median ? "▲" : "▼";
        var flagged = ratio.Outlier ? $"{arrow} {number}" : number;
        return ratio.Excluded ? $"[{flagged}]" : flagged;
    }

    private string Shade(ObservedRatio ratio) =>
        ((ratio.Ratio - _median) / _reach) switch
        {
            < -Far => "lowest",
            < -Near => "low",
            > Far => "highest",
            > Near => "high",
            _ => "middle",
        };
}
