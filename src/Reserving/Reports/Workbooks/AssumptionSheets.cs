using Bondy.Reserving.Reports.Tables;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Judgements;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>What the review assumed, in words and as the JSON that repeats it.</summary>
internal static class AssumptionSheets
{
    public static void WriteReadable(SheetWriter sheet, Review review)
    {
        sheet.Title("Assumptions", Captions.Basis(review));
        sheet.Heading("The whole book");
        foreach (var (name, value) in AssumptionTables.OfBook(review))
        {
            sheet.Paragraph($"{name}: {value}");
        }

        var table = AssumptionTables.Segments(review);
        foreach (var (segment, row) in review.Segments.Zip(table.Rows))
        {
            sheet.Heading($"Segment {segment.Name}");

            // As text, since a spreadsheet would round a seed to 15 digits.
            foreach (var (heading, cell) in table.Headings.Zip(row).Skip(1))
            {
                sheet.Line(heading.Value.ToString(), cell.Value.ToString());
            }

            foreach (var judgement in JudgementWords.Of(review, segment))
            {
                sheet.Paragraph(judgement.Sentence);
            }
        }
    }

    public static void WriteJson(SheetWriter sheet, Review review)
    {
        sheet.Title(
            "Assumptions as JSON",
            "Copy the lines below into a file. With the same data, it repeats the review."
        );
        foreach (var line in AssumptionsFile.Write(review.Assumptions).TrimEnd().Split('\n'))
        {
            sheet.Line(line);
        }
    }
}
