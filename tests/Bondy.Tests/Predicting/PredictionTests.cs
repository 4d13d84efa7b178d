using Bondy.Api;
using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Predicting;

public class PredictionTests
{
    private static readonly FittedModel Fit = ModelType.GeneralizedBondy.Fit(Samples.Triangle, Make.Quick);

    [Theory]
    [InlineData("{}", 45, "2034-12-31")]
    [InlineData("""{"max_dev_lag": 126}""", 65, "2036-06-30")]
    [InlineData("""{"max_eval": "2027-03-31"}""", 17, "2027-03-31")]
    [InlineData("""{"eval_resolution": [1, "Quarters"]}""", 180, "2034-12-31")]
    [InlineData("""{"eval_resolution": [100, "day"], "max_eval": "2026-12-31"}""", 36, "2026-12-31")]
    public void Paths_end_at_the_horizon_with_a_shorter_last_step(string config, int cells, string last)
    {
        var future = Predict(config).Future.Cells.ToList();
        Assert.Equal((cells, last), (future.Count, future[^1].EvaluationDate.Iso()));
    }

    [Theory]
    [InlineData(12)]
    [InlineData(1)]
    public void Without_process_risk_any_step_length_reaches_the_closed_form(int months)
    {
        var prediction = Predict($$"""{"include_process_risk": false, "eval_resolution": [{{months}}, "month"]}""");
        var youngest = prediction.Reserves.Origins[^1];
        Assert.All(Enumerable.Range(0, Fit.Draws.Count), k =>
        {
            var (a, beta) = (Math.Exp(Fit.Draws["init_log_ata"][k]), 1 / (1 + Math.Exp(-Fit.Draws["bondy_exp"][k])));
            Assert.Equal(
                13448 * Math.Exp(a * Enumerable.Range(2, 9).Sum(j => Math.Pow(beta, j))),
                youngest.Projected[k],
                1e-5
            );
            Assert.Equal(13448 * Math.Exp(a * beta * beta / (1 - beta)), youngest.Ultimate[k], 1e-5);
        });
    }

    [Fact]
    public void A_target_gets_the_same_draws_as_the_whole_square()
    {
        var wanted = Predict("{}").Future.Cells.ElementAt(30);
        var cell = Assert.Single(
            Fit.Predict(null, null, Make.Of([Make.Cell(wanted.Period, wanted.EvaluationDate, 0)])).Future.Cells
        );
        Assert.Equal(wanted.Draws(), cell.Draws());
    }

    [Fact]
    public void Cells_of_draws_are_continued_draw_by_draw()
    {
        var joined = Predict("""{"max_dev_lag": 60}""").Squared();
        var continued = Fit.Predict(joined);
        Assert.Equal(Predict("{}").Future.Cells.Last().Draws(), continued.Future.Cells.Last().Draws());
        Assert.Equal(Predict("{}").Reserves.TotalReserve().Mean(), continued.Reserves.TotalReserve().Mean(), 1e-6);
    }

    [Fact]
    public void A_floor_of_one_rules_out_falls()
    {
        var cells = ModelType
            .GeneralizedBondy.Fit(Samples.Triangle, Make.Quick with { MinRelPred = 1 })
            .Predict()
            .Future.Cells.TakeLast(2)
            .ToList();
        Assert.All(cells[0].Draws().Zip(cells[1].Draws()), pair => Assert.True(pair.Second >= pair.First));
        Assert.Contains(cells[0].Draws().Zip(cells[1].Draws()), pair => pair.Second == pair.First);
    }

    [Fact]
    public void An_overflow_is_an_error_that_names_the_origin()
    {
        var wild = ModelType.GeneralizedBondy.Fit(
            Samples.Triangle,
            Make.Quick with
            {
                PriorOnly = true,
                Priors = new Dictionary<string, PriorValue> { ["init_log_ata__loc"] = 12 },
            }
        );
        Assert.Equal("prediction_overflow", Make.Refused(() => wild.Predict(), "origin 20", "priors").Code);
    }

    [Fact]
    public void The_summary_sums_draw_by_draw()
    {
        var prediction = Predict("""{"max_dev_lag": 120}""");
        var summary = ReserveSummary.Of(prediction.Reserves, [0.9]);
        var last = prediction.Future.Cells.Where(cell => cell.Lag == 120).Select(cell => cell.Draws()).ToList();
        var totals = Enumerable.Range(0, 400).Select(k => last.Sum(draws => draws[k])).Order().ToArray();
        Assert.Equal(totals.StandardDeviation(), summary.Total.Projected.Sd, 1e-6);
        Assert.Equal(totals.QuantileCustom(0.9, QuantileDefinition.R7), summary.Total.Projected.Quantile(0.9), 1e-6);
        Assert.Equal(totals[360..].Mean(), summary.Total.Projected.Tvar["0.9"], 1e-6);
        Assert.Equal(
            summary.Total.Reserve.Mean,
            summary.Payments.Sum(payment => payment.Amount.Mean) + summary.BeyondHorizon.Mean,
            1e-6
        );
        Assert.Equal(summary.Total.Reserve.Mean, summary.Origins.Sum(origin => origin.Reserve?.Mean) ?? 0, 1e-6);
    }

    private static Prediction Predict(string config) => Fit.Predict(null, Make.Options<PredictConfig>(config));
}
