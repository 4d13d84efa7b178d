using System.Globalization;
using Bondy.Models.Summaries;

namespace Bondy.Reserving.Squares;

/// <summary>The reserves of the slices in one currency.</summary>
internal sealed record CurrencyReserves(string Currency, ReserveDraws Draws, ReserveTotal Total);

/// <summary>Amounts in different currencies cannot be added, so what people read has a total for each.</summary>
internal static class Currencies
{
    private const string Unstated = "no stated currency";

    public static bool AreMixed(Square square) =>
        SliceCurrencies.Notices(square.Prediction.Reserves.Origins.Select(origin => origin.SliceLabel)).Any();

    /// <summary>For a part of a book that is squared as a triangle of its own.</summary>
    public static Square NoteBook(Square part, IEnumerable<BookPart> book)
    {
        var notices = SliceCurrencies.Notices(book.Select(one => one.Label)).Concat(part.Summary.Notices);
        return part with { Summary = part.Summary with { Notices = [.. notices] } };
    }

    /// <summary>Empty unless the slices state several currencies.</summary>
    public static IReadOnlyList<CurrencyReserves> Split(Square square)
    {
        if (!AreMixed(square))
        {
            return [];
        }

        var all = square.Prediction.Reserves;
        var quantiles = QuantilesOf(square);
        var split = new List<CurrencyReserves>();
        foreach (var alike in all.Origins.GroupBy(CurrencyOf, StringComparer.OrdinalIgnoreCase))
        {
            var draws = all with { Origins = [.. alike], Payments = [] };
            split.Add(new CurrencyReserves(alike.Key, draws, ReserveSummary.Of(draws, quantiles).Total));
        }

        return split;
    }

    /// <summary>Of slices that were fitted apart, a summary for each currency.</summary>
    public static IEnumerable<(string Currency, ReserveSummary Summary)> Summaries(Square book) =>
        book
            .Parts.GroupBy(part => SliceCurrencies.Of(part.Part.Label) ?? Unstated, StringComparer.OrdinalIgnoreCase)
            .Select(alike => (alike.Key, Together([.. alike]).Summary));

    /// <summary>Slices that were fitted apart as one book, at the quantiles that they have.</summary>
    public static Square Together(IReadOnlyList<SquaredPart> parts) =>
        BookTotals.Of(parts, QuantilesOf(parts[0].Square), CancellationToken.None);

    private static List<double> QuantilesOf(Square square) =>
        [.. square.Summary.Total.Reserve.Quantiles.Keys.Select(key => double.Parse(key, CultureInfo.InvariantCulture))];

    private static string CurrencyOf(OriginDraws origin) => SliceCurrencies.Of(origin.SliceLabel) ?? Unstated;
}
