using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews.Judgements;

namespace Bondy.Tests;

public sealed class RollForwardTests
{
    private const double Rounding = 1e-6;
    private const string Ladder = """{"method": "paid_chain_ladder"}""";
    private static readonly MonthlyBook Book = new(4);

    [Fact]
    public async Task A_typed_tail_keeps_its_factor_to_ultimate()
    {
        var before = await Closes.OpenAsync(
            Book.At(48),
            """{"method": "paid_chain_ladder", "paid": {"tail": {"factor": 1.1}}}"""
        );
        var march = await before.RollAsync(Book.At(51));
        var june = await march.RollAsync(Book.At(54));

        Assert.Equal(before.Ultimate(0), march.Ultimate(0), Rounding);
        Assert.Equal(before.Ultimate(0), june.Ultimate(0), Rounding);
        Assert.InRange((june.Segment().LinkRatios?.Paid?.SelectedTail).Known(), 1.01, 1.09);
    }

    [Fact]
    public async Task A_tail_that_the_losses_overtake_ends_at_one_and_says_so()
    {
        var before = await Closes.OpenAsync(
            Book.At(48),
            """{"method": "paid_chain_ladder", "paid": {"tail": {"factor": 1.001}}}"""
        );
        var after = await before.RollAsync(Book.At(60));

        Assert.Equal(0, (after.Segment().Origins[0].Unpaid?.Mean).Known(), Rounding);
        Assert.Contains("tail_used_up", after.Segment().Notices.Codes());
    }

    [Fact]
    public async Task Held_ultimates_stay_and_grow_only_with_new_exposure()
    {
        const string Hold =
            """{"hold": "ultimates", "segments": {"book": {"origins": {"2016": {"ultimate": 9000}}}}}""";
        var march = await Closes.OpenAsync(Book.At(51));
        var free = await march.RollAsync(Book.At(54));
        var held = await march.RollAsync(Book.At(54), Hold);
        var released = await held.RollAsync(Book.At(54), """{"segments": {"book": {"clear": ["origins.2016"]}}}""");

        Assert.Equal(march.Ultimate(3), held.Ultimate(3), Rounding);
        Assert.Equal(9000, held.Ultimate(1), Rounding);
        Assert.Equal(march.Ultimate(4) + (free.Ultimate(4) / 2), held.Ultimate(4), Rounding);
        Assert.Equal(free.Movement().Experience, held.Movement().Experience, Rounding);
        Assert.Equal(9000 - march.Ultimate(1), (held.Review.RollForward?.Reserves?.PriorPeriods).Known(), Rounding);
        Assert.Equal(free.Unpaid(), released.Unpaid(), Rounding);
        Assert.Equal(0, released.Movement().Experience, Rounding);
    }

    [Fact]
    public async Task A_held_pattern_keeps_every_factor_to_ultimate()
    {
        var before = await Closes.OpenAsync(Book.At(48), Ladder);
        var after = await before.RollAsync(Book.At(60), """{"hold": "pattern"}""");

        var then = before.Segment().Methods["paid_chain_ladder"].Origins;
        var now = after.Segment().Methods["paid_chain_ladder"].Origins;
        Assert.All(then.Zip(now.Skip(1)), pair =>
            Assert.Equal(pair.First.FactorToUltimate.Known(), pair.Second.FactorToUltimate.Known(), 1e-12)
        );
        Assert.Equal(
            (before.Segment().LinkRatios?.Paid?.Links[0].Bondy?.Mean).Known(),
            (after.Segment().LinkRatios?.Paid?.Links[0].Bondy?.Mean).Known(),
            1e-12
        );
    }

    [Fact]
    public async Task A_chain_ladder_expects_its_own_factors()
    {
        var before = await Closes.OpenAsync(Book.At(48), Ladder);
        var after = await before.RollAsync(Book.At(60));

        var factor = (before.Segment().LinkRatios?.Paid?.Links[0].Selected).Known();
        var expected = (after.Segment().RollForward?.Origins[3].Paid?.Expected).Known();
        Assert.Equal(before.Segment().Origins[3].Paid.Known() * (factor - 1), expected, Rounding);
    }

    [Fact]
    public async Task A_typed_ultimate_grows_with_the_exposure_earned()
    {
        var march = await Closes.OpenAsync(Book.At(51), """{"origins": {"2019": {"ultimate": 2000}}}""");
        var june = await march.RollAsync(Book.At(54));

        var newest = june.Segment().RollForward?.Origins[^1];
        Assert.NotNull(newest);
        Assert.Equal(2000, newest.NewOrigins, Rounding);
        Assert.Equal(0, newest.Experience, Rounding);
    }

    [Fact]
    public async Task Changed_history_is_restated_and_warned_of()
    {
        var before = await Closes.OpenAsync(Book.At(48), Ladder);
        var doubled = Book.At(60).With("paid_loss", cell => cell.Paid() * (cell.Period.Start.Year == 2018 ? 2 : 1));
        var after = await before.RollAsync(doubled);

        Assert.Contains(SeriousNotices.HistoryRestated, after.Warnings());
        Assert.Equal(before.Ultimate(3), after.Movement().Restated, Rounding);
    }

    [Fact]
    public async Task A_judgement_that_cannot_be_carried_is_a_changed_assumption()
    {
        var plain = await Closes.OpenAsync(Book.At(51), Ladder);
        var judged = await Closes.OpenAsync(
            Book.At(51),
            """{"method": "paid_chain_ladder", "paid": {"factors": [{"age": 48, "factor": 1.1}]}}"""
        );

        var moved = (await judged.RollAsync(Book.At(54))).Movement();

        Assert.Equal((await plain.RollAsync(Book.At(54))).Movement().Experience, moved.Experience, Rounding);
        Assert.Equal(plain.Unpaid() - judged.Unpaid(), moved.ChangedAssumptions, Rounding);
    }

    [Fact]
    public async Task Segments_follow_their_history_and_the_book_adds_up()
    {
        MonthlyBook[] books = [Book, new(5), new(6), new(7)];
        var before = await Closes.OpenAsync(Named(48, ("Motor 2018", 0), ("Home 2018", 1), ("Sold", 2)), Ladder);
        var after = await before.RollAsync(Named(60, ("Home 2019", 1), ("Motor 2019", 0), ("Bought", 3)));

        var names = after.Review.Segments.ToDictionary(
            segment => segment.Name,
            segment => segment.RollForward?.PreviousName
        );
        Assert.Equal("segment=Motor 2018", names["segment=Motor 2019"]);
        Assert.Equal("segment=Home 2018", names["segment=Home 2019"]);
        Assert.Null(names["segment=Bought"]);
        Assert.Equal("paid_chain_ladder", after.Review.Assumptions.For("segment=Motor 2019").Method?.Text);
        Assert.Equal(2, after.Warnings().Count(code => code == SeriousNotices.SegmentUnmatched));
        var reserves = after.Review.RollForward?.Reserves;
        Assert.Equal(before.Unpaid(), (reserves?.Opening).Known(), Rounding);
        Assert.Equal(after.Unpaid(), (reserves?.Closing).Known(), Rounding);

        Triangle Named(int months, params (string Name, int Book)[] segments) =>
            Reviews.Together([.. segments.Select(one => books[one.Book].At(months).Labelled(("segment", one.Name)))]);
    }

    [Fact]
    public async Task The_answer_alone_rolls_forward_as_its_triangle_does()
    {
        var march = await Closes.OpenAsync(Book.At(51));

        var fromTriangle = await march.RollAsync(Book.At(54));
        var fromAnswer = await (march with { Triangle = null }).RollAsync(Book.At(54));

        Assert.Equal(Json.Write(fromTriangle.Review), Json.Write(fromAnswer.Review));
    }

    [Fact]
    public async Task Any_carried_value_can_be_cleared_and_the_books_comment_is_not_carried()
    {
        const string Given = """
            {"discount_rate": 0.03, "units": "USD", "comment": "For June",
             "segments": {"book": {"paid": {"tail": {"factor": 1.1}, "average": {"latest": 2}}}}}
            """;
        var before = await (await Closes.OpenAsync(Book.At(48), Ladder)).RollAsync(Book.At(48), Given);
        var after = await before.RollAsync(
            Book.At(48),
            """{"clear": ["discount_rate"], "segments": {"book": {"clear": ["method", "paid.tail"]}}}"""
        );

        var own = after.Review.Assumptions.For("book");
        Assert.Equal([0], own.DiscountRate?.Numbers);
        Assert.All<object?>([own.Method, own.Paid?.Tail, after.Review.Assumptions.Comment], Assert.Null);
        Assert.Equal(("USD", 2), (after.Review.Assumptions.Units, own.Paid?.Average?.Latest));
        var again = await before.RollAsync(Book.At(48), Json.Write(after.Review.Assumptions));
        Assert.Equal(Json.Write(after.Review), Json.Write(again.Review));
    }

    [Theory]
    [InlineData(36, 12, "{}", "older")]
    [InlineData(60, 3, "{}", "no origin in common")]
    [InlineData(60, 12, """{"clear": ["rate"]}""", "discount_rate")]
    public async Task A_senseless_roll_forward_is_refused(int months, int periodMonths, string assumptions, string why)
    {
        var before = await Closes.OpenAsync(Book.At(48));

        var refusal = await Assert.ThrowsAsync<InputException>(() =>
            before.RollAsync(new MonthlyBook(4, periodMonths).At(months), assumptions)
        );

        Assert.Contains(why, refusal.Message, StringComparison.Ordinal);
    }
}
