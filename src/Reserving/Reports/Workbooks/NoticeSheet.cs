using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

internal static class NoticeSheet
{
    public static void Write(SheetWriter sheet, Review review)
    {
        sheet.Title(
            "Notices",
            $"Read these before the figures, which start on the next sheet. {Captions.Basis(review)}"
        );
        sheet.Heading("The whole book");
        Write(sheet, review.Notices, "No notices.");
        foreach (var segment in review.Segments)
        {
            sheet.Heading($"Segment {segment.Name}");
            if (segment.Error is { } error)
            {
                sheet.Warning($"Not reviewed: {error}");
            }

            // Those that name cells stay, since the book's copies may not.
            var further = segment.Notices.Where(notice =>
                notice.Cells.Count > 0 || review.Notices.All(above => above.Message != notice.Message)
            );
            Write(sheet, [.. further], "No further notices.");
        }

        if (review.Reading is { } reading)
        {
            sheet.Heading("How the file was read");
            sheet.Paragraph(Wording.Of(reading));
        }
    }

    private static void Write(SheetWriter sheet, IReadOnlyList<Notice> notices, string ifNone)
    {
        if (notices.Count == 0)
        {
            sheet.Note(ifNone);
        }

        foreach (var notice in notices)
        {
            if (notice.IsSerious())
            {
                sheet.Warning($"Warning: {notice.Message} ({notice.Code})");
            }
            else
            {
                sheet.Paragraph($"{notice.Message} ({notice.Code})");
            }

            if (notice.Cells.Count > 0)
            {
                var cells = notice.Cells.Select(cell => $"{cell.PeriodStart.Iso()} at {cell.EvaluationDate.Iso()}");
                sheet.Note($"Cells: {string.Join(", ", cells)}");
            }
        }
    }
}
