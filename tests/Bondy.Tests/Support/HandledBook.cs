using MathNet.Numerics.Distributions;

namespace Bondy.Tests;

/// <summary>
/// Ten accident years whose handling changes after seven, in closed form. Claims close by a Weibull curve in the work
/// done on them, the larger ones later, and case reserves are a share of what is unpaid.
/// </summary>
/// <param name="Speed">Of work after the change.</param>
/// <param name="Strength">Of case reserves after it.</param>
/// <param name="Noise">The log sd of each origin's cost and lateness, and of each case reserve.</param>
internal sealed record HandledBook(double Speed = 1, double Strength = 1, double Noise = 0, int Seed = 1)
{
    private const int Years = 10;
    private const double Change = 7;
    private const double Claims = 1000;

    /// <summary>From the start of the first year to the valuation.</summary>
    public int Months { get; init; } = 12 * Years;

    public double Unpaid =>
        Enumerable.Range(0, Years).Sum(year => Cost(year) * (Earned(year, Months / 12.0) - Paid(year, Months / 12.0)));

    public Triangle Triangle(bool hasCounts = true)
    {
        var random = new Random(Seed);
        var cells = new List<Cell>();
        for (var year = 0; year < Years; year++)
        {
            var start = new DateOnly(2015 + year, 1, 1);
            var dates = Enumerable.Range(year + 1, Years - year).Select(end => Math.Min(12 * end, Months));
            foreach (var months in dates)
            {
                var time = months / 12.0;
                var earned = Earned(year, time);
                var paid = Cost(year) * Paid(year, time);
                var adequacy = 0.7 * (time > Change ? Strength : 1) * LogNormal.Sample(random, 0, Noise);
                var values = Fields.Of(
                    ("paid_loss", Value.Of(paid)),
                    ("reported_loss", Value.Of(paid + (adequacy * ((earned * Cost(year)) - paid)))),
                    ("earned_premium", Value.Of(earned * Usual(year) / 0.65))
                );
                if (hasCounts)
                {
                    values = values
                        .With("reported_count", Value.Of(Claims * earned))
                        .With("closed_count", Value.Of(Claims * Over(year, time, Closed)));
                }

                var date = new DateOnly(2015, 1, 1).AddMonths(months).AddDays(-1);
                cells.Add(new Cell(new Period(start, start.AddYears(1).AddDays(-1)), date, values));
            }
        }

        return Make.Of(cells);
    }

    private static double Usual(int year) => 10_000 * Math.Pow(1.03, year);

    private static double Earned(int year, double time) => Math.Min(time - year, 1);

    private static double Closed(double work) => 1 - Math.Exp(-Math.Pow(work / 2, 1.2));

    private double Cost(int year) => Usual(year) * LogNormal.Sample(new Random((100 * Seed) + year), 0, Noise);

    private double Lateness(int year) => LogNormal.Sample(new Random((100 * Seed) + 50 + year), 0, Noise);

    private double Paid(int year, double time) =>
        Over(year, time, work => Math.Pow(Closed(work), 1.3 * Lateness(year)));

    /// <summary>Adds up, over the year's months, a share that depends on the work done since each.</summary>
    private double Over(int year, double time, Func<double, double> share) =>
        Enumerable
            .Range(0, 12)
            .Select(month => year + ((month + 0.5) / 12))
            .Where(occurred => occurred < time)
            .Sum(occurred => share(Work(time) - Work(occurred))) / 12;

    private double Work(double time) => Math.Min(time, Change) + (Speed * Math.Max(time - Change, 0));
}
