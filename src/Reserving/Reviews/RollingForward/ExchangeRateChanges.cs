using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reviews.RollingForward;

/// <summary>What a unit of each currency is worth in that of today's total, now and in the previous review.</summary>
/// <param name="rates">Today's. Null when the segments are not converted.</param>
/// <param name="currency">That of today's total.</param>
internal sealed class ExchangeRateChanges(Review previous, IReadOnlyDictionary<string, double>? rates, string? currency)
{
    private const double Far = 2;

    public double Now(string? of) => rates?.GetValueOrDefault(of ?? "", 1) ?? 1;

    /// <summary>Today's rate, if the previous review had none.</summary>
    public double Before(string? of) => Stated(of) / (Stated(currency) ?? 1) ?? Now(of);

    public IEnumerable<Notice> Slips() =>
        (rates?.Keys ?? [])
            .Where(of => Now(of) / Before(of) is > Far or < 1 / Far)
            .Select(of => new Notice(
                SeriousNotices.LikelySlip,
                $"The exchange rate of {InputException.Quote(of)} (exchange_rates) is {Now(of)}, where the previous "
                    + $"review's was {Before(of):G6}. Give what one unit of it is worth in the total's currency."
            ));

    private double? Stated(string? of) =>
        of is not null && previous.Assumptions.ExchangeRates?.TryGetValue(of, out var rate) == true ? rate : null;
}
