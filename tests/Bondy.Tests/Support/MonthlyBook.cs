using MathNet.Numerics.Distributions;

namespace Bondy.Tests;

/// <summary>
/// An invented book that is simulated month by month, so that it can be valued at any month end, and what is unpaid
/// then is known. A loss is reported after one exponential delay, and paid after a second.
/// </summary>
internal sealed class MonthlyBook
{
    public const double LossRatio = 0.65;
    private const int Horizon = 121;
    private const double MonthlyPremium = 1000;
    private const double ClaimSize = 6.5;
    private const double ReportingMonths = 4;
    private const double PayingMonths = 12;
    private static readonly DateOnly Start = new(2015, 1, 1);

    private readonly int _periodMonths;
    private readonly bool _isPolicy;
    private readonly double _noise;
    private readonly int _seed;

    /// <param name="noise">The scatter of each month's change in an origin's losses.</param>
    public MonthlyBook(int seed, int periodMonths = 12, bool isPolicy = false, double noise = 0.1)
    {
        _seed = seed;
        _periodMonths = periodMonths;
        _isPolicy = isPolicy;
        _noise = noise;
    }

    /// <summary>Whether its cells count its claims, which are all of one size.</summary>
    public bool HasCounts { get; init; }

    public static DateOnly MonthEnd(int months) => Start.AddMonths(months).AddDays(-1);

    /// <summary>Valued at every step, and last of all after this many months.</summary>
    public Triangle At(int months, int? step = null)
    {
        var every = step ?? _periodMonths;
        var cells = new List<Cell>();
        foreach (var first in Firsts(months))
        {
            var period = new Period(Start.AddMonths(first), MonthEnd(first + _periodMonths));
            var paid = Path(first, Paid);
            var reported = Path(first, Reported);
            for (var age = 1; first + age <= months; age++)
            {
                if ((first + age) % every == 0 || first + age == months)
                {
                    var values = Fields.Of(
                        ("paid_loss", Value.Of(paid[age])),
                        ("reported_loss", Value.Of(Math.Max(paid[age], reported[age]))),
                        ("earned_premium", Value.Of(MonthlyPremium * Emerged(age, _ => 1)))
                    );
                    if (HasCounts)
                    {
                        values = values
                            .With("reported_count", Value.Of(Math.Max(paid[age], reported[age]) / ClaimSize))
                            .With("closed_count", Value.Of(paid[age] / ClaimSize));
                    }

                    cells.Add(new Cell(period, MonthEnd(first + age), values));
                }
            }
        }

        var basis = Fields.Of(("risk_basis", Value.Of(_isPolicy ? "Policy" : "Accident")));
        return new Triangle(new Slice(new Metadata(basis), cells));
    }

    public double PaidAt(int months) => Firsts(months).Sum(first => Path(first, Paid)[months - first]);

    /// <summary>The expected unpaid on the losses that have occurred.</summary>
    public double UnpaidAt(int months) =>
        Firsts(months).Sum(first => LossRatio * MonthlyPremium * Emerged(months - first, age => 1 - Paid(age)));

    private static double Reported(double age) => 1 - Math.Exp(-age / ReportingMonths);

    private static double Paid(double age) =>
        1
        - (
            ((PayingMonths * Math.Exp(-age / PayingMonths)) - (ReportingMonths * Math.Exp(-age / ReportingMonths)))
            / (PayingMonths - ReportingMonths)
        );

    private IEnumerable<int> Firsts(int months) =>
        Enumerable.Range(0, ((months - 1) / _periodMonths) + 1).Select(origin => origin * _periodMonths);

    /// <summary>In months of exposure: each month's losses, which occur in its middle, times their share by now.</summary>
    private double Emerged(int age, Func<double, double> share) =>
        Enumerable.Range(0, Math.Min(age, _periodMonths + 12)).Sum(month => Exposure(month) * share(age - month - 0.5));

    private double Exposure(int month)
    {
        var middle = month + 0.5;
        var inForce = Math.Max(0, Math.Min(middle, _periodMonths) - Math.Max(0, middle - 12)) / 12;
        return _isPolicy ? inForce : Convert.ToInt32(month < _periodMonths);
    }

    private double[] Path(int first, Func<double, double> share)
    {
        var random = new Random((1000 * _seed) + first);
        var losses = new double[Horizon];
        for (var age = 1; age < Horizon; age++)
        {
            var change = LossRatio * MonthlyPremium * (Emerged(age, share) - Emerged(age - 1, share));
            losses[age] = losses[age - 1] + (change * (1 + (_noise * Normal.Sample(random, 0, 1))));
        }

        return losses;
    }
}
