namespace Bondy.Tests;

/// <summary>
/// An invented book with claim counts and no noise, from 2015. A claim is reported after one exponential delay, and
/// paid and closed after a second. From 2022 the second may pass at another speed, and case reserves be stronger.
/// </summary>
internal sealed class CountedBook(bool isPolicy = false)
{
    public const double Trend = 0.04;
    private const int ChangeMonth = 84;
    private const double MonthlyClaims = 100;
    private const double ReportingMonths = 3;
    private const double ClosingMonths = 15;
    private const double CaseShare = 0.7;

    public double Speed { get; init; } = 1;

    public double Strength { get; init; } = 1;

    /// <summary>Valued at every step, and last of all after this many months.</summary>
    public Triangle At(int months, int step = 12)
    {
        var cells = new List<Cell>();
        for (var year = 0; 12 * year < months; year++)
        {
            foreach (var (month, claims) in Path(year, months).Where(at => at.Month % step == 0 || at.Month == months))
            {
                var paid = claims.Closed * Severity(year);
                var reserves = claims.Open * Severity(year) * CaseShare * (month > ChangeMonth ? Strength : 1);
                var values = Fields.Of(
                    ("paid_loss", Value.Of(paid)),
                    ("reported_loss", Value.Of(paid + reserves)),
                    (
                        "earned_premium",
                        Value.Of(1.5 * Severity(year) * (claims.Unreported + claims.Open + claims.Closed))
                    ),
                    ("reported_count", Value.Of(claims.Open + claims.Closed)),
                    ("closed_count", Value.Of(claims.Closed))
                );
                cells.Add(new Cell(Period.Year(2015 + year), MonthlyBook.MonthEnd(month), values));
            }
        }

        var basis = Fields.Of(("risk_basis", Value.Of(isPolicy ? "Policy" : "Accident")));
        return new Triangle(new Slice(new Metadata(basis), cells));
    }

    /// <summary>On the claims that have occurred.</summary>
    public double UnpaidAt(int months) =>
        Enumerable
            .Range(0, (months + 11) / 12)
            .Select(year => (Claims: Path(year, months).Last().Claims, Each: Severity(year)))
            .Sum(origin => (origin.Claims.Unreported + origin.Claims.Open) * origin.Each);

    private static double Severity(int year) => 10 * Math.Pow(1 + Trend, year);

    private IEnumerable<(int Month, Claims Claims)> Path(int year, int months)
    {
        var claims = new Claims(0, 0, 0);
        for (var month = (12 * year) + 1; month <= months; month++)
        {
            var age = month - (12 * year) - 0.5;
            var exposure = isPolicy ? Math.Max(0, 1 - Math.Abs((age / 12) - 1)) : Convert.ToInt32(age < 12);
            var unreported = claims.Unreported + (MonthlyClaims * exposure);
            var reported = unreported / ReportingMonths;
            var closed = claims.Open / ClosingMonths * (month > ChangeMonth ? Speed : 1);
            claims = new Claims(unreported - reported, claims.Open + reported - closed, claims.Closed + closed);
            yield return (month, claims);
        }
    }

    private sealed record Claims(double Unreported, double Open, double Closed);
}
