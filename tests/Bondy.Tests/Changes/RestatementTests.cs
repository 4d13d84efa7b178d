using Bondy.Models.Data;
using Bondy.Models.Fitting;

namespace Bondy.Tests;

public class RestatementTests
{
    private static readonly ModelType Bondy = ModelType.GeneralizedBondy;
    private static readonly ModelConfig Both = Make.Quick with
    {
        LineOfBusiness = "ALL",
        SupportingLoss = LossDefinition.Reported,
    };

    [Theory]
    [InlineData(1.5, 1, 120, "settlement_changed")]
    [InlineData(0.65, 1, 120, "settlement_changed")]
    [InlineData(1.5, 1, 114, "settlement_changed")]
    [InlineData(1, 1.4, 120, "case_adequacy_changed")]
    [InlineData(1, 0.7, 120, "case_adequacy_changed")]
    [InlineData(1, 1.4, 117, "case_adequacy_changed")]
    [InlineData(1.5, 1.4, 120, "case_adequacy_changed settlement_changed")]
    public void A_change_is_named_and_the_reserve_is_near_the_truth(
        double speed,
        double strength,
        int months,
        string codes
    )
    {
        var book = new HandledBook(speed, strength, Noise: 0.03) { Months = months };
        var reserves = Bondy.Fit(book.Triangle(), Both).Predict().Reserves;

        Assert.Equal(codes.Split(' '), Changes(reserves.Notices));
        Assert.Equal(1, Unpaid(reserves) / book.Unpaid, 0.08);
    }

    [Fact]
    public void The_user_can_forbid_it_and_is_still_warned()
    {
        var book = new HandledBook(Speed: 1.5, Noise: 0.03);
        var paid = Make.Quick with { LineOfBusiness = "ALL" };
        var restated = Bondy.Fit(book.Triangle(), paid).Predict().Reserves;
        var asItIs = Bondy.Fit(book.Triangle(), paid with { RestateHistory = false }).Predict().Reserves;
        var uncounted = Bondy.Fit(book.Triangle(hasCounts: false), paid).Predict().Reserves;

        Assert.Equal(1, Unpaid(restated) / book.Unpaid, 0.1);
        Assert.InRange(Unpaid(asItIs) / book.Unpaid, 1.15, 2);
        Assert.Equal(Unpaid(uncounted), Unpaid(asItIs));
        Assert.Contains(
            "has not adjusted",
            asItIs.Notices.Single(notice => notice.Code == "settlement_changed").Message
        );
    }

    [Theory]
    [InlineData(1.6, 1, "settlement_changed", "faster settlement")]
    [InlineData(0.6, 1, "settlement_changed", "slower settlement")]
    [InlineData(1, 1.4, "case_adequacy_changed", "stronger case")]
    [InlineData(1, 0.7, "case_adequacy_changed", "weaker case")]
    public void Without_counts_the_likelier_cause_is_named(double speed, double strength, string code, string cause)
    {
        var data = Read(new HandledBook(speed, strength, Noise: 0.03).Triangle(hasCounts: false));

        Assert.Equal([code], Changes(data.Notices));
        Assert.Contains(cause, data.Notices.Single(notice => notice.Code == code).Message);
        Assert.Equal(0, data.RestatementError);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0, false)]
    [InlineData(0.05, true)]
    [InlineData(0.05, false)]
    public void A_steady_book_is_left_as_it_is(double noise, bool hasCounts) =>
        Assert.All(Enumerable.Range(1, 12), seed =>
        {
            var book = (new HandledBook(Noise: noise, Seed: seed) { Months = 108 + seed }).Triangle(hasCounts);
            var data = Read(book);
            Assert.Empty(Changes(data.Notices));
            Assert.Equal(hasCounts, data.Notices.Codes().Contains("counts_used"));
            Assert.Equal(book.Cells.Select(cell => cell.Paid()), Losses(data));
        });

    [Fact]
    public void Restated_paid_losses_rise_to_the_latest_as_it_stands() => Assert.All(Enumerable.Range(1, 12), seed =>
        {
            var book = (new HandledBook(seed % 2 == 0 ? 1.5 : 0.6, 1, 0.05, seed) { Months = 108 + seed }).Triangle();
            var data = Read(book);
            Assert.NotEqual(book.Cells.Select(cell => cell.Paid()), Losses(data));
            Assert.All(data.Origins, origin =>
            {
                Assert.Equal(book.Cells.Last(cell => cell.Period == origin.Period).Paid(), origin.Latest.Loss);
                Assert.All(origin.Steps(), step => Assert.InRange(step.From.Loss, 0, step.To.Loss + 1e-6));
            });
        });

    [Fact]
    public void Case_reserves_are_restated_by_the_size_of_the_change()
    {
        var book = new HandledBook(Strength: 1.4).Triangle();
        var first = book.Cells.First();
        var reported = Read(book, Both with { LossDefinition = LossDefinition.Reported, SupportingLoss = null });

        var before = first.Values["reported_loss"].Mean.Known() - first.Paid();
        Assert.Equal(1.4, (reported.Origins[0].Observations[0].Loss - first.Paid()) / before, 0.02);
    }

    [Fact]
    public void Closures_that_the_payments_do_not_follow_move_nothing_much()
    {
        var steady = new HandledBook(Noise: 0.01).Triangle();
        var faster = new HandledBook(Speed: 1.5)
            .Triangle()
            .Cells.ToDictionary(cell => (cell.Period, cell.EvaluationDate));
        var book = steady.With("closed_count", cell =>
            faster[(cell.Period, cell.EvaluationDate)].Values["closed_count"].Mean
        );

        var data = Read(book, Make.Quick with { LineOfBusiness = "ALL" });

        Assert.Equal(["settlement_changed"], Changes(data.Notices));
        Assert.All(steady.Cells.Zip(Losses(data)), pair => Assert.Equal(1, pair.Second / pair.First.Paid(), 0.01));
    }

    [Fact]
    public void Counts_with_gaps_are_named_and_not_used()
    {
        var whole = new HandledBook(Speed: 1.5).Triangle();
        var gap = whole.Cells.ElementAt(3);
        var data = Read(whole.With("closed_count", cell => cell == gap ? null : cell.Values["closed_count"].Mean));

        Assert.Equal(
            gap.EvaluationDate,
            Assert.Single(data.Notices.Single(notice => notice.Code == "counts_incomplete").Cells).EvaluationDate
        );
        Assert.Equal(whole.Cells.Select(cell => cell.Paid()), Losses(data));
    }

    [Theory]
    [InlineData(null, true)]
    [InlineData("schedule-p-2007", false)]
    public void A_stored_fit_restates_as_its_own_version_did(string? version, bool restates)
    {
        var book = new HandledBook(Speed: 1.5, Noise: 0.03).Triangle();
        var fit = Bondy.Fit(book, Both with { InformedPriorsVersion = version });

        var restored = new FittedModel(book, Both, fit.Report, fit.Draws).Predict();

        Assert.Equal(Unpaid(fit.Predict().Reserves), Unpaid(restored.Reserves));
        Assert.Equal(restates, restored.Reserves.Notices.Codes().Contains("settlement_changed"));
        Assert.Equal(book.Cells, restored.Observed.Cells);
    }

    private static LossData Read(Triangle book, ModelConfig? config = null) =>
        new Training(Bondy, book, config ?? Both).Data;

    private static IEnumerable<double> Losses(LossData data) =>
        data.Origins.SelectMany(origin => origin.Observations, (_, cell) => cell.Loss);

    private static double Unpaid(ReserveDraws reserves) => reserves.TotalReserve().Average();

    private static IEnumerable<string> Changes(IEnumerable<Notice> notices) =>
        notices
            .Where(notice => notice.Serious)
            .Codes()
            .Where(code => code.EndsWith("_changed", StringComparison.Ordinal))
            .Order();
}
