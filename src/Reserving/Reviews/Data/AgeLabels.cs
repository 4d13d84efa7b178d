using System.Globalization;

namespace Bondy.Reserving.Reviews.Data;

/// <summary>Writes ages as the file had them, or else in months from an origin's start.</summary>
internal sealed record AgeLabels(int MonthsEach, PeriodEdge From)
{
    public static AgeLabels Of(Reading? reading) =>
        new((int)(reading?.AgeUnit ?? AgeUnit.Months), reading?.AgesFrom ?? PeriodEdge.PeriodStart);

    public string Of(LossHistory history, double lag)
    {
        var months = From == PeriodEdge.PeriodEnd ? lag : history.Age(lag);
        return (months / MonthsEach).ToString("0.##", CultureInfo.InvariantCulture);
    }
}
