using Bondy.Reserving.Reports.Tables;
using Bondy.Reserving.Reports.Workbooks;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Views;
using ClosedXML.Excel;

namespace Bondy.Tests.Reviewing;

public sealed class CurrencyTests
{
    private const double Rounding = 1e-6;

    [Fact]
    public async Task The_whole_book_and_each_currency_are_worded_apart_and_compared_with_themselves()
    {
        var review = (await OpenAsync()).Review;
        var view = new WorkspaceView { Before = WorkspaceView.Headlines(review) };

        var page = await WorkspaceHtml.ReviewAsync(review, view);

        Assert.Equal(["GBP segments", "USD segments", "Whole book in USD"], view.Before.Keys.Order());
        Assert.Contains("Whole book in USD at other correlations", page, StringComparison.Ordinal);
        Assert.DoesNotContain("GBP segments at other correlations", page, StringComparison.Ordinal);
        Assert.Equal(3, page.Split(">no change<").Length - 1);
        Assert.Contains(
            "GBP segments. Unpaid at 31 December 2018, in GBP thousands",
            AnswerTables.Totals(review).Select(total => AnswerTables.Heading(review, total))
        );
    }

    [Fact]
    public async Task A_changed_rate_has_its_own_part_of_the_movement()
    {
        var before = await OpenAsync();
        var after = await before.RollAsync(Book(51), """{"exchange_rates": {"GBP": 1.2}}""");

        var pounds = after.Review.Segments.Single(segment => segment.Currency == "GBP").RollForward;
        var dollars = after.Review.Segments.Single(segment => segment.Currency == "USD").RollForward;
        var book = after.Review.RollForward?.Reserves;
        Assert.Equal(-0.1 * (pounds?.Reserves?.Opening).Known(), (book?.ExchangeRateEffect).Known(), Rounding);
        Assert.Equal(
            ((1.2 * pounds?.Reserves?.PriorPeriods) + dollars?.Reserves?.PriorPeriods).Known(),
            (book?.PriorPeriods - book?.ExchangeRateEffect).Known(),
            Rounding
        );
        Assert.Equal(
            -0.1 * (pounds?.Total.PreviousUltimate).Known(),
            after.Movement().ExchangeRateEffect.Known(),
            Rounding
        );
        Assert.DoesNotContain("likely_slip", after.Warnings());
        Assert.Contains(
            "Of which exchange rates",
            await ReviewReport.HtmlAsync(after.Review),
            StringComparison.Ordinal
        );

        using var file = new MemoryStream();
        ReviewWorkbook.Write(file, after.Review);
        using var workbook = new XLWorkbook(file);
        Assert.Equal((book?.ExchangeRateEffect).Known(), Saved("Of which exchange rates"), Rounding);
        Assert.Equal(after.Unpaid(), Saved("Closing"), Rounding);

        double Saved(string column) =>
            workbook
                .Worksheet("Summary")
                .Find("Movement in unpaid since 2018-12-31", "Whole book in USD", column)
                .Saved()
                .Known();
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("""{"exchange_rates": {"GBP": 1, "USD": 0.7692307692307692}}""")]
    public async Task Rates_that_have_not_moved_have_no_effect_in_either_currency(string given)
    {
        var after = await (await OpenAsync()).RollAsync(Book(51), given);

        Assert.Equal(0, after.Movement().ExchangeRateEffect ?? 0, Rounding);
    }

    [Theory]
    [InlineData("125")]
    [InlineData("0.125")]
    public async Task A_rate_far_from_the_carried_one_is_a_likely_slip(string rate)
    {
        var after = await (await OpenAsync()).RollAsync(Book(51), $$"""{"exchange_rates": {"GBP": {{rate}} } }""");

        var slip = Assert.Single(after.Review.Notices, notice => notice is { Code: "likely_slip", Serious: true });
        Assert.Contains($"'GBP' (exchange_rates) is {rate}, ", slip.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_sheet_is_named_by_what_sets_its_segment_apart() =>
        Assert.Equal(
            ["1 Marine 2024 Policy G", "2 Motor 2024 USD", "3 Property 2024 USD"],
            SheetNames.Of([
                "currency=GBP, risk_basis=Policy, segment=Marine 2024",
                "currency=USD, segment=Motor 2024",
                "currency=USD, segment=Property 2024",
            ])
        );

    private static Triangle Book(int months) =>
        Reviews.Together(
            new MonthlyBook(4).At(months).Labelled(("currency", "USD")),
            new MonthlyBook(5).At(months).Labelled(("currency", "GBP"))
        );

    private static async Task<PreviousReview> OpenAsync() =>
        await (await Closes.OpenAsync(Book(48))).RollAsync(
            Book(48),
            """{"units": "USD thousands", "exchange_rates": {"USD": 1, "GBP": 1.3}}"""
        );
}
