using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Tests;

/// <summary>What must hold for every method, at every month end, on each kind of origin.</summary>
public sealed class AnyDateTests
{
    private const double Rounding = 1e-6;

    public static TheoryData<string> Kinds { get; } = ["accident years", "quarters", "underwriting years"];

    [Theory, MemberData(nameof(Kinds))]
    public Task Around_a_year_end_paid_ties_the_movement_reconciles_and_unpaid_has_no_jump(string kind) =>
        WalkAsync(kind, firstMonth: 11, lastMonth: 13);

    [Theory, MemberData(nameof(Kinds)), Trait(Slow.Trait, Slow.Value)]
    public Task So_it_is_at_every_month_end(string kind) => WalkAsync(kind, firstMonth: 0, lastMonth: 13);

    [Theory, MemberData(nameof(Kinds))]
    public async Task Four_quarterly_roll_forwards_end_where_one_annual_one_does(string kind)
    {
        const string Judgements = """
            {"paid": {"tail": {"factor": 1.5}, "average": {"latest": 3}}, "reported": {"tail": {"factor": 1.1}}}
            """;
        var (book, start) = Invent(kind);
        var opening = await Closes.OpenAsync(book.At(start), Judgements);
        var annual = await opening.RollAsync(book.At(start + 12));
        var quarterly = opening;
        var reserves = new List<ReserveMovement?>();
        for (var months = 3; months <= 12; months += 3)
        {
            quarterly = await quarterly.RollAsync(book.At(start + months));
            reserves.Add(quarterly.Review.RollForward?.Reserves);
        }

        Assert.Equal(Json.Write(annual.Segment().Methods), Json.Write(quarterly.Segment().Methods));
        Assert.Equal(annual.Unpaid(), quarterly.Unpaid(), Rounding);
        var year = annual.Review.RollForward?.Reserves;
        Assert.NotNull(year);
        Assert.Equal(year.Paid, reserves.Sum(quarter => quarter?.Paid).Known(), Rounding);
        Assert.Equal(
            year.PriorPeriods + year.NewExposure,
            reserves.Sum(quarter => quarter?.PriorPeriods + quarter?.NewExposure).Known(),
            Rounding
        );
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(6, false)]
    [InlineData(9, false)]
    [InlineData(6, true)]
    public async Task With_no_noise_interpolated_factors_give_the_true_ultimates(int month, bool isPolicy)
    {
        var book = new MonthlyBook(1, isPolicy: isPolicy, noise: 0);
        var segment = (await Closes.OpenAsync(book.At(96 + month))).Segment();

        foreach (var loss in new[] { "paid", "reported" })
        {
            var ladder = segment.Methods[$"{loss}_chain_ladder"];
            Assert.Contains("smooth curve", ladder.Note, StringComparison.Ordinal);
            Assert.Equal(1, ladder.Origins[^2].Ultimate.Known() / TrueUltimate(^2), 0.04);
            Assert.Equal(
                1,
                (segment.Methods[$"{loss}_cape_cod"].Total?.Unpaid).Known() / book.UnpaidAt(96 + month),
                0.05
            );
        }

        double TrueUltimate(Index origin) => MonthlyBook.LossRatio * segment.Origins[origin].EarnedPremium.Known();
    }

    [Fact]
    public async Task Bornhuetter_Ferguson_for_half_a_year_does_not_depend_on_what_is_paid()
    {
        const string Judgements = """{"expected": {"loss_ratio": 0.65}}""";
        var book = new MonthlyBook(1, noise: 0).At(102, step: 6);
        var newest = book.Cells.Last();

        foreach (var paid in new[] { newest.Paid(), 20 * newest.Paid() })
        {
            var methods = (await Closes.OpenAsync(book.WithLoss(newest, paid), Judgements)).Segment().Methods;

            // With no noise, what is expected to come is the half year's losses less what it had really paid.
            var expected = (0.65 * 6000) - newest.Paid();
            Assert.Equal(1, methods["paid_bornhuetter_ferguson"].Origins[^1].Unpaid.Known() / expected, 0.001);
        }
    }

    /// <returns>The book, and a year end by which it has a history.</returns>
    private static (MonthlyBook Book, int Start) Invent(string kind) =>
        kind == "quarters"
            ? (new MonthlyBook(2, periodMonths: 3) { HasCounts = true }, 36)
            : (new MonthlyBook(3, isPolicy: kind == "underwriting years") { HasCounts = true }, 72);

    private static async Task WalkAsync(string kind, int firstMonth, int lastMonth)
    {
        var (book, start) = Invent(kind);
        var before = await Closes.OpenAsync(book.At(start + firstMonth));
        for (var months = start + firstMonth + 1; months <= start + lastMonth; months++)
        {
            var after = await before.RollAsync(book.At(months));
            AssertReconciles(before, after);
            Assert.Equal(book.PaidAt(months), after.Review.Total.Paid.Known(), Rounding);
            foreach (var (name, method) in after.Segment().Methods)
            {
                Assert.Equal(book.PaidAt(months), (method.Total?.Ultimate - method.Total?.Unpaid).Known(), Rounding);

                // A month's exposure is a sixteenth of unpaid, so to drop it or to add a year's would show.
                var now = (method.Total?.Unpaid).Known() / book.UnpaidAt(months);
                var then = (before.Segment().Methods[name].Total?.Unpaid).Known() / book.UnpaidAt(months - 1);
                Assert.True(Math.Abs(now - then) < 0.05, $"{name} went from {then:0.000} to {now:0.000} at {months}.");
            }

            before = after;
        }
    }

    private static void AssertReconciles(PreviousReview before, PreviousReview after)
    {
        var moved = after.Movement();
        var reserves = after.Review.RollForward?.Reserves;
        Assert.NotNull(reserves);
        Assert.Equal((before.Review.Total.Ultimate?.Mean).Known(), moved.PreviousUltimate, Rounding);
        Assert.Equal(
            (after.Review.Total.Ultimate?.Mean).Known(),
            moved.PreviousUltimate + moved.Experience + moved.NewOrigins + moved.ChangedAssumptions,
            Rounding
        );
        Assert.Equal(0, moved.ChangedAssumptions, Rounding);
        Assert.Equal(before.Unpaid(), reserves.Opening, Rounding);
        Assert.Equal(after.Unpaid(), reserves.Closing, Rounding);
        Assert.Equal((after.Review.Total.Paid - before.Review.Total.Paid).Known(), reserves.Paid, Rounding);
        Assert.Equal(moved.Experience, reserves.PriorPeriods, Rounding);
        var earned = (after.Review.Total.EarnedPremium - before.Review.Total.EarnedPremium).Known();
        Assert.Equal(MonthlyBook.LossRatio, reserves.NewExposure / earned, 0.1);
    }
}
