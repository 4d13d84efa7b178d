using Bondy.Reserving.Reports.Tables;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>What has changed since the previous review, with the sums that reconcile it as formulas.</summary>
internal static class MovementBlocks
{
    public static void WriteReserves(SheetWriter sheet, DateOnly since, IReadOnlyList<MovementRow> all)
    {
        var rows = all.Where(row => row.Reserves is not null).ToList();
        if (rows.Count == 0)
        {
            return;
        }

        var isRevalued = IsRevalued(rows);
        var block = sheet.Table(
            $"Movement in unpaid since {since.Iso()}",
            MovementTables.ReservesMeaning,
            [
                "Segment",
                "Opening",
                "Paid",
                "Prior periods",
                .. If(isRevalued, MovementTables.OfExchangeRates),
                "New exposure",
                "Closing",
            ],
            rows.Count
        );
        var newExposure = isRevalued ? 5 : 4;
        foreach (var (at, (label, _, reserves)) in rows.Index())
        {
            block.PutRow(
                at,
                [
                    label,
                    SheetCell.Simulated(reserves?.Opening),
                    SheetCell.Number(reserves?.Paid),
                    SheetCell.Simulated(reserves?.PriorPeriods),
                    .. If(isRevalued, SheetCell.Simulated(reserves?.ExchangeRateEffect)),
                    SheetCell.Simulated(reserves?.NewExposure),
                    SheetCell.Live(
                        $"{block.At(at, 1)}-{block.At(at, 2)}+{block.At(at, 3)}+{block.At(at, newExposure)}"
                    ),
                ]
            );
        }
    }

    /// <param name="heading">Of the rows' labels.</param>
    public static void WriteUltimates(
        SheetWriter sheet,
        DateOnly since,
        string heading,
        IReadOnlyList<MovementRow> rows
    ) =>
        sheet.Table(
            $"Change in ultimate since {since.Iso()}",
            MovementTables.UltimateMeaning,
            [
                heading,
                "Previous ultimate",
                "Experience",
                "Of which restated",
                "Changed assumptions",
                .. If(IsRevalued(rows), MovementTables.OfExchangeRates),
                "New exposure",
                "Ultimate",
                "Actual paid",
                "Expected paid",
                "Rank",
                "Actual reported",
                "Expected reported",
                "Rank",
            ],
            [.. rows.Select(row => Cells(row, IsRevalued(rows)))]
        );

    private static bool IsRevalued(IReadOnlyList<MovementRow> rows) =>
        rows.Any(row => row.Movement.ExchangeRateEffect is not null);

    private static T[] If<T>(bool isShown, T cell) => isShown ? [cell] : [];

    private static SheetCell[] Cells(MovementRow row, bool isRevalued) =>
        [
            row.Label,
            SheetCell.Simulated(row.Movement.PreviousUltimate),
            SheetCell.Simulated(row.Movement.Experience),
            SheetCell.Simulated(row.Movement.Restated),
            SheetCell.Simulated(row.Movement.ChangedAssumptions),
            .. If(isRevalued, SheetCell.Simulated(row.Movement.ExchangeRateEffect)),
            SheetCell.Simulated(row.Movement.NewOrigins),
            SheetCell.Simulated(row.Movement.Ultimate),
            .. Cells(row.Movement.Paid),
            .. Cells(row.Movement.Reported),
        ];

    private static SheetCell[] Cells(ActualAgainstExpected? outcome) =>
        [
            SheetCell.Number(outcome?.Actual),
            SheetCell.Simulated(outcome?.Expected),
            SheetCell.Simulated(outcome?.Rank, SheetCell.Percent),
        ];
}
