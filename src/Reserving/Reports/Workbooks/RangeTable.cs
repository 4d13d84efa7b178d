using System.Globalization;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

internal sealed record NamedRange(string Name, Distribution? Amounts);

/// <summary>Simulated amounts with their standard deviations and quantiles.</summary>
internal static class RangeTable
{
    public static IEnumerable<NamedRange> Of(Figures? figures) =>
        [
            new("Unpaid", figures?.Unpaid),
            new("IBNR", figures?.Ibnr),
            new("Discounted unpaid", figures?.Discounted),
            new("One-year change in ultimate", figures?.OneYear),
        ];

    public static void Write(SheetWriter sheet, string title, IReadOnlyList<NamedRange> ranges)
    {
        var keys = ranges.SelectMany(range => range.Amounts?.Quantiles.Keys ?? []).Distinct().ToList();
        if (keys.Count == 0)
        {
            return;
        }

        var percents = keys.Select(key => $"{100 * double.Parse(key, CultureInfo.InvariantCulture):0.####}%");
        sheet.Table(title, null, ["Simulated", "Mean", "SD", .. percents], [.. ranges.Select(Row)]);

        SheetCell[] Row(NamedRange range) =>
            [
                range.Name,
                SheetCell.Simulated(range.Amounts?.Mean),
                SheetCell.Simulated(range.Amounts?.Sd),
                .. keys.Select(key =>
                    range.Amounts?.Quantiles.TryGetValue(key, out var at) == true
                        ? SheetCell.Simulated(at)
                        : SheetCell.Unknown
                ),
            ];
    }
}
