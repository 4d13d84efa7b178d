using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reports.Tables;

/// <param name="Reserves">Null without paid losses.</param>
internal sealed record MovementRow(string Label, Movement Movement, ReserveMovement? Reserves = null);

/// <summary>What has changed since the previous review.</summary>
internal static class MovementTables
{
    public const string ReservesMeaning =
        "Opening, less paid, plus prior periods and new exposure, is closing: all undiscounted. Prior periods is the "
        + "change in the cost of exposure that was already earned, so a negative figure is a release.";

    public const string UltimateMeaning =
        "Experience is the new data under the previous assumptions, for exposure that was already earned. "
        + "Actual against expected leaves out new origins. Expected amounts follow the previous selection, and a rank "
        + "is the share of its draws below what happened.";

    public const string OfExchangeRates = "Of which exchange rates";

    /// <summary>Null for a book in one currency.</summary>
    public static string? CurrenciesMeaning(Review review) =>
        review is { CurrencyTotals.Count: > 0, RollForward: not null }
            ? "Each segment is in its own currency. The whole book opens at the previous exchange rates, and moves and "
                + "closes at today's."
            : null;

    /// <summary>Each segment that the previous review had, unless it is the whole book; then the book's total.</summary>
    public static List<MovementRow> OfBook(Review review)
    {
        var rows = new List<MovementRow>();
        foreach (var segment in review.Segments.Count > 1 || review.RollForward is null ? review.Segments : [])
        {
            if (segment.RollForward is { } own)
            {
                rows.Add(new MovementRow(segment.Name, own.Total, own.Reserves));
            }
        }

        if (review.RollForward is { } book)
        {
            rows.Add(new MovementRow(AnswerTables.TotalLabel(review, review.Total), book.Total, book.Reserves));
        }

        return rows;
    }

    public static List<MovementRow> OfOrigins(RollForward roll) =>
        [.. roll.Origins.Append(roll.Total).Select(movement => new MovementRow(movement.Origin ?? "Total", movement))];

    /// <summary>Null unless it is a roll-forward.</summary>
    public static DateOnly? Since(Review review) =>
        review.RollForward?.PreviousValuationDate
        ?? review.Segments.Max(segment => segment.RollForward?.PreviousValuationDate);

    public static Table Reserves(IReadOnlyList<MovementRow> rows, MoneyFormat amounts) =>
        Columns.Tabulate(
            "Movement in unpaid",
            [.. rows.Where(row => row.Reserves is not null)],
            new Column<MovementRow>("Segment", row => row.Label),
            new("Opening", row => amounts.Of(row.Reserves?.Opening)),
            new("Paid", row => amounts.Of(row.Reserves?.Paid)),
            new("Prior periods", row => amounts.Of(row.Reserves?.PriorPeriods)),
            new(OfExchangeRates, row => amounts.Of(row.Reserves?.ExchangeRateEffect)),
            new("New exposure", row => amounts.Of(row.Reserves?.NewExposure)),
            new("Closing", row => amounts.Of(row.Reserves?.Closing))
        );

    /// <param name="heading">Of the rows' labels.</param>
    public static Table Ultimates(string heading, IReadOnlyList<MovementRow> rows, MoneyFormat amounts)
    {
        var isRestated = rows.Any(row => row.Movement.Restated != 0);
        return Columns.Tabulate(
            "Change in ultimate",
            rows,
            new(heading, row => row.Label),
            new("Previous", row => amounts.Of(row.Movement.PreviousUltimate)),
            new("Experience", row => amounts.Of(row.Movement.Experience)),
            new("Of which restated", row => amounts.Of(isRestated ? row.Movement.Restated : null)),
            new("Changed assumptions", row => amounts.Of(row.Movement.ChangedAssumptions)),
            new(OfExchangeRates, row => amounts.Of(row.Movement.ExchangeRateEffect)),
            new("New exposure", row => amounts.Of(row.Movement.NewOrigins)),
            new("Ultimate", row => amounts.Of(row.Movement.Ultimate))
        );
    }

    public static Table Experience(string heading, IReadOnlyList<MovementRow> rows, MoneyFormat amounts) =>
        Columns.Tabulate(
            "Actual against expected",
            [.. rows.Where(row => row.Movement is not { Paid: null, Reported: null })],
            new Column<MovementRow>(heading, row => row.Label),
            new("Paid", row => amounts.Of(row.Movement.Paid?.Actual)),
            new("Expected paid", row => amounts.Of(row.Movement.Paid?.Expected)),
            new("Paid rank", row => Words.WholePercent(row.Movement.Paid?.Rank)),
            new("Reported", row => amounts.Of(row.Movement.Reported?.Actual)),
            new("Expected reported", row => amounts.Of(row.Movement.Reported?.Expected)),
            new("Reported rank", row => Words.WholePercent(row.Movement.Reported?.Rank))
        );

    /// <summary>The book's tables that have rows. A lone segment's changes are better read by origin.</summary>
    public static IEnumerable<Table> ForBook(Review review)
    {
        var rows = OfBook(review);
        var amounts = MoneyFormat.For(review.Total);
        Table[] tables =
            review.Segments.Count > 1
                ? [Reserves(rows, amounts), Ultimates("Segment", rows, amounts), Experience("Segment", rows, amounts)]
                : [Reserves(rows, amounts)];
        return WithRows(tables, endWithTotal: review.RollForward is not null);
    }

    public static IEnumerable<Table> ForSegment(SegmentReview segment)
    {
        var rows = segment.RollForward is { } roll ? OfOrigins(roll) : [];
        var amounts = MoneyFormat.For(segment.Total);
        return WithRows([Ultimates("Origin", rows, amounts), Experience("Origin", rows, amounts)], endWithTotal: true);
    }

    private static IEnumerable<Table> WithRows(Table[] tables, bool endWithTotal) =>
        tables.Where(table => table.Rows.Count > 0).Select(table => table with { EndsWithTotal = endWithTotal });
}
