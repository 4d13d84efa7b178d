using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Risk;

namespace Bondy.Reserving.Reviews.Selecting;

/// <summary>The book's total, and one for each currency when there are several.</summary>
internal sealed class ReviewTotals
{
    private readonly IReadOnlyList<SegmentResult> _segments;
    private readonly Assumptions _assumptions;
    private readonly List<Notice> _notices = [];

    /// <param name="assumptions">Resolved.</param>
    public ReviewTotals(IReadOnlyList<SegmentResult> segments, Assumptions assumptions)
    {
        _segments = segments;
        _assumptions = assumptions;
        var all = Enumerable.Range(0, segments.Count).ToList();
        var currencies = all.GroupBy(at => segments[at].Review.Currency, StringComparer.OrdinalIgnoreCase).ToList();
        var rates = assumptions.ExchangeRates ?? new Dictionary<string, double>();
        var unrated = segments
            .Select(segment => segment.Review.Currency)
            .Distinct()
            .Where(currency => currency is null || !rates.ContainsKey(currency))
            .ToList();
        ByCurrency = currencies.Count > 1 ? currencies.ConvertAll(alike => Of([.. alike], alike.Key, null)) : [];
        if (unrated.Count == 0)
        {
            Rates = rates;
            Total = Of(all, rates.Where(rate => rate.Value == 1).Select(rate => rate.Key).FirstOrDefault(), rates);
        }
        else if (currencies is [var only])
        {
            Total = Of(all, only.Key, null);
        }
        else
        {
            Total = new BookTotal { Lacks = [.. segments.Select(segment => segment.Review.Name)] };
            var names = unrated.Select(currency =>
                currency is null ? "segments that state none" : InputException.Quote(currency)
            );
            _notices.Add(
                new Notice(
                    SeriousNotices.MixedCurrencies,
                    "The segments are in different currencies, so each currency has its own total. "
                        + $"For one total, exchange_rates needs a rate for {string.Join(", ", names)}."
                )
            );
        }

        if (segments.Select(segment => segment.Review.ValuationDate).OfType<DateOnly>().Distinct().Skip(1).Any())
        {
            _notices.Add(
                new Notice(
                    "valuation_dates_differ",
                    "The segments are valued at different dates, and each is discounted to its own."
                )
            );
        }
    }

    public BookTotal Total { get; }

    /// <summary>What a unit of each currency counts for in the total. Null if they were not converted.</summary>
    public IReadOnlyDictionary<string, double>? Rates { get; }

    public IReadOnlyList<BookTotal> ByCurrency { get; }

    public IReadOnlyList<Notice> Notices => _notices;

    private BookTotal Of(List<int> positions, string? currency, IReadOnlyDictionary<string, double>? rates)
    {
        var known = positions.FindAll(at => _segments[at].Total is not null);
        var total = new BookTotal
        {
            Currency = currency,
            Lacks = [.. positions.Except(known).Select(at => _segments[at].Review.Name)],
        };
        if (known.Count == 0)
        {
            return total;
        }

        var parts = known.Select(at => _segments[at].Total?.Times(rates?[_segments[at].Review.Currency ?? ""] ?? 1));
        var copula = new Copula([.. parts.OfType<Outcomes>()], _assumptions.Seed ?? 0);
        var chosen = _assumptions.Correlation ?? new SegmentCorrelation(0);
        var levels = known.Select(at => _segments[at].Review.RiskLevel).Distinct().ToList();
        var level = levels is [{ } shared] ? shared : _assumptions.RiskLevel ?? 0;
        var independent = copula.Total(new SegmentCorrelation(0).Between);
        var joined = chosen is { Common: 0, Matrix: null }
            ? independent
            : copula.Total((row, column) => chosen.Between(known[row], known[column]));
        return joined.Into(total, level) with
        {
            RiskLevel = level,
            Independent = independent.Into(new Figures(), level),
            FullyCorrelated = copula.Total(new SegmentCorrelation(1).Between).Into(new Figures(), level),
        };
    }
}
