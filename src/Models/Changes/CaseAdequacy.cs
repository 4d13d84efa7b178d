namespace Bondy.Models.Changes;

/// <summary>Finds a change in the strength of case reserves, and restates for it as Berquist and Sherman (1977) do.</summary>
internal static class CaseAdequacy
{
    // Judgement: how far open claims' trend may be from closed claims' without any change in reserving.
    private const double TrendGap = 0.02;

    /// <summary>In the average case reserve, beyond the trend in what closed claims have cost.</summary>
    public static ChangePoint? Change(List<ClaimHistory> book) =>
        ChangePoint.Find([.. book.SelectMany(AverageCase)], SeverityTrend(book));

    /// <summary>In case reserves over paid losses, which needs no counts, and which settlement moves as well.</summary>
    public static ChangePoint? ChangeAgainstPaid(List<ClaimHistory> book) =>
        ChangePoint.Find([.. book.SelectMany(CaseOverPaid)], SteadyTrend.None);

    /// <summary>Gives each origin's earlier case reserves the strength of its latest.</summary>
    public static List<ClaimHistory> Restated(List<ClaimHistory> book, ChangePoint change) =>
        book.ConvertAll(history =>
            history.With(cell =>
                cell with
                {
                    Case = cell.Case * Math.Exp(change.Between(cell.Time, history.Cells[^1].Time)),
                }
            )
        );

    private static IEnumerable<Measurement> AverageCase(ClaimHistory history)
    {
        foreach (var cell in history.Earned)
        {
            if (cell is { IsExcluded: false, Case: { } amount and > 0, Open: { } open and >= 1 })
            {
                yield return new Measurement((cell.Age, cell.Age), cell.Time, Math.Log(amount / open), open);
            }
        }
    }

    /// <summary>A log ratio is as uncertain as the smaller of its parts, which sets its weight.</summary>
    private static IEnumerable<Measurement> CaseOverPaid(ClaimHistory history)
    {
        foreach (var cell in history.Earned)
        {
            if (cell is { IsExcluded: false, Case: { } amount and > 0, Paid: > 0 })
            {
                var weight = amount * cell.Paid / (amount + cell.Paid);
                yield return new Measurement((cell.Age, cell.Age), cell.Time, Math.Log(amount / cell.Paid), weight);
            }
        }
    }

    private static SteadyTrend SeverityTrend(List<ClaimHistory> book)
    {
        var (mean, variance) = new AgeRegression([.. book.SelectMany(AveragePaid)]).Trend();
        return double.IsFinite(variance)
            ? new SteadyTrend(mean, Math.Sqrt(variance + (TrendGap * TrendGap)))
            : SteadyTrend.Unknown;
    }

    private static IEnumerable<Measurement> AveragePaid(ClaimHistory history)
    {
        if (history.Earned.FirstOrDefault() is { IsExcluded: false, Paid: > 0, Counts.Closed: var first and >= 1 } cell)
        {
            yield return new Measurement((cell.Age, cell.Age), cell.Time, Math.Log(cell.Paid / first), first);
        }

        foreach (var (from, to) in history.Steps)
        {
            if (to.Counts?.Closed - from.Counts?.Closed is { } closed and >= 1 && to.Paid > from.Paid)
            {
                yield return new Measurement(
                    (from.Age, to.Age),
                    to.Time,
                    Math.Log((to.Paid - from.Paid) / closed),
                    closed
                );
            }
        }
    }
}
