using Bondy.Reserving.Reports;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Judgements;
using Bondy.Reserving.Reviews.Risk;
using MathNet.Numerics.Distributions;

namespace Bondy.Tests;

public sealed class SelectionTests
{
    private static readonly Triangle Book = InventedBook.Of(4, 12, 6);

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.3)]
    [InlineData(2)]
    public async Task A_typed_ultimate_scales_the_range_the_risk_adjustment_and_the_one_year_risk(double factor)
    {
        var plain = (await Closes.OpenAsync(Book)).Segment();
        var before = plain.Origins[^1];
        var typed = before.Paid + (factor * before.Unpaid?.Mean);

        var judged = (
            await Closes.OpenAsync(Book, $$"""{"origins": {"2016": {"ultimate": {{typed}} } } }""")
        ).Segment();

        var after = judged.Origins[^1];
        Assert.Equal(factor, (after.Unpaid?.Quantile(0.05) / before.Unpaid?.Quantile(0.05)).Known(), 1e-9);
        Assert.Equal(factor, (after.RiskAdjustment / before.RiskAdjustment).Known(), 1e-9);
        Assert.Equal(factor, (after.OneYear?.Sd / before.OneYear?.Sd).Known(), 1e-9);
        Assert.Equal(factor > 1, judged.Total?.ModelRank > plain.Total?.ModelRank);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(-0.01)]
    public void Noise_is_not_magnified_and_no_draw_falls(double mean)
    {
        var random = new Random(1);
        var noise = Normal.Samples(random, 0, 1).Take(4000).ToArray();
        var draws = noise.Plus(mean - noise.Mean());
        var tail = new Spread(Mean: 1.1, Sd: 0.05, 1, 1.1, 1.2);

        var added = new DrawScaling(draws, tail)
            .To(1000, draws)
            .Zip(draws, (after, before) => after - before)
            .ToArray();

        Assert.Equal(1000 - mean, added.Mean(), 1e-9);
        Assert.Equal(0.5, added.Sd() / added.Mean(), 0.01);
        Assert.True(added.Min() > 0);
    }

    [Theory]
    [InlineData("""{"expected": {"loss_ratio": 70}}""", "expected.loss_ratio")]
    [InlineData("""{"expected": {"trend": 5}}""", "expected.trend")]
    [InlineData("""{"paid": {"tail": {"factor": 0.05}}}""", "paid.tail")]
    [InlineData("""{"paid": {"tail": {"factor": 105}}}""", "paid.tail")]
    [InlineData("""{"paid": {"factors": [{"age": 36, "factor": 0.05}]}}""", "from age 36")]
    [InlineData("""{"origins": {"2016": {"ultimate": 900000}}}""", "typed ultimate of 2016")]
    [InlineData("""{"origins": {"2011": {"ultimate": 5}}}""", "below what is paid")]
    [InlineData("""{"origins": {"2015": {"on_level_factor": 105}}}""", "on-level factor of 2015")]
    public async Task A_likely_slip_is_named_before_the_number(string judgement, string name)
    {
        var review = (await Closes.OpenAsync(Book, judgement)).Review;

        Assert.Contains(review.Notices, notice =>
            notice.Serious && notice.Message.Contains(name, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("""{"paid": {"tail": {"factor": 1e-320}}}""", "too far from 1")]
    [InlineData("""{"paid": {"tail": {"factor": 1.1, "age": 84}}}""", "72")]
    [InlineData("""{"hold": "pattern"}""", "needs a previous review")]
    [InlineData("""{"method": "chain_ladder"}""", "paid_chain_ladder")]
    public async Task A_judgement_that_cannot_be_carried_out_is_refused(string judgement, string why)
    {
        var refusal = await Assert.ThrowsAsync<InputException>(() => Closes.OpenAsync(Book, judgement));

        Assert.Contains(why, refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"expected": {"loss_ratio": 0.7}, "paid": {"tail": {"factor": 1.1}}}""")]
    [InlineData("""{"method": "paid_chain_ladder", "expected": {"loss_ratio": 0.7}}""", "expected")]
    [InlineData("""{"method": "PaidBenktander", "expected": {"loss_ratio": 0.7}}""")]
    [InlineData("""{"method": "paid_chain_ladder", "paid": {"tail": {"factor": 1}}}""", "paid.tail")]
    [InlineData("""{"origins": {"2016": {"method": "bondy_paid"}, "2015": {"comment": "Seen"}}}""", "origins.2016")]
    public async Task A_judgement_that_changes_nothing_says_so_beside_it(string judgements, params string[] idle)
    {
        var close = await Closes.OpenAsync(Book, judgements);

        Assert.Equal(idle, close.Segment().WithoutEffect);
        Assert.Equal(
            idle,
            JudgementWords.Of(close.Review, close.Segment()).Where(one => one.IsWithoutEffect).Select(one => one.Key)
        );
        Assert.DoesNotContain(SeriousNotices.LikelySlip, close.Warnings());
    }

    [Fact]
    public async Task A_total_uses_and_names_the_risk_level_that_its_segments_share()
    {
        var book = Reviews.Together(Book.Labelled(("line", "A")), InventedBook.Of(5, 12, 6).Labelled(("line", "B")));

        var total = (await Closes.OpenAsync(book, """{"risk_level": 0.9}""")).Review.Total;

        Assert.Equal(0.9, total.RiskLevel);
        Assert.Equal(
            (total.Discounted?.Quantile(0.9) - total.Discounted?.Mean).Known(),
            total.RiskAdjustment.Known(),
            1e-9
        );
    }

    [Fact]
    public void With_no_seed_the_data_gives_one()
    {
        Assert.Equal(SeedOf(Book), SeedOf(InventedBook.Of(4, 12, 6)));
        Assert.NotEqual(SeedOf(Book), SeedOf(InventedBook.Of(5, 12, 6)));

        static long? SeedOf(Triangle book) =>
            AssumptionDefaults.Resolved(new(), SegmentSource.Of(book, _ => null)).Seed;
    }
}
