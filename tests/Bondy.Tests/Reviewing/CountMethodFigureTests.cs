using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Tests.Reviewing;

/// <summary>The methods on claim counts, against published figures.</summary>
public sealed class CountMethodFigureTests
{
    // chainladder-python's test_berqsherm.py has the sums of the restated triangles.
    [Fact]
    public void Settlement_rates_restate_the_malpractice_book_as_published()
    {
        var claims = new Segment("book", TextbookBooks.MedicalMalpractice.Slices[0], null).Claims;
        Assert.NotNull(claims);

        var restated = SettlementAdjustment.Restate(claims.Origins, PaidCurve.Exponential);

        var cells = restated.SelectMany(origin => origin.Cells).ToList();
        Assert.Equal(8_798.982, cells.Sum(cell => cell.Closed), 0.001);
        Assert.Equal(182_046.766, cells.Sum(cell => cell.Paid), 0.001);
    }

    // The same test has the first sum, and the library's manual has both.
    [Theory]
    [InlineData(0.15, 1_126_985.254)]
    [InlineData(0, 1_407_473.237)]
    public async Task Case_adequacy_restates_the_malpractice_book_as_published(double trend, double sum)
    {
        var close = await Closes.OpenAsync(TextbookBooks.MedicalMalpractice, $$"""{"severity_trend": {{trend}} }""");

        var restated = close.Segment().Methods["reported_berquist_sherman"].Restated;
        Assert.NotNull(restated);
        Assert.Equal(sum, restated.Losses.SelectMany(origin => origin.Cells).Sum(cell => cell.Loss), 0.001);
    }

    // Friedland, chapter 11, exhibit V: the selections of sheets 3, 4 and 8 give the ultimates of sheet 11.
    [Fact]
    public void Disposal_rates_and_severities_give_Friedlands_ultimates()
    {
        double[] counts = [873, 720, 626, 629, 588, 553, 438, 609];
        double[] rates = [0.200, 0.433, 0.585, 0.710, 0.791, 0.862, 0.882, 0.912];
        double[] severities = [32_980, 65_523, 80_544, 140_802, 175_816, 175_816, 175_816];
        double[] ultimates =
        [
            39_497_433,
            44_743_308,
            35_510_981,
            37_766_027,
            42_007_442,
            41_113_459,
            32_859_080,
            47_109_641,
        ];
        var disposals = severities
            .Select(
                (severity, at) =>
                    new Disposal(
                        new Link(12 * at, 12 * (at + 1)),
                        (rates[at + 1] - rates[at]) / (1 - rates[at]),
                        severity
                    )
            )
            .ToList();

        var origins = new Segment("book", TextbookBooks.GeneralLiability.Slices[0], null).Origins;

        Assert.All(origins, (origin, at) =>
        {
            var each = DisposalRateTechnique.UnpaidPerClaim(disposals, origin.Age - 12) / Math.Pow(1.05, 7 - at);
            var ultimate = origin.Paid + ((counts[at] - origin.ClosedCount) * each);

            // The text prints its counts rounded, and half a claim is up to 0.25% of an ultimate.
            Assert.Equal(ultimates[at], ultimate.Known(), each / 2);
        });
    }

    // Sheet 9 pools the ages from 72 months. Sheet 8 has simple averages, where Bondy's are by volume.
    [Fact]
    public async Task The_severities_are_Friedlands()
    {
        var close = await Closes.OpenAsync(
            TextbookBooks.GeneralLiability,
            """{"severity_trend": 0.05, "paid": {"average": {"latest": 3}}}"""
        );

        var links = close.Segment().Methods["frequency_severity"].Severities;
        Assert.NotNull(links);
        Assert.All(links.Skip(4), link => Assert.Equal(175_816, link.Severity, 0.5));
        double[] simple = [32_980, 65_523, 80_544, 140_802];
        Assert.All(simple, (severity, at) => Assert.Equal(severity, links[at].Severity, 0.03 * severity));
    }
}
