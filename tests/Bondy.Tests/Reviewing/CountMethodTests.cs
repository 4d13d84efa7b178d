using Bondy.Models.Classical.Formulas;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Tests.Reviewing;

public sealed class CountMethodTests
{
    private const string Settlement = "paid_berquist_sherman";
    private const string Adequacy = "reported_berquist_sherman";
    private const string Frequency = "frequency_severity";

    private static readonly string[] All = [Settlement, Adequacy, Frequency];
    private static readonly CountedBook Steady = new();

    [Theory]
    [InlineData(false, 120, 12)]
    [InlineData(false, 114, 12)]
    [InlineData(false, 114, 3)]
    [InlineData(true, 120, 12)]
    [InlineData(true, 117, 12)]
    [InlineData(true, 117, 3)]
    public async Task They_find_what_is_unpaid_where_the_chain_ladders_miss(bool isPolicy, int months, int step)
    {
        var book = new CountedBook(isPolicy) { Speed = 1.5 };
        var stronger = new CountedBook(isPolicy) { Strength = 1.4 };

        var faster = (await Closes.OpenAsync(book.At(months, step))).Segment();
        var reserved = (await Closes.OpenAsync(stronger.At(months, step))).Segment();

        Assert.InRange(Unpaid(faster, Settlement) / book.UnpaidAt(months), 0.92, 1.08);
        Assert.InRange(Unpaid(faster, Frequency) / book.UnpaidAt(months), 0.92, 1.08);
        Assert.InRange(Unpaid(reserved, Adequacy) / stronger.UnpaidAt(months), 0.92, 1.08);
        Assert.True(Unpaid(faster, "paid_chain_ladder") > 1.2 * book.UnpaidAt(months));
        Assert.True(Unpaid(reserved, "reported_chain_ladder") > 1.1 * stronger.UnpaidAt(months));
        Assert.Equal(CountedBook.Trend, faster.Methods[Frequency].SeverityTrend.Known(), 1e-6);
    }

    [Fact]
    public async Task On_a_steady_book_nothing_is_restated_or_marked()
    {
        var segment = (await Closes.OpenAsync(Steady.At(120))).Segment();

        Assert.Equal(Unpaid(segment, "paid_chain_ladder"), Unpaid(segment, Settlement), 1e-6);
        Assert.Equal(Unpaid(segment, "reported_chain_ladder"), Unpaid(segment, Adequacy), 1e-6);
        Assert.Equal(Steady.UnpaidAt(120), Unpaid(segment, Frequency), 1e-3);
        Assert.Equal(4, segment.Diagnostics?.Triangles.Count);
        Assert.Empty(Shifts(segment));
    }

    [Theory]
    [InlineData(1.5, 1, "closure_rate up", "paid_over_reported up")]
    [InlineData(0.7, 1, "closure_rate down", "paid_over_reported down")]
    [InlineData(1, 1.4, "average_case up", "paid_over_reported down")]
    public async Task The_diagnostics_mark_what_changed(double speed, double strength, params string[] marked)
    {
        var close = await Closes.OpenAsync(new CountedBook { Speed = speed, Strength = strength }.At(120));

        var shifts = Shifts(close.Segment());
        Assert.Equal(marked, shifts.Select(one => $"{one.Key} {(one.Value.IsUpward ? "up" : "down")}"));
        Assert.All(shifts.Values, shift => Assert.InRange(shift.From.Year, 2022, 2023));
    }

    [Fact]
    public async Task A_typed_trend_counts_and_is_carried()
    {
        var book = new CountedBook { Strength = 1.4 };
        var estimated = await Closes.OpenAsync(book.At(108), $$"""{"method": "{{Adequacy}}"}""");
        var typed = await Closes.OpenAsync(book.At(108), $$"""{"method": "{{Adequacy}}", "severity_trend": 0.15}""");

        var rolled = await typed.RollAsync(book.At(111));

        Assert.True(typed.Unpaid() > 1.03 * estimated.Unpaid());
        Assert.Empty(typed.Segment().WithoutEffect);
        Assert.Equal(0.15, rolled.Segment().Methods[Adequacy].SeverityTrend);
        Assert.Contains("estimated at 4.0%", rolled.Segment().Methods[Adequacy].Note, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_steep_estimate_of_the_trend_is_doubted()
    {
        var steep = (await Closes.OpenAsync(TextbookBooks.MedicalMalpractice)).Segment();
        var usual = (await Closes.OpenAsync(Steady.At(120))).Segment();

        Assert.Contains("is steep", steep.Methods[Adequacy].Note, StringComparison.Ordinal);
        Assert.DoesNotContain("is steep", usual.Methods[Adequacy].Note, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Counts_that_are_all_zero_give_no_figures()
    {
        var cells = Steady
            .At(60)
            .Cells.Select(cell => new Cell(
                cell.Period,
                cell.EvaluationDate,
                cell.Values.With("reported_count", Value.Of(0)).With("closed_count", Value.Of(0))
            ));

        var methods = (await Closes.OpenAsync(Make.Of(cells), """{"severity_trend": 0}""")).Segment().Methods;

        Assert.All(All, name => Assert.StartsWith("No claim", methods[name].Missing, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_trend_in_percent_is_doubted_or_refused()
    {
        var close = await Closes.OpenAsync(Steady.At(120), """{"severity_trend": 5}""");
        var fault = await Assert.ThrowsAsync<InputException>(() =>
            Closes.OpenAsync(Steady.At(120), """{"severity_trend": 15}""")
        );

        Assert.Contains("likely_slip", close.Warnings());
        Assert.Contains("severity_trend", close.Segment().WithoutEffect);
        Assert.Equal("segments.book.severity_trend", fault.Field);
    }

    [Theory]
    [InlineData(Settlement)]
    [InlineData(Adequacy)]
    [InlineData(Frequency)]
    public async Task An_answer_alone_rolls_forward_as_a_stored_review_does(string method)
    {
        var book = new CountedBook { Speed = 1.5 };
        var march = await Closes.OpenAsync(book.At(111), $$"""{"method": "{{method}}"}""");

        var stored = await march.RollAsync(book.At(114));
        var answered = await (march with { Triangle = null }).RollAsync(book.At(114));

        Assert.DoesNotContain("roll_forward_incomplete", answered.Segment().Notices.Codes());
        Assert.Equal(stored.Movement().Experience, answered.Movement().Experience, 1e-6);
        Assert.Equal(0, answered.Movement().ChangedAssumptions, 1e-6);
    }

    [Fact]
    public async Task A_held_pattern_is_the_restated_one()
    {
        var book = new CountedBook { Speed = 1.5 };
        var before = await Closes.OpenAsync(book.At(96));

        var held = await before.RollAsync(book.At(108), """{"hold": "pattern"}""");

        Assert.Equal(First(before), First(held), 1e-9);
        Assert.True(First(held) < 0.95 * before.Segment().LinkRatios?.Paid?.Links[0].Selected);

        static double First(PreviousReview close) =>
            (close.Segment().Methods[Settlement].Restated?.Links[0].Selected).Known();
    }

    [Theory]
    [InlineData(null, "2016 at 2016-12-31 has too few")]
    [InlineData(5000.0, "2016 at 2016-12-31 has a negative count, or more claims closed than reported")]
    public async Task A_bad_count_is_named(double? closed, string words)
    {
        var cells = Steady.At(60).Cells.ToList();
        var others = cells[5].Values.Where(field => field.Name != "closed_count");
        var values = Fields.Of([.. others.Select(field => (field.Name, field.Value))]);
        values = closed is { } count ? values.With("closed_count", Value.Of(count)) : values;
        cells[5] = new Cell(cells[5].Period, cells[5].EvaluationDate, values);

        var methods = (await Closes.OpenAsync(Make.Of(cells))).Segment().Methods;

        Assert.All(All, name => Assert.Contains(words, methods[name].Missing, StringComparison.Ordinal));
    }

    [Fact]
    public async Task With_no_counts_they_say_so_and_paid_over_reported_is_still_shown()
    {
        var segment = (await Closes.OpenAsync(Reviews.Sample)).Segment();

        Assert.All(All, name =>
            Assert.StartsWith("It needs claim counts", segment.Methods[name].Missing, StringComparison.Ordinal)
        );
        var triangle = Assert.Single(segment.Diagnostics?.Triangles ?? []);
        Assert.Equal(new DiagnosticCell("2016", 12, new(2016, 12, 31), 5370.0 / 20326), triangle.Cells[0]);
    }

    [Fact]
    public void Sparse_and_reopened_claims_give_finite_figures_and_keep_the_latest_cells()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 300; trial++)
        {
            var cells = Steady
                .At(60)
                .Cells.Select(cell =>
                {
                    var reported = random.Next(4);
                    var values = Fields.Of(
                        ("paid_loss", Value.Of(random.Next(-1, 5))),
                        ("reported_count", Value.Of(reported)),
                        ("closed_count", Value.Of(random.Next(reported + 1)))
                    );
                    return new Cell(cell.Period, cell.EvaluationDate, values);
                });
            var claims = new Segment("book", Make.Of(cells).Slices[0], null).Claims;

            Assert.NotNull(claims);
            foreach (var curve in Enum.GetValues<PaidCurve>())
            {
                var restated = SettlementAdjustment.Restate(claims.Origins, curve);
                Assert.All(restated.SelectMany(origin => origin.Cells), cell =>
                    Assert.True(double.IsFinite(cell.Paid))
                );
                Assert.Equal(claims.Origins.Select(one => one.Cells[^1]), restated.Select(one => one.Cells[^1]));
            }
        }
    }

    private static double Unpaid(SegmentReview segment, string method) =>
        (segment.Methods[method].Total?.Unpaid).Known();

    private static Dictionary<string, DiagonalShift> Shifts(SegmentReview segment)
    {
        var shifts = new Dictionary<string, DiagonalShift>();
        foreach (var (name, _, shift) in segment.Diagnostics?.Triangles ?? [])
        {
            if (shift is not null)
            {
                shifts[name] = shift;
            }
        }

        return shifts;
    }
}
