using Bondy.Reserving.Reports.Tables;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>The book's answer as it was reviewed, and a place to sign it.</summary>
internal sealed class SummarySheet(SheetWriter sheet, Review review)
{
    private bool HasOneCurrency => review.CurrencyTotals.Count == 0;

    /// <param name="ultimates">For each segment, the address of its live selected ultimate.</param>
    public void Write(IReadOnlyList<string?> ultimates)
    {
        sheet.Title(review.Name is { } name ? $"Reserve review: {name}" : "Reserve review", Captions.Basis(review));
        sheet.Note(Captions.Key);
        if (review.Notices.Count(SeriousNotices.IsSerious) is > 0 and var serious)
        {
            sheet.Warning($"Serious notices: {serious:N0}. Read the Notices sheet first.");
        }

        if (review.Total.Lacks.Count > 0)
        {
            sheet.Warning($"The total leaves out: {string.Join("; ", review.Total.Lacks)}.");
        }

        WriteTotals();
        if (MovementTables.Since(review) is { } since)
        {
            MovementBlocks.WriteReserves(sheet, since, MovementTables.OfBook(review));
            MovementBlocks.WriteUltimates(sheet, since, "Segment", MovementTables.OfBook(review));
            if (MovementTables.CurrenciesMeaning(review) is { } meaning)
            {
                sheet.Note(meaning);
            }
        }

        WriteSegments(ultimates);
        WriteBridge();
        sheet.Heading("Sign-off");
        foreach (var label in (string[])["Prepared by, and date", "Reviewed by, and date", "Approved by, and date"])
        {
            sheet.LineToFillIn(label);
        }

        WritePayments();
    }

    private void WriteTotals()
    {
        var total = review.Total;
        IEnumerable<BookTotal> totals = [total, .. review.CurrencyTotals];
        sheet.Table(
            "Total",
            "Means. Unpaid is ultimate less paid, and is case reserves plus IBNR.",
            ["Book", .. Captions.FigureHeadings],
            [.. totals.Select(one => Block.Bold([AnswerTables.TotalLabel(review, one), .. Captions.FigureCells(one)]))]
        );
        foreach (var one in AnswerTables.Totals(review))
        {
            var unexpired = one.Unexpired is { } amount
                ? $" Losses of {MoneyFormat.For(one).Of(amount)} have yet to occur, and are in no figure here."
                : "";
            var discounting = AssumptionTables.Discounting(review, one);
            sheet.Note($"{AnswerTables.TotalLabel(review, one)}: {discounting} {Words.ModelRank(one)}{unexpired}");
        }

        var ranges = RangeTable.Of(total).ToList();
        if (review.Segments.Count > 1)
        {
            ranges.Add(new("Unpaid at correlation 0", total.Independent?.Unpaid));
            ranges.Add(new("Unpaid at correlation 1", total.FullyCorrelated?.Unpaid));
        }

        RangeTable.Write(sheet, "Range of the total", ranges);
        foreach (var one in review.CurrencyTotals)
        {
            RangeTable.Write(sheet, $"Range: {AnswerTables.TotalLabel(review, one)}", [.. RangeTable.Of(one)]);
        }
    }

    private void WriteSegments(IReadOnlyList<string?> ultimates)
    {
        sheet.Table(
            "Segments",
            "Each in its own currency. The last column follows changes made in this workbook; the rest are as reviewed.",
            ["Segment", .. Captions.FigureHeadings, "Ultimate in this workbook"],
            [.. review.Segments.Zip(ultimates, Row)]
        );

        static SheetCell[] Row(SegmentReview segment, string? ultimate) =>
            segment.Error is null
                ?
                [
                    segment.Name,
                    .. Captions.FigureCells(segment.Total),
                    ultimate is null ? SheetCell.Unknown : SheetCell.Live($"{ultimate}"),
                ]
                : [segment.Name, "Not reviewed: see the Notices sheet."];
    }

    private void WriteBridge()
    {
        var segments = review.Segments.Where(segment => segment.Bridge.Count > 0).ToList();
        var steps = segments
            .Select(segment => segment.Bridge[0])
            .Concat(segments.OrderByDescending(segment => segment.Bridge.Count).SelectMany(segment => segment.Bridge))
            .Select(step => step.Name)
            .Distinct()
            .ToList();
        if (steps.Count == 0)
        {
            return;
        }

        var isTotalled =
            HasOneCurrency && segments.Count > 1 && segments.DistinctBy(one => one.Bridge[0].Name).Count() == 1;
        var block = sheet.Table(
            "Bridge from the chain ladder to the selection",
            "It ends at unpaid, or at IBNR for a segment with no paid losses. Each segment's sheet explains the steps.",
            ["Segment", .. steps.Select(Words.Title), "Selected"],
            segments.Count + (isTotalled ? 1 : 0)
        );
        foreach (var (row, segment) in segments.Index())
        {
            var amounts = steps.Select(name =>
                segment.Bridge.FirstOrDefault(step => step.Name == name) is { } step
                    ? SegmentSheet.AmountOf(step, segment)
                    : SheetCell.Unknown
            );
            var sum = SheetCell.Live($"SUM({block.At(row, 1)}:{block.At(row, steps.Count)})");
            block.PutRow(row, [segment.Name, .. amounts, sum]);
        }

        if (isTotalled)
        {
            var sums = Enumerable.Range(1, steps.Count + 1).Select(column => block.Sum(column));
            block.PutRow(segments.Count, Block.Bold(["Total", .. sums]));
        }
    }

    private void WritePayments()
    {
        foreach (var segments in review.Segments.GroupBy(segment => HasOneCurrency ? null : segment.Currency))
        {
            var lacking = segments.Where(segment => segment.Payments is null).Select(one => one.Name).ToList();
            var title = HasOneCurrency ? "Payments" : $"Payments in {segments.Key ?? "no stated currency"}";
            PaymentTable.Write(
                sheet,
                title,
                lacking.Count > 0 ? $"No payments are known for: {string.Join("; ", lacking)}." : null,
                segments.SelectMany(segment => segment.Payments ?? [])
            );
        }
    }
}
