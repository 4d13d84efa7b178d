namespace Bondy.Tests;

public sealed class ClassicalFigureTests
{
    private const string FewDraws =
        """{"model_config": {"autofit_override": {"samples_per_chain": 100, "max_samples_per_chain": 100}}}""";

    // Mack (1993), and Merz and Wüthrich (2008 and 2014).
    [Theory]
    [InlineData("MW2008", "paid_chain_ladder", 2_237_826, 108_401, 81_081)]
    [InlineData("TaylorAshe", "paid_chain_ladder", 18_680_856, 2_447_095, 1_778_968)]
    [InlineData("RAA_facGL", "reported_chain_ladder", 52_135, 26_909, 25_182)]
    [InlineData("MW2014", "paid_chain_ladder", 24_135, 3_234, 1_843)]
    public async Task The_chain_ladder_gives_the_published_figures(
        string book,
        string method,
        double reserve,
        double error,
        double oneYear
    )
    {
        var total = (await Reviews.SegmentAsync(Reviews.Published(book), FewDraws)).Methods[method].Total;

        Assert.NotNull(total);
        Assert.Equal(reserve, (total.Unpaid ?? total.Ibnr).Known(), 0.5);
        Assert.Equal(error, total.StandardError.Known(), 0.5);
        Assert.Equal(oneYear, total.OneYearStandardError.Known(), 0.5);
    }

    // R's ChainLadder 0.2.21, with Mack's rule for the last variance.
    [Theory]
    [InlineData("RAA_facGL", "reported", """{"average": {"latest": 5}}""", 22_290)]
    [InlineData("RAA_facGL", "reported", """{"average": {"latest": 3}}""", 23_613)]
    [InlineData("RAA_facGL", "reported", """{"average": {"weighting": "simple"}}""", 92_549)]
    [InlineData("TaylorAshe", "paid", """{"average": {"latest": 3}}""", 2_418_832)]
    [InlineData("MW2008", "paid", """{"tail": {"factor": 1.05}}""", 164_837)]
    public async Task Macks_error_follows_the_average_and_the_tail(
        string book,
        string loss,
        string choice,
        double error
    )
    {
        var close = await Closes.OpenAsync(Reviews.Published(book), $$"""{"{{loss}}": {{choice}} }""");

        Assert.Equal(error, (close.Segment().Methods[$"{loss}_chain_ladder"].Total?.StandardError).Known(), 0.5);
    }

    [Fact]
    public async Task Two_diagonals_give_no_error_and_a_note()
    {
        var book = InventedBook.Of(1, 12, 6).Where(cell => cell.EvaluationDate.Year >= 2015);

        var ladder = (await Closes.OpenAsync(book)).Segment().Methods["paid_chain_ladder"];

        Assert.NotNull(ladder.Total?.Ultimate);
        Assert.All([ladder.Total.StandardError, ladder.Total.OneYearStandardError], Assert.Null);
        Assert.Contains("cannot be estimated", ladder.Note, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_bootstrap_that_a_few_draws_dominate_says_so()
    {
        var thin = Make.Annual(null, [2, 400, 900, 1000, 1020], [30, 300, 1100, 1150], [1, 700, 1000], [8, 250], [12]);

        var dominated = (await Closes.OpenAsync(thin)).Segment().Methods["paid_bootstrap"];
        var usual = (await Closes.OpenAsync(InventedBook.Of(1, 12, 6))).Segment().Methods["paid_bootstrap"];

        Assert.Contains("extreme draws", dominated.Note, StringComparison.Ordinal);
        Assert.Null(usual.Note);
    }

    // England and Verrall (2002) give the model's analytic mean and prediction error.
    [Fact]
    public async Task The_bootstrap_agrees_with_the_over_dispersed_Poisson_model()
    {
        var total = (await Reviews.SegmentAsync(Reviews.Published("TaylorAshe"), FewDraws))
            .Methods["paid_bootstrap"]
            .Total;

        TestContext.Current.TestOutputHelper?.WriteLine($"{total?.Unpaid:0}, sd {total?.StandardError:0}");
        Assert.Equal(1, (total?.Unpaid).Known() / 18.68e6, 0.02);
        Assert.Equal(1, (total?.StandardError).Known() / 2.95e6, 0.05);
    }

    // Mack (1994), appendices G and H.
    [Fact]
    public async Task Macks_tests_give_his_figures()
    {
        var checks = (await Reviews.SegmentAsync(Reviews.Published("RAA_facGL"), FewDraws)).Diagnostics?.Reported;

        Assert.NotNull(checks?.CalendarEffects);
        Assert.Equal(14, checks.CalendarEffects.Statistic);
        Assert.Equal(12.875 + (1.96 * Math.Sqrt(3.9785)), checks.CalendarEffects.Upper, 0.001);
        Assert.NotNull(checks.CorrelatedFactors);
        Assert.Equal(0.070, checks.CorrelatedFactors.Statistic, 0.0005);
        Assert.Equal(0.127, checks.CorrelatedFactors.Upper, 0.001);
    }

    [Fact]
    public async Task What_reported_losses_alone_cannot_tell_is_null()
    {
        var segment = await Reviews.SegmentAsync(Reviews.Published("RAA_facGL"), FewDraws);

        Assert.NotNull(segment.Total?.Ibnr);
        Assert.All<object?>(
            [segment.Total.Paid, segment.Total.Case, segment.Total.Unpaid, segment.Total.Discounted, segment.Payments],
            Assert.Null
        );
        Assert.Equal(segment.Total.Ibnr.Mean, segment.Bridge.Sum(step => step.Amount), 1e-6);
        Assert.Contains("paid_loss", segment.Methods["paid_chain_ladder"].Missing, StringComparison.Ordinal);
        Assert.Contains("earned_premium", segment.Methods["reported_cape_cod"].Missing, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_premium_methods_follow_their_formulas()
    {
        // The factors are 1.5 and 1.1, so the youngest origin has paid 1 / 1.65 of its ultimate.
        var book = Make.Annual(200, [100, 150, 165], [80, 120], [120]);
        const double ToCome = 1 - (1 / 1.65);
        const double Expected = 120 + (200 * 0.7 * ToCome);
        const double CapeCodRatio = (165 + 120 + 120) / (200 * (1 + (1 / 1.1) + (1 / 1.65)));

        var methods = (await Reviews.SegmentAsync(book, """{"expected": {"loss_ratio": 0.7}}""")).Methods;

        Assert.Equal(200 * 0.7, Youngest("expected_loss_ratio"), 1e-9);
        Assert.Equal(198, Youngest("paid_chain_ladder"), 1e-9);
        Assert.Equal(Expected, Youngest("paid_bornhuetter_ferguson"), 1e-9);
        Assert.Equal(120 + (Expected * ToCome), Youngest("paid_benktander"), 1e-9);
        Assert.Equal(120 + (200 * CapeCodRatio * ToCome), Youngest("paid_cape_cod"), 1e-9);

        double Youngest(string method) => methods[method].Origins[^1].Ultimate.Known();
    }

    // Every origin of this invented book has the same loss ratio, and 18,849 is truly unpaid.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_mid_year_valuation_takes_premium_so_far_or_for_the_whole_year(bool isWhole)
    {
        var book = Files.Answer("mid-year.csv");

        var segment = await Reviews.SegmentAsync(isWhole ? book.With("earned_premium", _ => 60_000) : book);

        Assert.Equal(30_000, segment.Origins[^1].EarnedPremium.Known(), 1e-6);
        Assert.Equal(isWhole, segment.Notices.Codes().Contains("premium_for_whole_period"));
        Assert.Equal(1, (segment.Methods["paid_cape_cod"].Total?.Unpaid).Known() / 18_849, 0.05);
        Assert.InRange((segment.Total?.OneYear?.Sd).Known(), 0, (segment.Total?.Unpaid?.Sd).Known());
    }

    [Fact]
    public async Task Cape_Cod_with_trend_and_rate_changes_is_Glucks()
    {
        var segment = await Reviews.SegmentAsync(
            Make.Annual(200, [100, 150, 165], [80, 120], [120]),
            """{"expected": {"trend": 0.05}, "origins": {"2001": {"on_level_factor": 1.2}}}"""
        );
        var gluck = Gluck.Estimate(
            new CapeCodOptions
            {
                Exposure = [200, 200, 200],
                Losses = [165, 120, 120],
                DevelopmentFactors = [1, 1.1, 1.65],
                OnLevelFactors = [1.2, 1, 1],
                AnnualTrend = 0.05,
            }
        );

        Assert.All(gluck.Ultimates.Zip(segment.Methods["paid_cape_cod"].Origins), pair =>
            Assert.Equal(pair.First, pair.Second.Ultimate.Known(), 1e-9)
        );
    }

    [Theory]
    [InlineData("{}", 1200.0 / 600)]
    [InlineData("""{"average": {"weighting": "simple"}}""", (3 + 1.5 + 2 + 2) / 4)]
    [InlineData("""{"average": {"latest": 2}}""", 2)]
    [InlineData("""{"average": {"weighting": "simple", "without_high_and_low": true}}""", 2)]
    [InlineData("""{"exclude": [{"origin": "2001", "age": 12}]}""", 900.0 / 500)]
    [InlineData("""{"factors": [{"age": 12, "factor": 1.25}]}""", 1.25)]
    public async Task The_selected_factor_follows_the_judgement(string judgement, double factor)
    {
        var book = Make.Annual(null, [100, 300], [200, 300], [100, 200], [200, 400], [150]);

        var segment = await Reviews.SegmentAsync(book, $$"""{"paid": {{judgement}} }""");

        Assert.Equal(factor, (segment.LinkRatios?.Paid?.Links[0].Selected).Known(), 1e-12);
        Assert.Equal(150 * factor, segment.Methods["paid_chain_ladder"].Origins[^1].Ultimate.Known(), 1e-9);
    }
}
