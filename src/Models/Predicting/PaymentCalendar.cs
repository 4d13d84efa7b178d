namespace Bondy.Models.Predicting;

/// <summary>
/// Future calendar periods, each one step long but at least a month, counted from the valuation date.
/// </summary>
internal sealed class PaymentCalendar
{
    private readonly List<DateOnly> _ends = [];

    public PaymentCalendar(DateOnly valuation, Resolution step, DateOnly last)
    {
        Valuation = valuation;
        step = step.ApproximateMonths < 1 ? Resolution.Of(1, "month") : step;
        while (_ends.Count == 0 || _ends[^1] < last)
        {
            _ends.Add(step.After(valuation, _ends.Count + 1));
        }

        Periods = [.. _ends.Prepend(valuation).Zip(_ends, (before, end) => new Period(before.AddDays(1), end))];
    }

    public DateOnly Valuation { get; }

    public IReadOnlyList<Period> Periods { get; }

    /// <summary>A step is paid in the period where it ends; on a stale origin, not before the first.</summary>
    public int PeriodOf(DateOnly date)
    {
        var index = _ends.BinarySearch(date);
        return index >= 0 ? index : ~index;
    }
}
