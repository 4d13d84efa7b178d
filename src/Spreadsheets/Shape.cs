namespace Bondy.Spreadsheets;

/// <summary>Signs, whatever the layout, that cells were put in the wrong places or are missing.</summary>
internal static class Shape
{
    private const int CellsListed = 100;

    // A valuation may be the end of a year that has only begun.
    private const int YearsAhead = 2;

    public static IEnumerable<Notice> Doubts(Triangle triangle, Reading reading, bool datesAssumed)
    {
        var horizon = DateOnly.FromDateTime(DateTime.UtcNow).AddYears(YearsAhead);
        if (
            reading.LastEvaluation > horizon
            && !datesAssumed
            && triangle.Cells.FirstOrDefault(IsFutureFact) is { } cell
        )
        {
            yield return new Notice(
                "future_dates",
                $"The cell {cell} is in the future, but is read as a fact. If it is a projection, set as_of. "
                    + "If the dates are wrong, check age_unit, ages_from and columns."
            );
        }

        var behind = triangle.Slices.SelectMany(Behind).Take(CellsListed).ToList();
        if (behind is [var first, ..])
        {
            yield return new Notice(
                "ragged_diagonal",
                $"Some origins stop before the last diagonal, such as the one from {first.PeriodStart.Iso()}, "
                    + $"at {first.EvaluationDate.Iso()}. Their reserves will run from those dates. "
                    + "If they are not stale, add their later cells.",
                behind
            );
        }

        bool IsFutureFact(Cell cell) =>
            cell.EvaluationDate > horizon && !cell.Values.Any(field => field.Value.HasDraws);
    }

    /// <summary>Origins that end before the slice's last date, other than at the oldest age that it records.</summary>
    private static IEnumerable<CellReference> Behind(Slice slice, int index)
    {
        var latest = new Dictionary<Period, DateOnly>();
        for (var i = slice.Cells.Count - 1; i >= 0; i--)
        {
            var cell = slice.Cells[i];
            var isKnown = latest.TryGetValue(cell.Period, out var date) && date >= cell.EvaluationDate;
            if (!isKnown && HasLoss(cell.Values))
            {
                latest[cell.Period] = cell.EvaluationDate;
            }
        }

        var last = latest.Values.DefaultIfEmpty().Max();
        var earlier = latest.Where(origin => origin.Value < last).OrderBy(origin => origin.Key).ToList();
        if (earlier.Count == 0)
        {
            return [];
        }

        // A lone origin at the oldest age is as likely to be short as the table is to be cut there.
        var lags = latest.Select(origin => origin.Key.Lag(origin.Value)).ToList();
        var oldest = lags.Max();
        var cutAt = lags.Count(lag => lag == oldest) > 1 ? oldest : double.PositiveInfinity;
        return earlier
            .Where(origin => origin.Key.Lag(origin.Value) < cutAt)
            .Select(origin => new CellReference(index, origin.Key.Start, origin.Value));
    }

    private static bool HasLoss(Fields values)
    {
        for (var i = 0; i < values.Count; i++)
        {
            if (!FieldMeanings.IsOfOrigin(values[i].Name) && values[i].Value.Kind != ValueKind.None)
            {
                return true;
            }
        }

        return false;
    }
}
