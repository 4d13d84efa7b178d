using Bondy.Api;
using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Tests.Importing;
using MathNet.Numerics.Distributions;

namespace Bondy.Tests.Industry;

public class BacktestTests(TestService service) : IClassFixture<TestService>
{
    [Fact]
    public void Mack_gives_his_published_reserve_and_standard_error()
    {
        // Mack (1993), on the data of Taylor and Ashe.
        var data = new LossData(Read.File(Files.Data("triangles", "genins.csv")).Triangle, LossDefinition.Paid, null);
        var (mean, error) = MackForecast
            .Of(data, data.Origins.Select(origin => new MackForecast.Target(origin, 108)))
            .GetValueOrDefault();
        Assert.Equal(18_680_856, mean - data.Origins.Sum(origin => origin.Latest.Loss), 1.0);
        Assert.Equal(2_447_095, error, 1.0);
    }

    /// <summary>A guard against a broken model, not a measurement: the priors were built with these insurers.</summary>
    [Theory]
    [InlineData("PP", LossDefinition.Paid)]
    [InlineData("CA", LossDefinition.Reported)]
    [Trait(Slow.Trait, Slow.Value)]
    public void The_latest_priors_hold_real_outcomes_and_beat_Mack(string line, LossDefinition loss)
    {
        var insurers = Read.File(Files.Data("schedule-p-2007", line + ".csv")).Triangle;
        var config = Make.Quick with { LineOfBusiness = line, LossDefinition = loss };
        var backtest = Backtest.Run(insurers, new DateOnly(2007, 12, 31), null, config, positiveOnly: true);
        Assert.InRange(backtest.Model?.Coverage ?? 0, 0.8, 0.98);
        Assert.InRange(backtest.CrpsRatio ?? 1, 0, 0.95);
    }

    [Fact]
    public void Scores_match_the_closed_forms_of_a_normal()
    {
        var score = Score.Of(
            [.. Enumerable.Range(0, 20_000).Select(i => Normal.InvCDF(100, 10, (i + 0.5) / 20_000))],
            107,
            50
        );
        Assert.Equal(Normal.CDF(0, 1, 0.7), score.Rank, 1e-4);
        Assert.Equal(
            10
                * ((0.7 * ((2 * Normal.CDF(0, 1, 0.7)) - 1)) + (2 * Normal.PDF(0, 1, 0.7)) - (1 / Math.Sqrt(Math.PI)))
                / 50,
            score.Crps,
            1e-5
        );
        Assert.Equal(-7.0 / 50, score.Error, 1e-9);

        var set = Calibration.Of(((double[])[0.01, 0.2, 0.3, 0.9]).Select(rank => score with { Rank = rank }));
        Assert.Equal(0.75, set?.Coverage);
        Assert.Equal(0.45, set?.Ks ?? 0, 1e-12);
    }

    [Fact]
    public void Nothing_after_the_cut_reaches_the_forecast()
    {
        var cut = new DateOnly(2021, 12, 31);
        var doubled = Make.Of(
            Samples.Triangle.Cells.Select(cell =>
                cell.EvaluationDate <= cut
                    ? cell
                    : Make.Cell(
                        cell.Period,
                        cell.EvaluationDate,
                        2 * cell.Paid(),
                        3 * cell.Values["earned_premium"].Mean
                    )
            )
        );
        var plain = Backtest.Run(Samples.Triangle, cut, null, Make.Quick).Triangles[0];
        var changed = Backtest.Run(doubled, cut, null, Make.Quick).Triangles[0];
        Assert.Equal(31495 + 34418 + 34478 + 33797 + 38691, plain.Actual);
        Assert.Equal(
            (plain.Model.Mean, plain.Mack?.Mean, 2 * plain.Actual, 1.0),
            (changed.Model.Mean, changed.Mack?.Mean, changed.Actual, changed.Model.Rank)
        );
    }

    [Fact]
    public async Task A_book_is_scored_slice_by_slice_and_what_cannot_be_is_listed()
    {
        var rows = Samples.Triangle.Cells.SelectMany(cell =>
            new[] { ("Auto", cell.Paid()), ("Empty", 0) }.Select(line =>
                $"{line.Item1},{cell.Period},{cell.EvaluationDate.Iso()},{line.Item2}"
            )
        );
        var file = string.Join('\n', rows.Prepend("line,origin,valuation,paid"));
        var answer = (await service.Caller.PostAsync("backtest?cut_date=2021-12-31&line_of_business=ALL", file)).Ok();
        Assert.Equal(
            ("line=Auto", "line=Empty", 1),
            (answer.Text("triangles", 0, "label"), answer.Text("skipped", 0, "label"), answer.Number("mack", "count"))
        );
        (await service.Caller.PostAsync("backtest?cut_date=2030-12-31", file)).Refuses(400, "cut_date");
        (await service.Caller.PostAsync("backtest", file)).Refuses(400, "cut_date");
    }

    [Fact]
    public async Task The_priors_are_listed_with_their_credit()
    {
        var set = (await service.Caller.GetAsync("priors?line_of_business=mo&loss_definition=reported"))
            .Ok()
            .At("results", 0);
        Assert.Contains("Casualty Actuarial Society", set.Text("credit"), StringComparison.Ordinal);
        Assert.Equal("MC", set.Text("lines", "MO", "proxy"));
    }
}
