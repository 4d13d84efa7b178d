namespace Bondy.Tests.Fitting;

public class AwkwardDataTests
{
    private static readonly ModelType Bondy = ModelType.GeneralizedBondy;
    private static readonly Triangle Plain = Make.Annual(1000, [100, 160, 190, 200], [110, 170, 205], [90, 150], [105]);

    [Theory]
    [InlineData(LossFamily.Gamma, 3, "step_from_non_positive,step_to_non_positive")]
    [InlineData(LossFamily.Normal, 4, "falling_losses,step_from_non_positive")]
    public void Steps_from_and_to_zero_are_left_out_with_their_cells(LossFamily family, int fitted, string codes)
    {
        var report = Bondy
            .Fit(Make.Annual(1000, [0, 160, 190, 200], [110, 170, 0]), Make.Quick with { LossFamily = family })
            .Report;
        Assert.Equal(fitted, report.StepsFitted);
        Assert.Subset(report.Notices.Codes().ToHashSet(), codes.Split(',').ToHashSet());
        Assert.Equal(
            [new CellReference(0, new(2001, 1, 1), new(2002, 12, 31))],
            report.Notices.Single(notice => notice.Code == "step_from_non_positive").Cells
        );
    }

    [Fact]
    public void With_no_usable_step_only_the_priors_can_be_sampled()
    {
        var empty = Make.Annual(1000, [0, 0], [5]);
        Assert.Equal("no_usable_step", Make.Refused(() => Bondy.Plan(empty), "zero or less", "prior_only").Code);
        var parameters = Bondy.Fit(empty, new ModelConfig { PriorOnly = true, Seed = 1 }).Report.Parameters;
        Assert.Equal(3, parameters["sigma_intercept"].Sd, 0.1);
        Assert.Equal(-0.6, parameters["sigma_slope"].Mean, 0.02);
    }

    [Fact]
    public void Late_falls_are_fitted_and_flagged() =>
        Assert.Contains(
            "late_ages_fall",
            Bondy.Fit(Make.Annual(1000, [100, 160, 150, 140], [110, 170, 165]), Make.Quick).Report.Notices.Codes()
        );

    [Fact]
    public void Without_premium_the_largest_loss_stands_in()
    {
        double[][] rows =
        [
            [100, 160, 200],
            [110, 170],
        ];
        var without = Bondy.Fit(Make.Annual(null, rows), Make.Quick);
        var with = Bondy.Fit(Make.Annual(200, rows), Make.Quick);
        Assert.Equal(with.Draws.Values, without.Draws.Values);
        Assert.Contains("no_premium", without.Report.Notices.Codes());
    }

    [Fact]
    public void An_origin_without_premium_is_predicted_with_the_median()
    {
        var fit = Bondy.Fit(Plain, Make.Quick);
        var lacking = Make.Of(
            Plain.Cells.Select(cell =>
                cell.Period.Start.Year == 2004 ? Make.Cell(cell.Period, cell.EvaluationDate, cell.Paid()) : cell
            )
        );
        Assert.Equal(fit.Predict().Future.Cells.Last().Draws(), fit.Predict(lacking).Future.Cells.Last().Draws());
        Assert.Contains("median_premium", fit.Predict(lacking).Reserves.Notices.Codes());
    }

    [Fact]
    public void A_latest_loss_of_zero_or_less_stays_flat()
    {
        var prediction = Bondy.Fit(Make.Annual(1000, [100, 160, 190], [110, 170], [-5]), Make.Quick).Predict();
        Assert.All(prediction.Future.Cells.Last().Draws(), draw => Assert.Equal(-5, draw));
        Assert.Contains(
            "Cape Cod",
            prediction.Reserves.Notices.Single(notice => notice.Code == "stays_flat").Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void An_origin_valued_before_its_end_follows_the_ratios_seen_at_that_age()
    {
        Cell MidYear(int year, double loss) => Make.Cell(Period.Year(year), new DateOnly(year, 6, 30), loss, 1000);
        var fit = Bondy.Fit(
            Make.Of([.. Plain.Cells, MidYear(2001, 25), MidYear(2002, 27.5), MidYear(2005, 30)]),
            Make.Quick
        );
        var cells = fit.Predict(
            null,
            Make.Options<PredictConfig>("""{"eval_resolution": [6, "months"], "include_process_noise": false}""")
        ).Future.Cells;
        Assert.Equal(6, fit.Report.StepsFitted);
        Assert.Equal(120, cells.First(cell => cell.Period == Period.Year(2005)).Paid(), 1e-9);

        var unseen = Bondy.Fit(Make.Of([.. Plain.Cells, MidYear(2005, 30)]), Make.Quick).Predict();
        Assert.Contains("young_origin", unseen.Reserves.Notices.Codes());
        Assert.NotNull(ReserveSummary.Of(unseen.Reserves).Origins[^1].Reserve);
    }

    [Fact]
    public void Incremental_cells_fit_as_their_totals_do()
    {
        var increments = Make.Of(
            Plain
                .Cells.GroupBy(cell => cell.Period)
                .SelectMany(origin =>
                    origin.Select(
                        (cell, i) =>
                            new Cell(
                                cell.Period,
                                cell.EvaluationDate,
                                cell.Values.With(
                                    "paid_loss",
                                    Value.Of(cell.Paid() - (i > 0 ? origin.ElementAt(i - 1).Paid() : 0))
                                ),
                                cell.EvaluationDate.AddYears(-1)
                            )
                    )
                )
        );
        Assert.Equal(Bondy.Fit(Plain, Make.Quick).Draws.Values, Bondy.Fit(increments, Make.Quick).Draws.Values);
    }

    [Fact]
    public void Slices_are_pooled_unless_one_is_chosen_and_keep_their_metadata()
    {
        var both = new Triangle([
            .. ((string[])["Auto", "Home"]).Select(line =>
                Plain.Slices[0] with
                {
                    Metadata = new(Details: Fields.Of(("line", Value.Of(line)))),
                }
            ),
        ]);
        var pooled = Bondy.Fit(both, Make.Quick);
        Assert.Equal(12, pooled.Report.StepsFitted);
        Assert.Equal(
            both.Slices.Select(slice => slice.Metadata),
            pooled.Predict().Future.Slices.Select(slice => slice.Metadata)
        );
        Assert.Equal(
            6,
            Bondy
                .Fit(both, Make.Quick with { Slice = new Dictionary<string, string> { ["line"] = "home" } })
                .Report.StepsFitted
        );
    }

    [Fact]
    public void The_window_and_exclusions_leave_steps_out()
    {
        Assert.Equal(3, Bondy.Fit(Plain, Make.Quick with { FitWindow = [12, 36] }).Report.StepsFitted);
        Assert.Equal(
            5,
            Bondy
                .Fit(
                    Plain,
                    Make.Quick with
                    {
                        Exclude = [new() { PeriodStart = new(2002, 1, 1), EvaluationDate = new(2003, 12, 31) }],
                    }
                )
                .Report.StepsFitted
        );
        Make.Refused(
            () =>
                Bondy.Plan(
                    Plain,
                    new ModelConfig
                    {
                        Exclude = [new() { PeriodStart = new(2002, 1, 1), EvaluationDate = new(2003, 6, 30) }],
                    }
                ),
            "2003-06-30"
        );
    }

    [Fact]
    [Trait(Slow.Trait, Slow.Value)]
    public void Every_schedule_p_triangle_gives_finite_draws_or_says_why_not()
    {
        var triangles = ScheduleP.Paid();
        var positive = 0;
        var converged = 0;
        var refused = 0;
        foreach (var (seed, triangle) in triangles.Index())
        {
            try
            {
                var fit = Bondy.Fit(triangle, new ModelConfig { Seed = seed });
                Assert.True(double.IsFinite(ReserveSummary.Of(fit.Predict().Reserves).Total.Reserve.Sd));
                Assert.NotEqual(
                    fit.Report.Diagnostics?.Converged,
                    fit.Report.Notices.Codes().Contains("not_converged")
                );
                if (triangle.Cells.All(cell => cell.Values.All(field => field.Value.Mean > 0)))
                {
                    positive += 1;
                    converged += fit.Report.Diagnostics?.Converged == true ? 1 : 0;
                }
            }
            catch (InputException refusal)
            {
                Assert.True(refusal.Code == "no_usable_step", $"Triangle {seed}: {refusal.Message}");
                refused++;
            }
        }

        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{refused} of {triangles.Count} have no usable step; {converged} of {positive} positive ones converged."
        );
        Assert.Equal(478, triangles.Count);
        Assert.InRange(positive, 213, 478);
        Assert.InRange((double)converged / positive, 0.95, 1);
    }
}
