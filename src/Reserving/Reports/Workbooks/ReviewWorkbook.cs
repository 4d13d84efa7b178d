using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Worksheets;
using ClosedXML.Excel;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>A review as a workbook that an auditor can follow, with the classical methods as live formulas.</summary>
internal static class ReviewWorkbook
{
    private const int MostCells = 250_000;
    private const int MostSegments = 200;
    private const int MostAges = 2_000;

    /// <exception cref="InputException">The review is too large for a workbook. Nothing has been written.</exception>
    public static void Write(Stream stream, Review review)
    {
        CheckSize(review);
        using var workbook = new XLWorkbook();
        var money = MoneyFormat(review);
        SheetWriter Add(string name) => new(workbook.AddWorksheet(name), money);

        NoticeSheet.Write(Add("Notices"), review);
        var summary = Add("Summary");
        var ultimates = new List<string?>();
        var names = SheetNames.Of([.. review.Segments.Select(segment => segment.Name)]);
        foreach (var (name, segment) in names.Zip(review.Segments))
        {
            var sheet = new SegmentSheet(Add(name), review, segment);
            var live = new List<LiveUltimates>();
            foreach (var losses in Losses.Of(review, segment))
            {
                var data = Add($"{name} {losses.Word}");
                data.Title($"{segment.Name}: {losses.Word} losses", Captions.Basis(review, segment));
                live.AddRange(new DataSheet(data, segment, losses).Write());
                if (losses.Restated(segment) is { RestatedBy: { } method } restated)
                {
                    var adjusted = Add($"{name} {(losses.Kind == LossKinds.Paid ? "paid" : "case")} B-S");
                    adjusted.Title($"{segment.Name}: {method.Title}", Captions.Basis(review, segment));
                    live.AddRange(new DataSheet(adjusted, segment, restated).Write());
                }
            }

            ultimates.Add(sheet.Write(live));
        }

        new SummarySheet(summary, review).Write(ultimates);
        AssumptionSheets.WriteReadable(Add("Assumptions"), review);
        AssumptionSheets.WriteJson(Add("Assumptions as JSON"), review);

        // Saving seeks, which a response cannot. Viewers that do not calculate show the values saved here.
        using var file = new MemoryStream();
        workbook.SaveAs(file, new SaveOptions { EvaluateFormulasBeforeSaving = true });
        file.WriteTo(stream);
    }

    /// <summary>Enough decimals for the smallest segment, which may be counted in millions.</summary>
    private static string MoneyFormat(Review review)
    {
        var smallest = review
            .Segments.Select(segment => Math.Abs(segment.Total?.Ultimate?.Mean ?? 0))
            .Where(ultimate => ultimate > 0)
            .DefaultIfEmpty(double.MaxValue)
            .Min();
        return smallest switch
        {
            < 10 => "#,##0.000",
            < 1000 => "#,##0.0",
            _ => "#,##0",
        };
    }

    private static void CheckSize(Review review)
    {
        const int CellsOfOrigin = 80;
        const int CellsOfRatio = 7;
        var tables = review.Segments.SelectMany(segment => Losses.Of(review, segment)).ToList();
        var cells =
            review.Segments.Sum(segment => (long)segment.Origins.Count * CellsOfOrigin)
            + tables.Sum(losses => (long)losses.Table.Losses.Sum(origin => origin.Cells.Count) * CellsOfRatio);
        if (cells > MostCells || review.Segments.Count > MostSegments)
        {
            throw SheetWriter.TooLarge(
                $"A review's workbook is limited to {MostCells:N0} cells and {MostSegments} segments, "
                    + $"and this one would have about {cells:N0} and {review.Segments.Count:N0}."
            );
        }

        if (tables.Exists(losses => losses.Ages.Count > MostAges))
        {
            throw SheetWriter.TooLarge($"A review's workbook is limited to {MostAges:N0} different ages.");
        }
    }
}
