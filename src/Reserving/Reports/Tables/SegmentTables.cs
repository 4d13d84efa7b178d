using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reports.Tables;

internal static class SegmentTables
{
    public static Table MethodTotals(SegmentReview segment)
    {
        var amounts = MoneyFormat.For(segment.Total);
        return Columns.Tabulate(
            "Methods' totals",
            MethodColumn.Of(segment),
            new("Method", method => method.Title),
            new("Unpaid", method => amounts.Of(method.Total.Unpaid)),
            new("IBNR", method => amounts.Of(method.Total.Ibnr)),
            new("Standard error", method => amounts.Of(method.Total.StandardError)),
            new("One-year error", method => amounts.Of(method.Total.OneYearStandardError))
        );
    }

    /// <summary>By the calendar year in which each period ends.</summary>
    public static IReadOnlyList<ExpectedPayment> ByYear(IEnumerable<ExpectedPayment> payments) =>
        [.. payments.GroupBy(payment => payment.PeriodEnd.Year).Select(year => Sum([.. year]))];

    public static Table Payments(IReadOnlyList<ExpectedPayment> years, MoneyFormat amounts)
    {
        const int YearsApart = 10;
        var rows = years.Take(YearsApart).Select(year => new PaymentRow($"{year.PeriodEnd.Year}", year)).ToList();
        if (years.Count > YearsApart)
        {
            rows.Add(new("Later", Sum([.. years.Skip(YearsApart)])));
        }

        var table = Columns.Tabulate(
            "Expected payments",
            [.. rows, new PaymentRow("Total", Sum(years))],
            new("Year", row => row.Label),
            new("Payments", row => amounts.Of(row.Sum.Amount)),
            new("Discounted", row => amounts.Of(row.Sum.Discounted))
        );
        return table with { EndsWithTotal = true };
    }

    public static Table MackTests(LossDiagnostics diagnostics)
    {
        NamedTest[] tests =
        [
            new("Calendar effects (95%)", diagnostics.CalendarEffects),
            new("Correlated factors (50%)", diagnostics.CorrelatedFactors),
        ];
        return Columns.Tabulate(
            "Mack's tests",
            tests,
            new("Test", row => row.Name),
            new("Statistic", row => row.Test is { } test ? $"{test.Statistic:0.00}" : Words.Unknown),
            new("Range", row => row.Test is { } test ? $"{test.Lower:0.00} to {test.Upper:0.00}" : Words.Unknown),
            new("Result", row => Verdict(row.Test))
        );
    }

    public static Table LastDiagonals(LossDiagnostics diagnostics, MoneyFormat amounts) =>
        Columns.Tabulate(
            "The last diagonals, as the chain ladder would have predicted them",
            diagnostics.LastDiagonals,
            new("Diagonal", row => $"{row.Date:yyyy-MM-dd}"),
            new("Actual", row => amounts.Of(row.Actual)),
            new("Expected", row => amounts.Of(row.Expected)),
            new("Standard error", row => amounts.Of(row.StandardError))
        );

    private static string Verdict(MackTest? test) =>
        test switch
        {
            null => "Too few ratios",
            { Passed: true } => "Inside",
            _ => "Outside",
        };

    private static ExpectedPayment Sum(IReadOnlyList<ExpectedPayment> payments) =>
        new(
            payments[0].PeriodStart,
            payments[^1].PeriodEnd,
            payments.Sum(payment => payment.Amount),
            payments.Sum(payment => payment.Discounted)
        );

    private sealed record PaymentRow(string Label, ExpectedPayment Sum);

    private sealed record NamedTest(string Name, MackTest? Test);
}
