using Bondy.Api;
using Bondy.Reserving.Options;
using MathNet.Numerics.Distributions;

namespace Bondy.Tests.Predicting;

public class SummaryTests
{
    private static readonly DateOnly YearEnd = new(2020, 12, 31);

    [Theory]
    [InlineData(0.3, 2, false)]
    [InlineData(0.7, 2, false)]
    [InlineData(1.2, 2, true)]
    [InlineData(1.2, 1, false)]
    public void A_lognormal_reserve_is_heavy_once_a_few_draws_carry_its_mean(double sigma, int version, bool isHeavy)
    {
        const int Count = 10_000;
        const double Latest = 1000;
        double[] ultimates =
        [
            .. Enumerable.Range(0, Count).Select(i => Latest + LogNormal.InvCDF(0, sigma, (i + 0.5) / Count)),
        ];
        var origin = new OriginDraws(0, "", Period.Year(2020), null, YearEnd, Latest, YearEnd, ultimates, ultimates);
        var draws = new ReserveDraws("paid_loss", YearEnd, Count, [origin], [], []) { SummaryVersion = version };

        Assert.Equal(isHeavy, ReserveSummary.Of(draws).Notices.Codes().Contains("heavy_tail"));
    }

    /// <summary>The second year is at its middle, and the first shows what it will grow to.</summary>
    [Theory]
    [InlineData(1000, 100, 400)]
    [InlineData(250, 100, 200)]
    [InlineData(250, 300, 300)]
    public void An_unfinished_origin_reserves_only_its_elapsed_share(double midPremium, double mid, double incurred)
    {
        var first = Period.Year(2020);
        var book = Make.Of([
            Make.Cell(first, new DateOnly(2020, 6, 30), mid, midPremium),
            Make.Cell(first, YearEnd, 400, 1000),
            Make.Cell(first, new DateOnly(2021, 6, 30), 800, 1000),
            Make.Cell(Period.Year(2021), new DateOnly(2021, 6, 30), mid, midPremium),
        ]);

        var summary = ReserveSummary.Of(ModelType.Named("TraditionalChainLadder").Fit(book).Predict().Reserves);

        Assert.Null(summary.Origins[0].Unexpired);
        Assert.Equal(800, summary.Origins[1].Projected?.Mean ?? 0, 1e-9);
        Assert.Equal(incurred, summary.Origins[1].Ultimate?.Mean ?? 0, 1e-9);
        Assert.Equal(incurred - mid, summary.Total.Reserve.Mean, 1e-9);
        Assert.Equal(800 - incurred, summary.Total.Unexpired?.Mean ?? 0, 1e-9);
        Assert.Contains("unexpired", summary.Notices.Codes());
    }

    [Fact]
    public void A_mid_year_book_has_its_true_reserve_which_adds_up_and_is_stored()
    {
        var draws = ModelType.GeneralizedBondy.Fit(Files.Answer("mid-year.csv"), Make.Quick).Predict().Reserves;

        var summary = ReserveSummary.Of(draws);

        var total = summary.Total;
        Assert.Equal(18_849, total.Reserve.Mean, 0.05 * 18_849);
        Assert.Equal(total.Ultimate.Mean - total.Latest, total.Reserve.Mean, 1e-6);
        var paid = summary.Payments.Sum(payment => payment.Amount.Mean) + summary.BeyondHorizon.Mean;
        Assert.Equal(total.Reserve.Mean + (total.Unexpired?.Mean ?? 0), paid, 1e-6);

        using var stored = new MemoryStream();
        using var writer = new BinaryWriter(stored);
        using var reader = new BinaryReader(stored);
        DrawsCodec.Write(writer, draws);
        stored.Position = 0;
        Assert.Equal(Json.Write(summary), Json.Write(ReserveSummary.Of(DrawsCodec.ReadReserves(reader))));
    }
}
