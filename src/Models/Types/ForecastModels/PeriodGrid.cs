namespace Bondy.Models.Types.ForecastModels;

/// <summary>Numbers periods of one length, from a first one.</summary>
internal sealed record PeriodGrid(Period First)
{
    // Periods that start in mid-month differ a little in their length in months.
    private const double Tolerance = 0.02;

    public double Years => First.LengthInMonths / 12;

    private bool IsInMonths => Math.Abs(First.LengthInMonths - Math.Round(First.LengthInMonths)) < 0.1 && Days >= 28;

    private int Days => First.End.DayNumber - First.Start.DayNumber + 1;

    /// <summary>Null for a period of another length, or one that straddles two.</summary>
    public int? IndexOf(Period period)
    {
        var start = Lengths(First.Start, period.Start);
        var end = Lengths(First.End, period.End);
        var index = Math.Round(start);
        var slack = IsInMonths ? Math.Max(Tolerance, 0.15 / First.LengthInMonths) : 0;
        return Math.Abs(start - index) <= slack && Math.Abs(end - index) <= slack ? (int)index : null;
    }

    private double Lengths(DateOnly from, DateOnly to) =>
        IsInMonths
            ? Months.Between(from, to) / Math.Round(First.LengthInMonths)
            : (double)(to.DayNumber - from.DayNumber) / Days;
}
