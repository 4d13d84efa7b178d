using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>The words and rows that several sheets share.</summary>
internal static class Captions
{
    public const string Key =
        "Blue on cream is an input. Italic on pale blue is simulated: a value that does not follow changes made here. "
        + "n/a cannot be known from the data given.";

    public static IReadOnlyList<string> FigureHeadings { get; } =
    ["Paid", "Case reserves", "IBNR", "Unpaid", "Ultimate", "Discounted unpaid", "Risk adjustment"];

    public static SheetCell[] FigureCells(Figures? figures) =>
        [
            SheetCell.Number(figures?.Paid),
            SheetCell.Number(figures?.Case),
            SheetCell.Simulated(figures?.Ibnr?.Mean),
            SheetCell.Simulated(figures?.Unpaid?.Mean),
            SheetCell.Simulated(figures?.Ultimate?.Mean),
            SheetCell.Simulated(figures?.Discounted?.Mean),
            SheetCell.Simulated(figures?.RiskAdjustment),
        ];

    public static string Basis(Review review, SegmentReview? segment = null)
    {
        var date = segment?.ValuationDate ?? review.ValuationDate;
        var currency = segment is null ? review.Total.Currency : segment.Currency;
        return $"Valued at {date.Iso()}. Amounts in {Words.Units(review, currency)}.";
    }
}
