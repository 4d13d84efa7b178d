using Bondy.Reserving.Reports.Tables;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Methods;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>One segment's answer, its methods and its selection.</summary>
internal sealed class SegmentSheet(SheetWriter sheet, Review review, SegmentReview segment)
{
    /// <summary>Only the first step, the chain ladder, owes nothing to the draws.</summary>
    public static SheetCell AmountOf(BridgeStep step, SegmentReview segment) =>
        step == segment.Bridge[0] ? SheetCell.Number(step.Amount) : SheetCell.Simulated(step.Amount);

    /// <returns>The address of the live selected ultimate, if there is one.</returns>
    public string? Write(IReadOnlyList<LiveUltimates> live)
    {
        sheet.Title($"Segment {segment.Name}", Captions.Basis(review, segment));
        if (segment.Error is { } error)
        {
            sheet.Warning($"Not reviewed: {error}");
            return null;
        }

        sheet.Note(Captions.Key);
        sheet.Table(
            "As reviewed",
            "Means. Unpaid is ultimate less paid, and is case reserves plus IBNR.",
            ["Origin", "Earned premium", .. Captions.FigureHeadings],
            [.. segment.Origins.Select(origin => Row(origin.Origin, origin)), Block.Bold(Row("Total", segment.Total))]
        );
        RangeTable.Write(sheet, "Range", [.. RangeTable.Of(segment.Total)]);
        WriteBridge();
        WriteMethods();
        var ownLive = new MethodTables(sheet, segment, null).Write();
        var ultimate = new SelectionTables(sheet, segment).Write([.. live, .. ownLive]);
        if (segment.RollForward is { } roll)
        {
            MovementBlocks.WriteUltimates(sheet, roll.PreviousValuationDate, "Origin", MovementTables.OfOrigins(roll));
        }

        var lack = segment.Payments is null ? "Not known without paid losses." : null;
        PaymentTable.Write(sheet, "Payments", lack, segment.Payments ?? []);
        DiagnosticTables.Write(sheet, segment);
        return ultimate;
    }

    private static SheetCell[] Row(string label, Figures? figures) =>
        [label, SheetCell.Number(figures?.EarnedPremium), .. Captions.FigureCells(figures)];

    private void WriteBridge()
    {
        var steps = AnswerTables.BridgeSteps(segment);
        if (steps.Count == 0)
        {
            return;
        }

        var block = sheet.Table("Bridge from the chain ladder", null, ["Step", "Amount"], steps.Count + 1);
        foreach (var (row, step) in steps.Index())
        {
            block.PutRow(row, Words.Title(step.Name), AmountOf(step, segment), $"  {step.Description}");
        }

        var end = segment.Total?.Unpaid is null ? "Selected IBNR" : "Selected unpaid";
        block.PutRow(steps.Count, Block.Bold([end, block.Sum(1)]));
    }

    private void WriteMethods()
    {
        var rows = new List<SheetCell[]>();
        foreach (var method in ReviewMethods.All)
        {
            if (segment.Methods.GetValueOrDefault(method.Name) is not { } result)
            {
                continue;
            }

            if (result.Total is not { } total)
            {
                rows.Add([method.Title, result.Missing]);
                continue;
            }

            double?[] amounts =
            [
                total.Ultimate,
                total.Unpaid,
                total.Ibnr,
                total.StandardError,
                total.OneYearStandardError,
            ];
            var source = SelectionTables.SourceOf(method);
            var cells = amounts.Select(amount => SheetCell.Number(amount, SheetCell.Money, source));
            rows.Add([method.Title, .. cells, $"  {result.Note}"]);
        }

        sheet.Table(
            "Methods, as reviewed",
            "A chain ladder's errors are Mack's, and Merz and Wüthrich's. A simulated method's is its draws' SD.",
            ["Method", "Ultimate", "Unpaid", "IBNR", "Standard error", "One-year error"],
            rows
        );
    }
}
