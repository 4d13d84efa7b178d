using Bondy.Reserving.Squares;

namespace Bondy.Reserving.Reports;

/// <summary>Counts ages as the file did, or else in months from an origin's start.</summary>
/// <param name="AgeAtEnd">An origin's age when its period ends, in months. Zero when ages count from there.</param>
internal sealed record AgeScale(AgeUnit Unit, double AgeAtEnd)
{
    /// <summary>Such as "years", for a heading.</summary>
    public string Units =>
        (Unit == AgeUnit.Halves ? "half-years" : Unit.ToString().ToLowerInvariant())
        + (AgeAtEnd == 0 ? " from the origin's end" : "");

    /// <summary>The length of a year.</summary>
    public double Year => 12.0 / (int)Unit;

    /// <summary>Origins of different lengths share no age from their start, so theirs count from their end.</summary>
    public static AgeScale Of(Square square)
    {
        var reading = square.Import?.Reading;
        var lengths = square
            .Summary.Origins.Select(origin => new Period(origin.PeriodStart, origin.PeriodEnd).LengthInMonths)
            .Select(months => Math.Round(months, 1))
            .Distinct()
            .ToList();
        var atEnd = reading?.AgesFrom != PeriodEdge.PeriodEnd && lengths is [var length] ? length : 0;
        return new AgeScale(reading?.AgeUnit ?? AgeUnit.Months, atEnd);
    }

    /// <param name="lag">In months from the origin's end.</param>
    public double Age(double lag) => (lag + AgeAtEnd) / (int)Unit;

    public string Label(double lag) => $"{Age(lag):0.##}";

    /// <summary>Restates a matrix's headings, which are months from the start when they are numbers.</summary>
    public Table Restate(Table matrix, double originMonths)
    {
        var headings = matrix.Headings.Select(heading =>
            heading.Value.Mean is { } months
                ? TableCell.Of(Age(months - originMonths), NumberStyle.Plain)
                : heading.Value.ToString().Replace("age in months", $"age in {Units}", StringComparison.Ordinal)
        );
        return matrix with { Headings = [.. headings] };
    }
}
