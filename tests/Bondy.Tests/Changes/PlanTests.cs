namespace Bondy.Tests;

public class PlanTests
{
    private static readonly ModelConfig Line = Make.Quick with { LineOfBusiness = "ALL" };
    private static readonly Triangle Book = new HandledBook(Noise: 0.05).Triangle(hasCounts: false);

    [Theory]
    [InlineData(120)]
    [InlineData(114)]
    public void A_higher_plan_raises_the_reserve_modestly_and_the_young_origins_most(int months)
    {
        var book = (new HandledBook(Noise: 0.05) { Months = months }).Triangle(hasCounts: false);
        var low = Predict(book.With("expected_loss_ratio", _ => 0.5));
        var high = Predict(book.With("expected_loss_ratio", _ => 1));

        var rises = high
            .Origins.Zip(low.Origins, (more, less) => more.Ultimate.Average() / less.Ultimate.Average())
            .ToList();

        Assert.Contains("plan_used", high.Notices.Codes());
        Assert.InRange(rises[^1], 1.02, 1.4);
        Assert.Equal(rises.Order(), rises);
        Assert.Equal(1, rises[0], 1e-3);
    }

    [Fact]
    public void On_level_factors_undo_a_rise_in_rates()
    {
        var raised = Book.With("earned_premium", cell => cell.Values["earned_premium"].Mean * Rates(cell));
        var onLevel = raised.With("on_level_factor", cell => 1 / Rates(cell));

        Assert.Equal(Reserve(Book), Reserve(onLevel), 0.005 * Reserve(Book));
        Assert.InRange(Reserve(raised) / Reserve(Book), 1.01, 2);

        static double Rates(Cell cell) => cell.Period.Start.Year > 2022 ? 1.8 : 1;
    }

    [Fact]
    public void A_percentage_is_named_and_not_used()
    {
        var reserves = Predict(Book.With("expected_loss_ratio", _ => 65));

        Assert.Contains("Write 65% as 0.65", reserves.Notices.Single(notice => notice.Code == "likely_slip").Message);
        Assert.Equal(Reserve(Book), reserves.TotalReserve().Average());
    }

    [Fact]
    public async Task A_reviews_plan_overrides_the_triangles()
    {
        var planned = Book.With("expected_loss_ratio", _ => 0.9);

        var stated = await Reviews.SegmentAsync(planned);
        var typed = await Reviews.SegmentAsync(Book, """{ "expected": { "loss_ratio": 0.9 } }""");
        var overridden = await Reviews.SegmentAsync(planned, """{ "expected": { "loss_ratio": 0.5 } }""");

        Assert.Equal(stated.Unpaid(), typed.Unpaid(), 1e-6);
        Assert.InRange(overridden.Unpaid() / stated.Unpaid(), 0.7, 0.99);
        Assert.Equal(0.9, stated.Methods["paid_bornhuetter_ferguson"].Origins[^1].ExpectedLossRatio);
        Assert.DoesNotContain("judgement_without_effect", typed.Notices.Codes());
    }

    private static ReserveDraws Predict(Triangle book) => ModelType.GeneralizedBondy.Fit(book, Line).Predict().Reserves;

    private static double Reserve(Triangle book) => Predict(book).TotalReserve().Average();
}
