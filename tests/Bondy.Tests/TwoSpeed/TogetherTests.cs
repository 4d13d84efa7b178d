using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.TwoSpeed;

/// <summary>Fits of paid and reported losses together.</summary>
public class TogetherTests
{
    private const string Reported = "reported_loss";

    private static readonly Triangle Sample = TriangleFile
        .Read(File.ReadAllBytes(Path.Combine(Files.Root, "samples", "paid-and-reported.csv")))
        .Triangle;

    private static readonly ModelConfig Alone = new()
    {
        Seed = 1,
        LineOfBusiness = "CA",
        AutofitOverride = Make.Few with { SamplesPerChain = 500, MaxSamplesPerChain = 500, MinEss = 50 },
    };

    private static readonly ModelConfig Both = Alone with { SupportingLoss = LossDefinition.Reported };

    private static readonly Lazy<FittedModel> Fitted = new(() => Fit(Sample));

    [Fact]
    public void Both_fields_run_to_one_ultimate_draw_by_draw()
    {
        var prediction = Fitted.Value.Predict(null, new PredictConfig { MaxDevLag = 1200 });
        var last = prediction.Future.Cells.GroupBy(cell => cell.Period, (_, cells) => cells.Last());
        Assert.All(last.Zip(prediction.Reserves.Origins), pair =>
            Assert.All(pair.First.Draws().Zip(pair.First.Draws(Reported), pair.Second.Ultimate), draw =>
            {
                Assert.Equal(1, draw.First / draw.Third, 1e-3);
                Assert.Equal(1, draw.Second / draw.Third, 1e-3);
            })
        );
    }

    [Fact]
    public void The_ultimate_is_the_same_whichever_loss_is_named_first()
    {
        var paid = Total(Fitted.Value);
        var swapped = Both with { LossDefinition = LossDefinition.Reported, SupportingLoss = LossDefinition.Paid };
        var reported = Total(Fit(Sample, swapped));
        Assert.Equal(paid.Ultimate.Mean, reported.Ultimate.Mean, 0.1 * paid.Ultimate.Sd);
        Assert.Equal(1, reported.Ultimate.Sd / paid.Ultimate.Sd, 0.15);
        Assert.Equal(paid.Reserve.Mean, paid.Unpaid?.Mean ?? 0, 1e-6);
        Assert.Equal(reported.Reserve.Mean, reported.Ibnr?.Mean ?? 0, 1e-6);
    }

    [Fact]
    public void The_summary_splits_unpaid_into_case_and_ibnr()
    {
        var diagonal = Sample.Cells.Where(cell => cell.EvaluationDate.Year == 2025).ToList();
        var total = Total(Fitted.Value);
        Assert.Equal(diagonal.Sum(cell => cell.Paid()), total.Paid);
        Assert.Equal(diagonal.Sum(cell => cell.Values[Reported].Mean - cell.Paid()), total.Case);
        Assert.Equal(total.Unpaid?.Mean ?? 0, (total.Case + total.Ibnr?.Mean) ?? -1, 1e-6);

        var paidOnly = Total(Fit(Sample.With(Reported, _ => null), Alone));
        Assert.Equal(total.Paid, paidOnly.Paid);
        Assert.Null(paidOnly.Case);
        Assert.Null(paidOnly.Ibnr);
    }

    [Fact]
    public void A_large_case_reserve_is_mostly_paid()
    {
        const double Claim = 3000;
        var cell = Sample.Cells.Last(cell => cell.Period.Start.Year == 2020);
        var raised = Sample.With(Reported, other => other.Values[Reported].Mean + (other == cell ? Claim : 0));
        var gain = Reserve(Fitted.Value.Predict(raised)) - Reserve(Fitted.Value.Predict());
        Assert.InRange(gain, 0.5 * Claim, 1.1 * Claim);

        static double Reserve(Prediction prediction) => prediction.Reserves.Origins[4].Ultimate.Average();
    }

    [Fact]
    public void Stronger_case_reserving_widens_the_range_and_is_said_first()
    {
        var stronger = Sample.With(Reported, cell =>
            double.Lerp(cell.Paid(), cell.Values[Reported].Mean ?? 0, cell.EvaluationDate.Year >= 2024 ? 2.5 : 1)
        );
        var fit = Fit(stronger);
        var summary = ReserveSummary.Of(fit.Predict().Reserves);
        Assert.Contains("losses_disagree", summary.Notices.TakeWhile(SeriousNotices.IsSerious).Codes());
        Assert.DoesNotContain("losses_disagree", Fitted.Value.Report.Notices.Codes());

        var fromPaid = Total(Fit(stronger, Alone)).Ultimate.Mean;
        var fromReported = Total(Fit(stronger, Alone with { LossDefinition = LossDefinition.Reported })).Ultimate.Mean;
        Assert.All([fromPaid, fromReported], story =>
            Assert.InRange(story, summary.Total.Ultimate.Quantile(0.05), summary.Total.Ultimate.Quantile(0.95))
        );
    }

    [Theory]
    [InlineData("gaps", "one_loss_missing")]
    [InlineData("latest diagonal only", "one_loss_missing")]
    [InlineData("no latest diagonal", "origin_without_support")]
    [InlineData("no old origins", "origin_without_support")]
    [InlineData("below paid", "paid_above_reported")]
    [InlineData("closed", "no_case_reserves")]
    public void Untidy_reported_losses_give_a_like_reserve_and_a_notice(string kind, string code)
    {
        var book = Sample.With(Reported, cell => kind switch
            {
                "gaps" when cell.EvaluationDate.Year == 2021 => null,
                "latest diagonal only" when cell.EvaluationDate.Year < 2025 => null,
                "no latest diagonal" when cell.EvaluationDate.Year == 2025 => null,
                "no old origins" when cell.Period.Start.Year < 2020 => null,
                "below paid" when cell.Lag > 90 => cell.Paid() - 20,
                "closed" when cell.Lag > 90 => cell.Paid(),
                _ => cell.Values[Reported].Mean,
            });
        var fit = Fit(book);
        var prediction = fit.Predict();
        Assert.Contains(code, fit.Report.Notices.Concat(prediction.Reserves.Notices).Codes());
        Assert.Equal(1, prediction.Reserves.TotalReserve().Average() / Total(Fitted.Value).Reserve.Mean, 0.15);
        Assert.All(prediction.Future.Cells, cell => Assert.Equal(2000, cell.Draws(Reported).Length));
    }

    [Theory]
    [InlineData(12, 1000.0)]
    [InlineData(3, null)]
    public void The_rules_of_projection_hold(int months, double? premium)
    {
        var fit = Fit(InventedBook.Of(months, months, 8, premium).WithReported());
        var whole = fit.Predict().Reserves;
        var oneStep = new PredictConfig { MaxEval = Months.After(whole.ValuationDate, months) };
        Prediction[] same =
        [
            fit.Predict(null, new PredictConfig { EvalResolution = Resolution.Of(1, "month") }),
            fit.Predict(null, oneStep),
            fit.Predict(fit.Predict(null, oneStep).AsStart()),
        ];
        Assert.All(same, prediction => Assert.Equal(whole.TotalReserve(), prediction.Reserves.TotalReserve()));

        var far = fit.Predict(null, new PredictConfig { MaxDevLag = 360 }).Reserves.TotalReserve();
        Assert.Equal(1, far.Mean() / whole.TotalReserve().Mean(), 0.02);
        Assert.Equal(1, far.InterquartileRange() / whole.TotalReserve().InterquartileRange(), 0.1);
    }

    [Fact]
    public void The_values_in_an_excluded_cell_have_no_effect()
    {
        var row = Sample.Cells.Where(cell => cell.Period.Start.Year == 2022).ToList();
        var config = Both with
        {
            Exclude =
            [
                .. row[1..3]
                    .Select(cell => new ExcludedCell
                    {
                        PeriodStart = cell.Period.Start,
                        EvaluationDate = cell.EvaluationDate,
                    }),
            ],
        };
        var spoilt = Sample.With(Reported, cell => cell.Values[Reported].Mean * (cell == row[1] ? 100 : 1));
        Assert.Equal(1, Total(Fit(spoilt, config)).Reserve.Mean / Total(Fit(Sample, config)).Reserve.Mean, 0.02);
    }

    [Fact]
    public void A_fit_of_one_loss_points_to_the_option()
    {
        Assert.Contains("other_loss_unused", Fit(Sample, Alone).Report.Notices.Codes());
        Assert.DoesNotContain("other_loss_unused", Fitted.Value.Report.Notices.Codes());
    }

    [Fact]
    public async Task A_review_gives_the_priors_that_tie_the_losses_to_the_joint_fit_alone()
    {
        var usual = await Reviews.SegmentAsync(Sample);

        var onPaid = await Reviews.SegmentAsync(
            Sample,
            """{"model_config": {"priors": {"case_weight__loc": -20, "case_payout__loc": -1}}}"""
        );

        var fromPaid = (usual.Methods["bondy_paid"].Total?.Unpaid).Known();
        Assert.Equal(fromPaid, (onPaid.Methods["bondy_paid"].Total?.Unpaid).Known());
        Assert.Equal(1, onPaid.Unpaid() / fromPaid, 0.03);
        Assert.NotEqual(1, usual.Unpaid() / fromPaid, 0.05);
    }

    [Fact]
    public void With_no_line_the_pooled_priors_are_used()
    {
        var report = Fit(Sample, Both with { LineOfBusiness = null }).Report;
        Assert.Equal("ALL", report.Supporting?.LineOfBusiness);
        Assert.Contains("line_assumed", report.Notices.Codes());
    }

    [Fact]
    public void What_cannot_be_fitted_together_is_refused()
    {
        Make.Refused(() => Fit(Sample, Both with { SupportingLoss = LossDefinition.Paid }), "reported or incurred");
        Make.Refused(() => Fit(Sample, Both with { LossDefinition = LossDefinition.Incurred }), "must be paid");
        Make.Refused(() => Fit(Sample, Both with { SupportingLoss = LossDefinition.Incurred }), "incurred_loss");
        Make.Refused(() => Fit(Sample, Both with { InformedPriorsVersion = "schedule-p-1997" }), "supporting_loss");
    }

    private static FittedModel Fit(Triangle book, ModelConfig? config = null) =>
        ModelType.GeneralizedBondy.Fit(book, config ?? Both);

    private static ReserveTotal Total(FittedModel fit) => ReserveSummary.Of(fit.Predict().Reserves).Total;
}
