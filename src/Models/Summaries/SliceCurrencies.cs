using System.Text.RegularExpressions;

namespace Bondy.Models.Summaries;

/// <summary>Reserves know a slice by its label, which names every key on which the slices differ.</summary>
internal static partial class SliceCurrencies
{
    /// <summary>Null when the slice states none, or all state the same.</summary>
    public static string? Of(string label) => Currency().Match(label) is { Success: true } found ? found.Value : null;

    /// <summary>A notice if the slices state several currencies.</summary>
    public static IEnumerable<Notice> Notices(IEnumerable<string> labels)
    {
        var stated = labels.Distinct().Select(Of).OfType<string>().Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        if (stated.Count > 1)
        {
            yield return new Notice(
                SeriousNotices.MixedCurrencies,
                $"The slices are in different currencies, {InputException.Quote(string.Join(", ", stated))}, so a "
                    + "total or a payment over all of them adds unlike amounts. Use each slice's or currency's total."
            );
        }
    }

    [GeneratedRegex("(?<=(^|, )currency=).*?(?=, [^,=]+=|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Currency();
}
