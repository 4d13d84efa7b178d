using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Tests;

public sealed class JudgementTests
{
    private static readonly Triangle Small = InventedBook.Of(4, 12, 6);

    [Fact]
    public async Task An_excluded_typing_error_reaches_no_method()
    {
        const string Judgement = """
            {"paid": {"exclude": [{"origin": "2012", "age": 12}, {"origin": "2012", "age": 24}]}}
            """;
        var cell = Small.Cells.Single(cell => cell.Period.Start.Year == 2012 && cell.Lag == 12);
        var mistyped = Small.WithLoss(cell, 10 * cell.Paid());

        var flagged = await Reviews.SegmentAsync(mistyped);
        var clean = await Reviews.SegmentAsync(Small, Judgement);
        var excluded = await Reviews.SegmentAsync(mistyped, Judgement);

        Assert.Equal(
            "2012",
            Assert.Single(flagged.LinkRatios?.Paid?.Links[0].Ratios ?? [], ratio => ratio.Outlier).Origin
        );
        foreach (var (name, method) in clean.Methods.Where(method => method.Value.Missing is null))
        {
            // Other data gives other random numbers, so a simulated mean may differ by a little of its sd.
            var isSimulated = name is "bondy_paid" or "paid_bootstrap";
            var tolerance = isSimulated ? 0.1 * (method.Total?.StandardError).Known() : 1e-9;
            Assert.Equal((method.Total?.Unpaid).Known(), (excluded.Methods[name].Total?.Unpaid).Known(), tolerance);
        }
    }

    [Fact]
    public async Task A_selection_scales_the_draws_and_the_bridge_shows_it()
    {
        var before = await Reviews.SegmentAsync(Small);

        var after = await Reviews.SegmentAsync(Small, """{"origins": {"2016": {"ultimate": 900}}}""");

        Assert.Equal(900, (after.Origins[^1].Ultimate?.Mean).Known(), 1e-9);
        Assert.Equal(
            (before.Origins[^1].Unpaid?.Sd / before.Origins[^1].Unpaid?.Mean).Known(),
            (after.Origins[^1].Unpaid?.Sd / after.Origins[^1].Unpaid?.Mean).Known(),
            1e-9
        );
        Assert.Equal(
            after.Unpaid() - before.Unpaid(),
            after.Bridge.Single(step => step.Name == "selections").Amount,
            1e-9
        );
    }

    [Fact]
    public async Task A_typed_tail_replaces_Bondys()
    {
        var segment = await Reviews.SegmentAsync(Small, """{"paid": {"tail": {"factor": 1.5}}}""");

        var oldest = segment.Origins[0];
        Assert.Equal(1.5 * oldest.Paid.Known(), segment.Methods["paid_chain_ladder"].Origins[0].Ultimate.Known(), 1e-9);
        Assert.Equal(1.5, (oldest.Ultimate?.Mean / oldest.Paid).Known(), 0.03);
    }

    [Fact]
    public async Task A_tail_on_one_of_two_losses_counts_in_part_and_says_so()
    {
        var book = Small.WithReported();

        var one = await Reviews.SegmentAsync(book, """{"paid": {"tail": {"factor": 2}}}""");
        var both = await Reviews.SegmentAsync(
            book,
            """{"paid": {"tail": {"factor": 2}}, "reported": {"tail": {"factor": 2}}}"""
        );

        Assert.InRange(one.Unpaid(), (await Reviews.SegmentAsync(book)).Unpaid(), both.Unpaid());
        Assert.Contains("one_loss_judged", one.Notices.Codes());
        Assert.DoesNotContain("one_loss_judged", both.Notices.Codes());
    }

    [Fact]
    public async Task Payments_are_discounted_from_the_middle_of_their_period()
    {
        var payments = (await Reviews.SegmentAsync(Small, """{"discount_rate": [0.02, 0.05]}""")).Payments;

        Assert.NotNull(payments);
        Assert.Equal(new DateOnly(2017, 1, 1), payments[0].PeriodStart);
        Assert.Equal(Math.Pow(1.02, -0.5), payments[0].Discounted / payments[0].Amount, 1e-9);
        Assert.Equal(Math.Pow(1.05, -3.5), payments[3].Discounted / payments[3].Amount, 1e-9);
    }

    [Theory]
    [InlineData("""{"segments": {"motor": {}}}""", "motor", "book")]
    [InlineData("""{"segments": {"book": {"origins": {"1999": {"ultimate": 1}}}}}""", "1999", "2016")]
    [InlineData("""{"segments": {"book": {"paid": {"factors": [{"age": 13, "factor": 1}]}}}}""", "13", "48")]
    [InlineData("""{"segments": {"book": {"paid": {"exclude": [{"origin": "2016", "age": 12}]}}}}""", "2016", "2015")]
    [InlineData("""{"segments": {"book": {"origins": {"2016": {"weights": {"bondy_paid": 0.5}}}}}}""", "weights", "1")]
    [InlineData(
        """{"segments": {"book": {"origins": {"2016": {"method": "reported_cape_cod"}}}}}""",
        "2016",
        "reported_loss"
    )]
    [InlineData("""{"correlation": 1.5}""", "correlation", "1")]
    [InlineData("""{"line_of_business": "XX"}""", "line_of_business", "WC")]
    public async Task A_wrong_assumption_is_refused_with_what_exists(string assumptions, string wrong, string right)
    {
        var given = Make.Options<Assumptions>(assumptions) with { Seed = 1 };

        var refusal = await Assert.ThrowsAsync<InputException>(() => Reviews.OfAsync(Small, given));

        Assert.Contains(wrong, refusal.Message, StringComparison.Ordinal);
        Assert.Contains(right, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_segment_that_cannot_be_reviewed_does_not_stop_the_rest()
    {
        var empty = Make.Annual(null, [0, 0], [0]);
        var book = Reviews.Together(Small.Labelled(("line", "Workers compensation")), empty.Labelled(("line", "New")));

        var review = await Reviews.OfAsync(book, new Assumptions { Seed = 1 });

        var reviewed = Assert.Single(review.Segments, segment => segment.Error is null);
        Assert.Equal("WC", reviewed.LineOfBusiness);
        Assert.Equal(["line=New"], review.Total.Lacks);
        Assert.Equal(reviewed.Unpaid(), (review.Total.Unpaid?.Mean).Known(), 1e-6);
        Assert.Contains(SeriousNotices.SegmentFailed, review.Notices.Codes());
    }

    [Fact]
    public async Task Currencies_are_totalled_only_by_exchange_rates()
    {
        var book = Reviews.Together(Small.Labelled(("currency", "EUR")), Small.Labelled(("currency", "USD")));
        var rates = new Dictionary<string, double> { ["EUR"] = 1.25, ["USD"] = 1 };

        var apart = await Reviews.OfAsync(book, new Assumptions { Seed = 1 });
        var joined = await Reviews.OfAsync(book, new Assumptions { Seed = 1, ExchangeRates = rates });

        Assert.Null(apart.Total.Unpaid);
        Assert.Equal(["EUR", "USD"], apart.CurrencyTotals.Select(total => total.Currency));
        Assert.Equal(
            (1.25 * joined.Segments[0].Unpaid()) + joined.Segments[1].Unpaid(),
            (joined.Total.Unpaid?.Mean).Known(),
            1e-6
        );
    }

    [Fact]
    public async Task A_typed_ultimate_that_is_carried_to_new_data_is_pointed_out()
    {
        var earlier = Small.Where(cell => cell.EvaluationDate.Year < 2016);
        var typed = Make.Options<SegmentAssumptions>("""{"origins": {"2015": {"ultimate": 900}}}""");
        var previous = new PreviousReview(earlier, await Reviews.OfAsync(earlier, Reviews.Judging(typed)));
        var retyped = Make.Options<SegmentAssumptions>("""{"origins": {"2015": {"ultimate": 950}}}""");

        var carried = await Reviews.OfAsync(Small, new Assumptions(), previous);
        var renewed = await Reviews.OfAsync(Small, Reviews.Judging(retyped), previous);

        Assert.Contains("typed_ultimates_carried", carried.Notices.Codes());
        Assert.DoesNotContain("typed_ultimates_carried", renewed.Notices.Codes());
    }

    [Fact]
    public async Task A_roll_forward_explains_the_change_and_keeps_the_judgements()
    {
        var earlier = Reviews.Sample.Where(cell => cell.EvaluationDate.Year < 2025);
        var judged = Make.Options<SegmentAssumptions>("""{"paid": {"exclude": [{"origin": "2018", "age": 12}]}}""");
        var before = await Reviews.OfAsync(earlier, Reviews.Judging(judged));
        var changed = Make.Options<SegmentAssumptions>("""{"origins": {"2024": {"method": "paid_chain_ladder"}}}""");

        var after = await Reviews.OfAsync(
            Reviews.Sample,
            Reviews.Judging(changed),
            new PreviousReview(earlier, before)
        );

        var segment = after.Segments[0];
        var total = segment.RollForward?.Total;
        Assert.NotNull(total?.Paid);
        Assert.Equal((before.Total.Ultimate?.Mean).Known(), total.PreviousUltimate, 1e-6);
        Assert.Equal(
            (after.Total.Ultimate?.Mean).Known(),
            total.PreviousUltimate + total.Experience + total.NewOrigins + total.ChangedAssumptions,
            1e-6
        );
        Assert.Equal((segment.Origins[^1].Ultimate?.Mean).Known(), total.NewOrigins, 1e-6);
        Assert.Equal(segment.Bridge[^1].Amount, total.ChangedAssumptions, 1e-6);
        Assert.Equal(
            (after.Total.Paid - before.Total.Paid - segment.Origins[^1].Paid).Known(),
            total.Paid.Actual,
            1e-6
        );
        Assert.Equal(1, total.Paid.Expected / total.Paid.Actual, 0.15);
        Assert.InRange(total.Paid.Rank, 0.01, 0.99);
        Assert.Contains(segment.LinkRatios?.Paid?.Links[0].Ratios ?? [], ratio =>
            ratio is { Origin: "2018", Excluded: true }
        );
    }
}
