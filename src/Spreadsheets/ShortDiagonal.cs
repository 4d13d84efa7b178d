namespace Bondy.Spreadsheets;

/// <summary>Finds a last diagonal that is filed under full ages or years, though it is only part of one.</summary>
internal static class ShortDiagonal
{
    // By September a year has about three quarters of its payments, and a new origin well under two thirds of its own.
    private const double ShareOfDiagonal = 0.8;
    private const double ShareOfFirstCell = 0.65;
    private const int YearsCompared = 3;

    /// <summary>
    /// The date in a title, if it is a month end inside the last step of a table of ages. The amounts must bear it out,
    /// since a book of fiscal years has such a title too.
    /// </summary>
    public static DateOnly? FromTitle(Triangle triangle, Reading reading, List<Notice> notices)
    {
        if (reading.AgeUnit is null || Suspicions.TitleDates(reading).Distinct().ToList() is not [var stated])
        {
            return null;
        }

        var later = triangle.Cells.Where(cell => cell.EvaluationDate >= stated).ToList();
        var isInLastStep =
            later.Select(cell => cell.EvaluationDate).Distinct().ToList() is [var last]
            && stated < last
            && later.TrueForAll(cell => cell.Period.Start <= stated);
        if (!isInLastStep || !stated.IsMonthEnd() || !LooksShort(triangle, later[0].EvaluationDate))
        {
            return null;
        }

        notices.Add(
            new Notice(
                SeriousNotices.TitleDateDiffers,
                $"A title gives the date {stated.Iso()}, so the last diagonal is read at that date, and not at "
                    + $"{later[0].EvaluationDate.Iso()} as its ages say. Set last_diagonal if that is wrong."
            )
        );
        return stated;
    }

    /// <summary>For annual steps, where nothing but the amounts can tell.</summary>
    public static IEnumerable<Notice> Doubts(Triangle triangle, Reading reading, ImportOptions options)
    {
        var last = reading.LastEvaluation;
        var isOpen = options is { LastDiagonal: null, AsOf: null } && last == reading.LastPeriodEnd;
        var isAnnual =
            reading is { PeriodMonths: 12, StepMonths: 12, Layout: not (Layout.Bermuda or Layout.ClaimListing) };
        if (isOpen && isAnnual && !Suspicions.TitleDates(reading).Contains(last) && LooksShort(triangle, last))
        {
            yield return new Notice(
                SeriousNotices.LastDiagonalLooksShort,
                $"The last diagonal is read as a whole year to {last.Iso()}, but holds much less than the years "
                    + "before. If it was valued inside the year, set last_diagonal to its date."
            );
        }
    }

    private static bool LooksShort(Triangle triangle, DateOnly last)
    {
        if (triangle.FieldNames().FirstOrDefault(Measures.IsLoss) is not { } field)
        {
            return false;
        }

        var changes = new Dictionary<DateOnly, double>();
        var firstCells = new Dictionary<DateOnly, double>();
        foreach (var origin in triangle.Slices.SelectMany(slice => slice.Cells.GroupBy(cell => cell.Period)))
        {
            var before = 0.0;
            foreach (var cell in origin)
            {
                var date = cell.EvaluationDate;
                var loss = cell.Values[field].Mean ?? before;
                changes[date] = changes.GetValueOrDefault(date) + loss - before;
                firstCells[date] = firstCells.GetValueOrDefault(date) + (date == origin.Key.End ? loss : 0);
                before = loss;
            }
        }

        var earlier = changes.Keys.Where(date => date < last).OrderDescending().Take(YearsCompared).ToList();
        return earlier.Count == YearsCompared
            && earlier.TrueForAll(date => changes[last] < ShareOfDiagonal * changes[date])
            && earlier.TrueForAll(date => firstCells[last] < ShareOfFirstCell * firstCells[date]);
    }
}
