using Bondy.Models.Predicting;
using Bondy.Reserving.Reviews.Fits;

namespace Bondy.Tests.Predicting;

/// <summary>Books whose every loss is paid with an exponential delay, so that what is unpaid is known at any date.</summary>
public sealed class YoungOriginTests
{
    private const int Years = 8;
    private const double Premium = 1000;
    private const double Ultimate = 650;
    private const double MeanDelay = 1.2;

    private static readonly ModelType Tail = ModelType.Named("GeneralizedBondy");
    private static readonly ModelConfig Line = Make.Quick with { LineOfBusiness = "ALL" };

    [Theory]
    [InlineData(3, false, true)]
    [InlineData(6, false, true)]
    [InlineData(9, false, true)]
    [InlineData(6, false, false)]
    [InlineData(6, true, true)]
    [InlineData(12, true, true)]
    public void Unpaid_covers_the_losses_that_have_occurred(int month, bool isPolicy, bool hasPremium)
    {
        var book = Book(month, isPolicy, hasPremium: hasPremium);
        var summary = Summary(Tail, book, Line);

        // These books stop sooner than the line does, so its priors raise their reserve, at a year end too.
        var yearEnd = Summary(Tail, Book(12), Line);
        var atYearEnd = yearEnd.Total.Reserve.Mean / TotalUnpaid(12, isPolicy: false);
        var newestAtYearEnd = Reserve(yearEnd) / Unpaid(1, isPolicy: false);
        Assert.Equal(1, atYearEnd, 0.15);
        Assert.Equal(1, newestAtYearEnd, 0.15);
        Assert.Equal(atYearEnd, summary.Total.Reserve.Mean / TotalUnpaid(month, isPolicy), 0.06);
        Assert.Equal(newestAtYearEnd, Reserve(summary) / Unpaid(month / 12.0, isPolicy), 0.07);
        Assert.Equal(
            book.Cells.GroupBy(cell => cell.Period).Sum(cells => cells.Last().Paid()),
            summary.Total.Latest,
            1e-6
        );
        var unexpired = Ultimate * (1 - Earned(month / 12.0, isPolicy));
        Assert.Equal(1, (summary.Origins[^1].Unexpired?.Mean).Known() / unexpired, 0.15);
    }

    [Theory]
    [InlineData("GeneralizedBondy")]
    [InlineData("Sherman")]
    [InlineData("ChainLadder")]
    [InlineData("TraditionalChainLadder")]
    [InlineData("MeyersCRC")]
    [InlineData("GMCL")]
    public void Every_model_reserves_an_origin_with_nothing_paid(string name)
    {
        var book = Book(3);
        var empty = book.WithLoss(book.Cells.Last(), 0).WithReported();
        var config = name == "TraditionalChainLadder" ? new ModelConfig() : Make.Quick;
        var summary = Summary(ModelType.Named(name), empty, config with { LossDefinition = LossDefinition.Paid });

        Assert.Equal(1, Reserve(summary) / Unpaid(0.25, isPolicy: false), 0.3);
        Assert.DoesNotContain("not_projected", summary.Notices.Codes());
    }

    [Theory]
    [InlineData("ChainLadder", false)]
    [InlineData("TraditionalChainLadder", false)]
    [InlineData("TraditionalChainLadder", true)]
    public void A_diagonal_inside_a_link_follows_the_curve(string name, bool isPolicy)
    {
        var config = name == "ChainLadder" ? Make.Quick : new ModelConfig();
        var lastYear = Summary(ModelType.Named(name), Book(6, isPolicy), config).Origins[^2];

        Assert.Equal(1, (lastYear.Reserve?.Mean).Known() / Unpaid(1.5, isPolicy), 0.08);
    }

    [Theory]
    [InlineData(12, false)]
    [InlineData(3, false)]
    [InlineData(12, true)]
    public void A_first_quarters_payments_count_for_little(int step, bool withReported)
    {
        var book = Book(3, step: step);
        var newest = book.Cells.Last();
        var config = withReported ? Line with { SupportingLoss = LossDefinition.Reported } : Line;
        double ReserveWith(double paid) => Reserve(Summary(Tail, book.WithLoss(newest, paid).WithReported(), config));

        Assert.Equal(1, ReserveWith(0) / Unpaid(0.25, isPolicy: false), 0.15);
        Assert.InRange(ReserveWith(3 * newest.Paid()) / ReserveWith(0), 0.95, 1.6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Unpaid_has_no_jump_when_an_origin_ends(bool isPolicy)
    {
        // The origin that ends is far from its neighbours, so that a change in its weight would show.
        var ending = Period.Year(2000 + Years - (isPolicy ? 1 : 0));
        double ReserveAt(DateOnly date)
        {
            var book = Book(12, isPolicy);
            var cells = book.Cells.Select(cell =>
                cell.EvaluationDate.Year == date.Year
                    ? new Cell(cell.Period, date, cell.Values.With("paid_loss", Value.Of(Scale(cell) * cell.Paid())))
                    : cell
            );
            var moved = new Triangle(book.Slices[0] with { Cells = [.. cells] });
            var fit = Tail.Fit(book, Line, TestContext.Current.CancellationToken);
            var origins = ReserveSummary.Of(fit.Predict(moved).Reserves).Origins;
            return (origins.Single(origin => origin.PeriodStart == ending.Start).Reserve?.Mean).Known();
        }

        double Scale(Cell cell) => cell.Period == ending ? 1.5 : 1;

        Assert.Equal(1, ReserveAt(new(2000 + Years, 12, 30)) / ReserveAt(new(2000 + Years, 12, 31)), 0.03);
    }

    [Fact]
    public void The_less_that_is_earned_the_wider_its_range()
    {
        double Variation(int month) =>
            Summary(Tail, Book(month, scatter: 0.1), Line).Origins[^1].Reserve is { } reserve
                ? reserve.Sd / reserve.Mean
                : 0;

        Assert.True(Variation(1) > 1.5 * Variation(9));
    }

    [Fact]
    public void Premium_may_be_earned_so_far_or_the_whole_periods()
    {
        var earned = Summary(Tail, Book(6), Line);
        var whole = Summary(Tail, Book(6).With("earned_premium", _ => Premium), Line);

        Assert.Equal(1, whole.Total.Reserve.Mean / earned.Total.Reserve.Mean, 0.02);
        Assert.Contains("premium_for_whole_period", whole.Notices.Codes());
        Assert.DoesNotContain("premium_for_whole_period", earned.Notices.Codes());
    }

    [Fact]
    public void An_earlier_fit_keeps_its_rules()
    {
        var book = Book(6);
        var fit = Tail.Fit(book, Line, TestContext.Current.CancellationToken);
        var stored = new FittedModel(book, Line, fit.Report with { ProjectionVersion = 2 }, fit.Draws);

        Assert.Equal(3, fit.Report.ProjectionVersion);
        Assert.Contains("not_projected", stored.Predict().Reserves.Notices.Codes());
    }

    [Fact]
    public void Payments_are_timed_by_the_losses_that_have_occurred()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var fit = Tail.Fit(Book(3), Line, cancellation);
        var pattern = PaymentPattern.Of(fit, Resolution.Of(1, "year"), cancellation);

        Assert.Equal(1 - Math.Exp(-1 / MeanDelay), pattern.SharesOf(Period.Year(2000 + Years))[0], 0.06);
    }

    [Fact]
    public void A_fit_of_late_ages_warns_of_younger_origins_unless_a_body_takes_them()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var book = Book(12);
        var late = Tail.Fit(book, Make.Quick with { FitWindow = [36, 120] }, cancellation);
        var cut = Tail.Fit(book.Where(cell => cell.Lag >= 36), Make.Quick, cancellation);
        var body = new BodyModel(ModelType.Named("TraditionalChainLadder").Fit(book, null, cancellation), 36);

        var notice = late.Predict().Reserves.Notices.Single(notice => notice.Code == "younger_than_fit");
        Assert.True(notice.Serious);
        Assert.Equal(3, notice.Cells.Count);
        Assert.Contains("younger_than_fit", cut.Predict(book).Reserves.Notices.Codes());
        Assert.DoesNotContain("younger_than_fit", cut.Predict().Reserves.Notices.Codes());
        var attached = late.PlanAfter(body, new PredictConfig()).Run(cancellation: cancellation);
        Assert.DoesNotContain("younger_than_fit", attached.Reserves.Notices.Codes());
    }

    private static ReserveSummary Summary(ModelType type, Triangle book, ModelConfig config) =>
        ReserveSummary.Of(type.Fit(book, config).Predict().Reserves);

    private static double Reserve(ReserveSummary summary) => (summary.Origins[^1].Reserve?.Mean).Known();

    private static double TotalUnpaid(int month, bool isPolicy) =>
        Enumerable.Range(0, Years).Sum(year => Unpaid(year + (month / 12.0), isPolicy));

    private static double Earned(double years, bool isPolicy) => OverLosses(years, isPolicy, _ => 1);

    private static double Unpaid(double years, bool isPolicy) =>
        Ultimate * OverLosses(years, isPolicy, age => Math.Exp(-age / MeanDelay));

    /// <summary>Sums a function of their age over the losses that have occurred, each by its share of the period's.</summary>
    private static double OverLosses(double years, bool isPolicy, Func<double, double> ofAge)
    {
        const int PerYear = 360;
        return Enumerable
            .Range(0, (isPolicy ? 2 : 1) * PerYear)
            .Select(day => (day + 0.5) / PerYear)
            .Where(time => time < years)
            .Sum(time => (isPolicy ? 1 - Math.Abs(time - 1) : 1) * ofAge(years - time) / PerYear);
    }

    /// <summary>Valued every step, and last in a month of the newest origin's year.</summary>
    private static Triangle Book(
        int month,
        bool isPolicy = false,
        int step = 12,
        bool hasPremium = true,
        double scatter = 0.02
    )
    {
        var random = new Random(1);
        var cells = new List<Cell>();
        for (var year = 1; year <= Years; year++)
        {
            var period = Period.Year(2000 + year);
            var last = (12 * (Years - year)) + month;
            var level = 1 + ((year % 2 == 0 ? 1 : -1) * scatter);
            var paid = 0.0;
            var expected = 0.0;
            foreach (var age in Enumerable.Range(1, last).Where(age => age % step == 0 || age == last))
            {
                var earned = Earned(age / 12.0, isPolicy);
                var next = (Ultimate * earned) - Unpaid(age / 12.0, isPolicy);
                paid += level * (next - expected) * (0.97 + (0.06 * random.NextDouble()));
                expected = next;
                var date = period.Start.AddMonths(age).AddDays(-1);
                cells.Add(Make.Cell(period, date, paid, hasPremium ? Premium * earned : null));
            }
        }

        var basis = Fields.Of(("risk_basis", Value.Of(isPolicy ? "Policy" : "Accident")));
        return new Triangle(new Slice(Metadata.None with { Attributes = basis }, [.. cells]));
    }
}
