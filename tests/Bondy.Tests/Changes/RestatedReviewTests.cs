using System.Text;
using Bondy.Reserving.Importing;

namespace Bondy.Tests;

public class RestatedReviewTests
{
    private static readonly Triangle Book = new HandledBook(Speed: 1.5, Noise: 0.03).Triangle();

    [Fact]
    public async Task An_average_of_distorted_ratios_does_not_undo_the_restatement_but_a_typed_factor_counts()
    {
        var plain = (await Closes.OpenAsync(Book)).Segment();
        var averaged = (await Closes.OpenAsync(Book, """{"paid": {"average": {"latest": 2}}}""")).Segment();
        var typed = (await Closes.OpenAsync(Book, """{"paid": {"factors": [{"age": 24, "factor": 3}]}}""")).Segment();

        Assert.Equal(plain.Unpaid(), averaged.Unpaid(), 1e-6);
        Assert.Contains("averages_classical_only", averaged.Notices.Codes());
        Assert.DoesNotContain(plain.Notices, notice =>
            notice.Message.Contains("average only", StringComparison.Ordinal)
        );
        Assert.InRange(typed.Unpaid() / plain.Unpaid(), 1.02, 5);
    }

    [Fact]
    public async Task A_held_pattern_leaves_the_bootstrap_on_the_chain_ladders()
    {
        var held = (await (await Closes.OpenAsync(Book)).RollAsync(Book, """{"hold": "pattern"}""")).Segment();

        var ladder = (held.Methods["paid_chain_ladder"].Total?.Unpaid).Known();
        Assert.Equal(1, (held.Methods["paid_bootstrap"].Total?.Unpaid).Known() / ladder, 0.05);
    }

    [Fact]
    public async Task Rolled_from_its_answer_alone_onto_the_same_data_nothing_moves()
    {
        var book = new HandledBook(Noise: 0.05).Triangle(hasCounts: false).With("expected_loss_ratio", _ => 0.9);
        var answerAlone = await Closes.OpenAsync(book) with { Triangle = null };

        var movement = (await answerAlone.RollAsync(book)).Segment().RollForward?.Total;

        Assert.Equal(0, (movement?.Experience).Known(), 1e-6);
    }

    [Theory]
    [InlineData("65%", "70%")]
    [InlineData("0.65", "0.7")]
    public void A_list_of_premiums_may_hold_the_plan(string first, string second)
    {
        var book = ReviewFiles
            .Join([
                File("paid.csv", "AY,12,24\n2020,5,8\n2021,6,"),
                File("premium.csv", $"AY,Plan loss ratio,Premium\n2020,{first},10\n2021,{second},20"),
            ])
            .Triangle;

        Assert.Equal([10, 10, 20], book.Cells.Select(cell => cell.Values["earned_premium"].Mean.Known()));
        Assert.Equal(
            [0.65, 0.65, 0.7],
            book.Cells.Select(cell => Math.Round(cell.Values["expected_loss_ratio"].Mean.Known(), 9))
        );

        static BookFile File(string name, string text) =>
            ReviewFiles.Read(name, Encoding.UTF8.GetBytes(text), new(), new());
    }
}
