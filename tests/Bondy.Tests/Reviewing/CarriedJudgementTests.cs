using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Judgements;

namespace Bondy.Tests;

public sealed class CarriedJudgementTests
{
    private const string Judged = """
        {"paid": {"tail": {"factor": 1.1}, "average": {"latest": 2}, "exclude": [{"origin": "2015", "age": 12}]},
         "expected": {"loss_ratio": 0.6, "trend": 0.02, "comment": "The plan"},
         "origins": {"2017": {"method": "paid_chain_ladder"},
                     "2018": {"method": "paid_cape_cod", "on_level_factor": 1.1}}}
        """;

    private static readonly MonthlyBook Book = new(4);

    [Fact]
    public async Task One_new_judgement_leaves_the_other_carried_ones()
    {
        var after = await RollAsync(
            """
            {"paid": {"factors": [{"age": 24, "factor": 1.2}]}, "reported": {}, "expected": {"loss_ratio": 0.7},
             "origins": {"2016": {"method": "paid_benktander"}}}
            """
        );

        var own = after.Review.Assumptions.For("book");
        Assert.Equal((1.1, 2, 1.2), (own.Paid?.Tail?.Factor, own.Paid?.Average?.Latest, own.Paid?.Factors?[0].Factor));
        Assert.Single(own.Paid?.Exclude ?? []);
        Assert.Equal(new ExpectedLossJudgement { LossRatio = 0.7, Trend = 0.02 }, own.Expected);
        Assert.Equal(["2017", "2018", "2016"], own.Origins?.Keys);
        Assert.DoesNotContain("judgements_replaced", after.Review.Notices.Codes());
    }

    [Fact]
    public async Task A_trend_of_zero_replaces_the_carried_one()
    {
        var expected = (await RollAsync("""{"expected": {"trend": 0}}""")).Review.Assumptions.For("book").Expected;

        Assert.Equal((0.6, 0, "The plan"), (expected?.LossRatio, expected?.Trend, expected?.Comment));
    }

    [Theory]
    [InlineData("""{"paid": {"exclude": [{"origin": "2016", "age": 12}]}}""", "paid.exclude.2015.12")]
    [InlineData("""{"paid": {"exclude": []}}""", "paid.exclude.2015.12")]
    [InlineData("""{"origins": {"2018": {"ultimate": 8000}}}""", "origins.2018.on_level_factor")]
    [InlineData("""{"origins": {"2017": {"on_level_factor": 1.2}}}""", "origins.2017.method")]
    [InlineData("""{"model_config": {}}""", "model_config.autofit_override")]
    public async Task What_a_replacement_leaves_out_is_named(string given, string leftOut)
    {
        var after = await RollAsync(given);

        var notice = Assert.Single(after.Review.Notices, notice => notice.Code == "judgements_replaced");
        Assert.Contains($"leaves out {leftOut} of 'book'.", notice.Message, StringComparison.Ordinal);
        Assert.Equal(1.1, after.Review.Assumptions.For("book").Paid?.Tail?.Factor);
    }

    [Fact]
    public async Task What_the_page_leaves_out_is_cleared_and_its_echo_repeats_the_review()
    {
        var before = await Closes.OpenAsync(Book.At(48), Judged);
        var carried = (await before.RollAsync(Book.At(51))).Review.Assumptions;
        var edited = carried.For("book") with
        {
            Paid = new(),
            Expected = new(),
            Origins = carried.For("book").Origins?.Where(origin => origin.Key != "2017").ToDictionary(),
        };
        var job = new ReviewJob(Book.At(51), Reviews.Judging(edited)) { Previous = before, HasAllAssumptions = true };
        using var reviewer = Reviews.Fresh();

        var shown = await reviewer.RunAsync(job, TestContext.Current.CancellationToken);
        var again = await before.RollAsync(Book.At(51), Json.Write(shown.Assumptions));

        var own = shown.Assumptions.For("book");
        Assert.Equal(new FactorJudgements(), own.Paid);
        Assert.Equal((null, 0), (own.Expected?.LossRatio, own.Expected?.Trend));
        Assert.Equal(["2018"], own.Origins?.Keys);
        Assert.Equal(Json.Write(shown), Json.Write(again.Review));
    }

    private static async Task<PreviousReview> RollAsync(string given) =>
        await (await Closes.OpenAsync(Book.At(48), Judged)).RollAsync(
            Book.At(51),
            $$"""{"segments": {"book": {{given}} } }"""
        );
}
