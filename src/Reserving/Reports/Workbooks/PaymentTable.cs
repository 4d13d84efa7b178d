using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

internal static class PaymentTable
{
    /// <summary>Payments in the same period are added together.</summary>
    public static void Write(SheetWriter sheet, string title, string? note, IEnumerable<ExpectedPayment> payments)
    {
        var periods = payments
            .GroupBy(payment => new Period(payment.PeriodStart, payment.PeriodEnd))
            .OrderBy(period => period.Key)
            .ToList();
        if (periods.Count == 0)
        {
            sheet.Heading(title);
            sheet.Paragraph(note ?? "None are expected.");
            return;
        }

        var block = sheet.Table(title, note, ["Period", "Mean payment", "Discounted"], periods.Count + 1);
        foreach (var (row, period) in periods.Index())
        {
            block.PutRow(
                row,
                period.Key.ToString(),
                SheetCell.Simulated(period.Sum(payment => payment.Amount)),
                SheetCell.Simulated(period.Sum(payment => payment.Discounted))
            );
        }

        block.PutRow(periods.Count, Block.Bold(["Total", block.Sum(1), block.Sum(2)]));
    }
}
