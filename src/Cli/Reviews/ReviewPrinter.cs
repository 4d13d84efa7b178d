using Bondy.Reserving.Reports;
using Bondy.Reserving.Reports.Tables;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Methods;

namespace Bondy.Cli;

/// <summary>A review in the terminal: warnings, the answer, and then what lies behind it.</summary>
internal static class ReviewPrinter
{
    public static void Print(Review review, IReadOnlyList<string> written)
    {
        foreach (var warning in review.Notices.Where(SeriousNotices.IsSerious))
        {
            Terminal.Warning(warning);
        }

        foreach (var total in AnswerTables.Totals(review))
        {
            PrintAnswer(review, total);
        }

        if (MovementTables.Since(review) is { } since)
        {
            Print(MovementTables.ForBook(review), $"the book since {Words.Date(since)}");
            if (MovementTables.CurrenciesMeaning(review) is { } meaning)
            {
                Terminal.Line("Currencies", meaning);
            }
        }

        if (review.Segments is [var only])
        {
            PrintDetail(only);
        }
        else
        {
            Terminal.Line("Segments", $"joined at a correlation of {AssumptionTables.Correlation(review.Assumptions)}");
            Terminal.Table(AnswerTables.Segments(review));
        }

        foreach (var segment in review.Segments)
        {
            if (segment.RollForward is { } roll)
            {
                var name = review.Segments.Count > 1 ? segment.Name : "by origin";
                Print(MovementTables.ForSegment(segment), $"{name} since {Words.Date(roll.PreviousValuationDate)}");
            }
        }

        PrintBasis(review);
        Terminal.Notices(Remarks(review));
        if (written.Count > 0)
        {
            Terminal.Line("Wrote", string.Join(", ", written));
        }
    }

    private static void PrintAnswer(Review review, BookTotal total)
    {
        var amounts = MoneyFormat.For(total);
        var reserve = total.Reserve();
        var mean = reserve?.Mean ?? 0;
        Terminal.Line(
            AnswerTables.Heading(review, total),
            $"{amounts.Rounded(mean, mean)} (90% range {amounts.Rounded(reserve?.Low(), mean)} "
                + $"to {amounts.Rounded(reserve?.High(), mean)})"
        );
        if (total.Lacks.Count > 0)
        {
            Terminal.Line("Left out", string.Join("; ", total.Lacks));
        }

        Terminal.Table(AnswerTables.Answer(total));
        if (Words.ModelRank(total) is { } rank)
        {
            Terminal.Line("Model rank", rank);
        }
    }

    private static void PrintDetail(SegmentReview segment)
    {
        Terminal.Line("Bridge", "from the chain ladder to the selection");
        Terminal.Table(AnswerTables.Bridge(segment));
        Terminal.Line("Origins", "the selection");
        Terminal.Table(AnswerTables.Origins(segment));
        Terminal.Line("Methods", "side by side");
        Terminal.Table(SegmentTables.MethodTotals(segment));
        foreach (
            var same in segment
                .Methods.Where(method => method.Value.Note is not null)
                .GroupBy(method => method.Value.Note)
        )
        {
            Terminal.Line(string.Join(", ", same.Select(method => ReviewMethods.TitleOf(method.Key))), same.Key ?? "");
        }
    }

    private static void Print(IEnumerable<Table> tables, string scope)
    {
        foreach (var table in tables)
        {
            Terminal.Line(table.Title, scope);
            Terminal.Table(table);
        }
    }

    private static void PrintBasis(Review review)
    {
        if (review.Reading is { } reading)
        {
            Terminal.Line("Read", Wording.Of(reading));
        }

        Terminal.Table(AssumptionTables.Segments(review));
    }

    /// <summary>What several segments share is said once.</summary>
    private static IEnumerable<Notice> Remarks(Review review)
    {
        var shared = review
            .Segments.SelectMany(segment => segment.Notices, (segment, notice) => new { segment.Name, Notice = notice })
            .GroupBy(own => own.Notice.Message)
            .Select(same =>
                review.Segments.Count == 1
                    ? same.First().Notice
                    : new Notice(
                        same.First().Notice.Code,
                        $"In {string.Join(", ", same.Select(own => own.Name))}: {same.Key}"
                    )
            );
        return review.Notices.Concat(shared).Where(notice => !notice.IsSerious());
    }
}
