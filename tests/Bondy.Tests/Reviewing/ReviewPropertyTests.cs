using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Tests;

/// <summary>What must hold for any book under any judgements.</summary>
public sealed class ReviewPropertyTests
{
    private const int Size = 6;
    private const double Rounding = 1e-6;

    private static readonly Triangle[] Books =
    [
        InventedBook.Of(1, 12, Size).WithReported(),
        InventedBook.Of(2, 3, Size).WithReported(),
        InventedBook.Of(3, 12, Size, premium: null).WithReported(),
    ];

    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(1, 12)];

    [Theory, MemberData(nameof(Seeds))]
    public async Task The_parts_sum_to_unpaid(int seed)
    {
        var (book, assumptions) = Invent(seed);

        var segment = (await Reviews.OfAsync(book, assumptions)).Segments[0];

        Assert.Equal("paid_chain_ladder", segment.Bridge[0].Name);
        Assert.Equal((segment.Methods["paid_chain_ladder"].Total?.Unpaid).Known(), segment.Bridge[0].Amount, Rounding);
        Assert.Equal(segment.Unpaid(), segment.Bridge.Sum(step => step.Amount), Rounding);
        Assert.Equal(segment.Unpaid(), segment.Origins.Sum(origin => origin.Unpaid?.Mean).Known(), Rounding);
        Assert.NotNull(segment.Payments);
        Assert.Equal(segment.Unpaid(), segment.Payments.Sum(payment => payment.Amount), Rounding);
        Assert.Equal(
            (segment.Total?.Discounted?.Mean).Known(),
            segment.Payments.Sum(payment => payment.Discounted),
            Rounding
        );
        Assert.All(segment.Origins.Append(segment.Total), figures =>
            Assert.Equal((figures?.Unpaid?.Mean).Known(), (figures?.Case + figures?.Ibnr?.Mean).Known(), Rounding)
        );
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task A_zero_rate_discounts_nothing(int seed)
    {
        var (book, assumptions) = Invent(seed);

        var total = (await Reviews.OfAsync(book, assumptions with { DiscountRate = null })).Total;

        Assert.NotNull(total.Unpaid);
        Assert.NotNull(total.Discounted);
        Assert.Equal(total.Unpaid.Mean, total.Discounted.Mean, Rounding);
        Assert.Equal(total.Unpaid.Quantile(0.95), total.Discounted.Quantile(0.95), Rounding);
        Assert.Equal(total.Unpaid.Quantile(0.75) - total.Unpaid.Mean, total.RiskAdjustment.Known(), Rounding);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [Trait(Slow.Trait, Slow.Value)]
    public async Task The_echoed_assumptions_repeat_the_answer_exactly(int seed)
    {
        var (book, assumptions) = Invent(seed);
        var first = await Reviews.OfAsync(book, assumptions with { Seed = null });
        using var other = Reviews.Fresh();

        var again = await other.RunAsync(
            new ReviewJob(book, Make.Options<Assumptions>(Json.Write(first.Assumptions))),
            TestContext.Current.CancellationToken
        );

        Assert.Equal(Json.Write(first), Json.Write(again));
    }

    [Theory, MemberData(nameof(Seeds))]
    [Trait(Slow.Trait, Slow.Value)]
    public async Task A_roll_forward_with_no_new_data_changes_nothing(int seed)
    {
        var (book, assumptions) = Invent(seed);
        var before = await Reviews.OfAsync(book, assumptions);

        var after = await Reviews.OfAsync(book, new Assumptions(), new PreviousReview(book, before));

        Assert.Equal(Json.Write(before.Total), Json.Write(after.Total));
        var rolled = after.Segments[0].RollForward;
        Assert.NotNull(rolled);
        Assert.All(rolled.Origins.Append(rolled.Total), move =>
            Assert.Equal([0, 0, 0], [move.Experience, move.NewOrigins, move.ChangedAssumptions])
        );
    }

    [Theory]
    [InlineData(-0.4)]
    [InlineData(0.3)]
    [InlineData(0.9)]
    public async Task A_totals_mean_does_not_depend_on_the_correlation(double correlation)
    {
        var book = Reviews.Together([.. Books.Select((one, at) => one.Labelled(("book", $"{at}")))]);

        var review = await Reviews.OfAsync(book, new Assumptions { Seed = 1, Correlation = new(correlation) });

        var sum = review.Segments.Sum(Reviews.Unpaid);
        var total = review.Total;
        Assert.All([total, total.Independent, total.FullyCorrelated], one =>
            Assert.Equal(sum, (one?.Unpaid?.Mean).Known(), Rounding)
        );
        Assert.Equal(correlation > 0, total.Unpaid?.Sd > total.Independent?.Unpaid?.Sd);

        // Independent variances add; at a correlation of 1, quantiles do.
        var variance = review.Segments.Sum(segment => Math.Pow((segment.Total?.Unpaid?.Sd).Known(), 2));
        Assert.Equal(1, (total.Independent?.Unpaid?.Sd).Known() / Math.Sqrt(variance), 0.05);
        Assert.Equal(
            review.Segments.Sum(segment => segment.Total?.Unpaid?.Quantile(0.95)).Known(),
            (total.FullyCorrelated?.Unpaid?.Quantile(0.95)).Known(),
            0.001 * sum
        );
    }

    private static Case Invent(int seed)
    {
        var random = new Random(seed);
        var book = Books[seed % Books.Length];
        var origins = book.Cells.Select(cell => cell.Period.ToString()).Distinct().ToList();
        var months = book == Books[1] ? 3 : 12;
        string[] methods = ["paid_chain_ladder", "reported_chain_ladder", "bondy_paid", "paid_bootstrap"];
        var judgements = new SegmentAssumptions
        {
            Paid = new FactorJudgements
            {
                Exclude = seed % 4 == 0 ? [new() { Origin = origins[1], Age = months }] : null,
                Average = random.Next(2) == 0 ? new Average { Latest = random.Next(1, 5) } : null,
                Factors = [new() { Age = months * random.Next(1, Size), Factor = 1 + random.NextDouble() }],
            },
            Reported = new FactorJudgements { Tail = random.Next(2) == 0 ? new() { Factor = 1.05 } : null },
            Origins = new Dictionary<string, OriginJudgement>
            {
                [origins[random.Next(2)]] = new() { Ultimate = random.Next(100, 2000) },
                [origins[random.Next(2, 4)]] = new() { Method = new(methods[random.Next(methods.Length)]) },
                [origins[^1]] = new()
                {
                    Weights = new Dictionary<string, double> { ["bondy_both"] = 0.25, ["paid_chain_ladder"] = 0.75 },
                },
            },
        };
        var rate = Make.Options<Assumptions>(
            Json.Write(new { discount_rate = new[] { 0.02, random.NextDouble() / 10 } })
        );
        return new Case(book, Reviews.Judging(judgements) with { DiscountRate = rate.DiscountRate });
    }

    private sealed record Case(Triangle Book, Assumptions Assumptions);
}
