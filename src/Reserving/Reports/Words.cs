using System.Globalization;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Methods;

namespace Bondy.Reserving.Reports;

/// <summary>The review's names and numbers, as a reader sees them.</summary>
internal static class Words
{
    public const string Unknown = "–";

    /// <summary>Unpaid, or IBNR where no paid losses are given.</summary>
    public static Distribution? Reserve(this Figures figures) => figures.Unpaid ?? figures.Ibnr;

    public static string ReserveName(this Figures? figures) =>
        figures is { Unpaid: null, Ibnr: not null } ? "IBNR" : "Unpaid";

    public static double? Low(this Distribution distribution) => distribution.At("0.05");

    public static double? High(this Distribution distribution) => distribution.At("0.95");

    public static double? OneIn200(this Distribution distribution) => distribution.At("0.995");

    public static string Date(DateOnly date) => date.ToString("d MMMM yyyy", CultureInfo.InvariantCulture);

    public static string Factor(double? factor) => factor is null ? Unknown : $"{factor:0.0000}";

    public static string Percent(double? share) => share is null ? Unknown : $"{share * 100:0.######}%";

    /// <summary>A share as a field shows it, without the noise that multiplying leaves.</summary>
    public static string? TypedPercent(double? share) => (share * 100)?.ToString("G12", CultureInfo.InvariantCulture);

    public static string WholePercent(double? share) => share is null ? Unknown : $"{share * 100:0}%";

    public static string Age(double months) => $"{months:0.##}";

    /// <summary>Turns fitted_factors into Fitted factors.</summary>
    public static string Title(string name) => char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' ');

    public static string Weights(IReadOnlyDictionary<string, double> weights) =>
        weights.Count switch
        {
            0 => "Typed ultimate",
            1 => ReviewMethods.TitleOf(weights.Keys.First()),
            _ => string.Join(
                ", ",
                weights.Select(weight => $"{Percent(weight.Value)} {ReviewMethods.TitleOf(weight.Key)}")
            ),
        };

    /// <summary>Beside a book in USD thousands, its GBP segments are in GBP thousands.</summary>
    public static string Units(Review review, string? currency)
    {
        if (review.Assumptions.Units is not { } units)
        {
            return currency ?? "the data's own units";
        }

        if (currency is null || units.Contains(currency, StringComparison.OrdinalIgnoreCase))
        {
            return units;
        }

        var words = units.Split(' ');
        var currencies = review
            .CurrencyTotals.Select(total => total.Currency)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        return words.Any(currencies.Contains)
            ? string.Join(' ', words.Select(word => currencies.Contains(word) ? currency : word))
            : $"{units} ({currency})";
    }

    /// <summary>Where the selection stands among Bondy's own outcomes.</summary>
    public static string? ModelRank(Figures? total) =>
        total?.ModelRank is { } rank ? $"{WholePercent(rank)} of Bondy's own draws lie below this mean." : null;

    public static string Of(Notice notice) =>
        notice.Message + (notice.Cells.Count > 0 ? $" (cells: {notice.Cells.Count:N0})" : "");

    private static double? At(this Distribution distribution, string probability) =>
        distribution.Quantiles.TryGetValue(probability, out var quantile) ? quantile : null;
}
