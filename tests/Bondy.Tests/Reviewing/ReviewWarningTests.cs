using Bondy.Reserving.Reports.Tables;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Tests;

/// <summary>What a review says when its answer is far from the chain ladder's, and why.</summary>
public sealed class ReviewWarningTests
{
    private static readonly double[] Steady = [0.42, 0.71, 0.84, 0.92, 0.96, 0.98, 0.99, 0.99, 1, 1];

    [Fact]
    public async Task A_noiseless_steady_book_is_quiet() =>
        Assert.Empty(Serious(await Reviews.SegmentAsync(Book(Steady))));

    /// <summary>The pattern is that of Friedland's private passenger auto book in its steady state.</summary>
    [Theory, InlineData(true), InlineData(false)]
    public void A_noiseless_reported_pattern_that_is_nearly_followed_is_no_poor_fit(bool hasPaid)
    {
        var reported = Book([0.77, 0.9, 0.95, 0.98, 0.99, 0.99, 1, 1, 1, 1]);
        var cells = Book(Steady)
            .Cells.Zip(reported.Cells, (paid, own) =>
                new Cell(
                    paid.Period,
                    paid.EvaluationDate,
                    paid.Values.With("reported_loss", own.Values["paid_loss"])
                        .With("paid_loss", hasPaid ? paid.Values["paid_loss"] : Value.None)
                )
            );
        var config = new ModelConfig
        {
            Seed = 1,
            LineOfBusiness = "PP",
            LossDefinition = LossDefinition.Reported,
        };

        var fit = ModelType.GeneralizedBondy.Fit(Make.Of(cells), config);

        Assert.DoesNotContain(fit.Report.Notices, notice => notice.Code == SeriousNotices.PoorFit);
    }

    [Fact]
    public async Task A_noiseless_pattern_that_the_curve_cannot_follow_is_a_poor_fit()
    {
        var segment = await Reviews.SegmentAsync(Book([0.2, 0.4, 0.6, 0.8, 1, 1, 1, 1, 1, 1]));

        Assert.Equal([SeriousNotices.PoorFit], Serious(segment));
    }

    [Fact]
    public async Task Berquist_and_Shermans_stronger_case_reserves_show_on_a_diagonal()
    {
        var rows = File.ReadLines(Files.Data("books.csv"))
            .Where((line, at) => at == 0 || line.StartsWith("BerqSherm_MedMal,", StringComparison.Ordinal))
            .Select(line => string.Join(',', line.Split(',')[1..5]));
        var book = TriangleFile.Read(System.Text.Encoding.UTF8.GetBytes(string.Join('\n', rows))).Triangle;

        var segment = await Reviews.SegmentAsync(book);

        var notice = Assert.Single(segment.Notices, notice => notice.Code == SeriousNotices.CalendarTrend);
        Assert.StartsWith("Reported losses in the valuation of 1975-12-31", notice.Message, StringComparison.Ordinal);
        Assert.Contains("11 standard errors", notice.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Bondy_far_from_every_method_warns_until_another_is_selected()
    {
        const string Faster = """
            "model_config": {"priors": {"origin_trend__loc": 0.2, "origin_trend__scale": 0}}
            """;
        var book = Reviews.Published("TaylorAshe");

        var bondy = await Reviews.SegmentAsync(book, $"{{{Faster}}}");
        var ladder = await Reviews.SegmentAsync(book, $"{{{Faster}, \"method\": \"paid_chain_ladder\"}}");

        Assert.Contains(SeriousNotices.OutsideClassical, Serious(bondy));
        Assert.DoesNotContain(SeriousNotices.OutsideClassical, Serious(ladder));
        Assert.Equal("speed_trend", bondy.Bridge.Skip(1).MaxBy(step => step.Amount)?.Name);
    }

    [Fact]
    public async Task A_book_with_no_premium_shows_no_premium_weighting()
    {
        var segment = await Reviews.SegmentAsync(Reviews.Published("TaylorAshe"));

        Assert.Equal(0, Step(segment, "premium_weighting"));
        Assert.DoesNotContain(AnswerTables.BridgeSteps(segment), step => step.Name == "premium_weighting");
    }

    [Fact]
    public async Task More_premium_on_the_newest_origin_moves_premium_weighting_alone()
    {
        var level = await Reviews.SegmentAsync(Book(Steady));
        var raised = await Reviews.SegmentAsync(Book(Steady, newestPremium: 2));

        Assert.Equal(0, Step(level, "premium_weighting") / level.Unpaid(), 0.001);
        Assert.True(Step(raised, "premium_weighting") > 0.008 * level.Unpaid());
        Assert.Equal(Step(level, "simulated_mean"), Step(raised, "simulated_mean"), 0.004 * level.Unpaid());
    }

    private static double Step(SegmentReview segment, string name) =>
        segment.Bridge.Single(step => step.Name == name).Amount;

    private static List<string> Serious(SegmentReview segment) =>
        [.. segment.Notices.Where(notice => notice.Serious).Select(notice => notice.Code)];

    /// <summary>Every origin has the same pattern and loss ratio, and the book grows by 5% a year.</summary>
    private static Triangle Book(double[] paid, double newestPremium = 1) =>
        Make.Of(
            from origin in Enumerable.Range(0, paid.Length)
            from age in Enumerable.Range(0, paid.Length - origin)
            let premium = 1e6 * Math.Pow(1.05, origin)
            select Make.Cell(
                Period.Year(1999 + origin),
                new DateOnly(1999 + origin + age, 12, 31),
                Math.Round(0.7 * premium * paid[age]),
                origin == paid.Length - 1 ? newestPremium * premium : premium
            )
        );
}
