using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Tests;

public sealed class CloseNoticeTests
{
    private static readonly MonthlyBook Book = new(4);

    [Theory]
    [InlineData("""{"method": "paid_chain_ladder"}""", 51, true)]
    [InlineData("""{"origins": {"2019": {"weights": {"paid_chain_ladder": 0.5, "bondy_both": 0.5}}}}""", 51, true)]
    [InlineData("""{"method": "paid_bornhuetter_ferguson"}""", 51, false)]
    [InlineData("""{"method": "paid_chain_ladder"}""", 48, false)]
    public async Task A_chain_ladder_on_a_very_young_origin_is_doubted(string judged, int months, bool isDoubted)
    {
        var close = await Closes.OpenAsync(Book.At(months), judged);

        Assert.Equal(isDoubted, close.Warnings().Contains("young_chain_ladder"));
    }

    [Theory]
    [InlineData("""{"loss_ratio": 65}""", "If you meant 65%, give 0.65.")]
    [InlineData("""{"loss_ratio": 0.0065}""", "If you meant 65%, give 0.65.")]
    [InlineData("""{"loss_ratio": 6500}""", "A loss ratio of 70% is 0.7.")]
    [InlineData("""{"trend": 3}""", "If you meant 3%, give 0.03.")]
    public async Task A_slip_is_told_the_figure_that_was_likely_meant(string expected, string advice)
    {
        var close = await Closes.OpenAsync(Book.At(48), $$"""{"expected": {{expected}} }""");

        Assert.EndsWith(advice, Message(close.Segment(), "likely_slip"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ultimates")]
    [InlineData("pattern")]
    public async Task A_judgement_that_the_hold_makes_idle_is_told_so(string hold)
    {
        const string Judged = """{"method": "paid_chain_ladder", "paid": {"average": {"latest": 1}}}""";
        var before = await Closes.OpenAsync(Book.At(48), Judged);

        var after = await before.RollAsync(Book.At(48), $$"""{"hold": "{{hold}}"}""");

        Assert.Matches(
            "^The hold keeps .*paid.average.* set hold to none",
            Message(after.Segment(), "judgement_without_effect")
        );
    }

    [Fact]
    public async Task Priors_for_two_losses_are_said_to_be_unused_on_one()
    {
        var segment = await Reviews.SegmentAsync(
            Reviews.Published("TaylorAshe"),
            """{"model_config": {"priors": {"case_weight__loc": 1}}}"""
        );

        Assert.Contains("case_weight__loc", Message(segment, "priors_unused"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Bondy_has_no_factor_for_an_underwriting_year_that_is_still_earning()
    {
        var book = new MonthlyBook(3, isPolicy: true).At(72);
        var plain = await Closes.OpenAsync(book);
        var links = plain.Segment().LinkRatios?.Paid?.Links ?? [];
        var typed = await Closes.OpenAsync(
            book,
            $$"""{"paid": {"factors": [{"age": 12, "factor": {{links[0].Selected}} }] } }"""
        );

        Assert.Null(links[0].Bondy);
        Assert.NotNull(links[1].Bondy);
        Assert.Equal(plain.Unpaid(), typed.Unpaid(), 1e-6);
        var step = plain.Segment().Bridge.Single(step => step.Name == "fitted_factors");
        Assert.InRange(step.Amount / plain.Unpaid(), -0.1, 0.1);
    }

    [Theory]
    [InlineData("last_diagonal_looks_short")]
    [InlineData("title_date_differs")]
    public void A_doubt_about_the_valuation_date_is_serious(string code) => Assert.True(new Notice(code, "").Serious);

    private static string Message(SegmentReview segment, string code) =>
        Assert.Single(segment.Notices, notice => notice.Code == code).Message;
}
