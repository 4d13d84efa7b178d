using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Risk;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests;

/// <summary>The regression behind one_year, against what it stands in for: a new fit for each simulated year.</summary>
public sealed class OneYearTests
{
    private const int Years = 40;

    private static readonly AutofitOverride Few = Make.Few with
    {
        Chains = 2,
        SamplesPerChain = 200,
        MaxSamplesPerChain = 200,
    };

    [Theory]
    [InlineData("auto.csv", null)]
    [InlineData("paid-and-reported.csv", LossDefinition.Reported)]
    [Trait(Slow.Trait, Slow.Value)]
    public void One_year_risk_agrees_with_refitting(string sample, LossDefinition? supporting)
    {
        var book = TriangleFile.Read(File.ReadAllBytes(Files.Sample(sample))).Triangle;
        var config = new ModelConfig
        {
            Seed = 1,
            LineOfBusiness = "CA",
            SupportingLoss = supporting,
        };
        var segment = new Segment("book", book.Slices[0], null);
        var today = ModelType.GeneralizedBondy.Fit(book, config);
        var cancellation = TestContext.Current.CancellationToken;
        var year = today.PlanPrediction(config: NextYear(segment)).Run(keepDraws: true, null, cancellation);
        var changes = OneYearChange
            .Total([.. OneYearRisk.Of(today, NextYear(segment), year, cancellation).Values])
            .Response;
        var nextYear = year.Future;

        // Both are taken on the same simulated years, so that the choice of years hardly moves their ratio.
        var draws = Enumerable.Range(0, Years).Select(year => year * changes.Length / Years).ToList();
        var refitted = draws.ConvertAll(Refit);
        var regressed = draws.ConvertAll(draw => changes[draw]);

        var ratio = regressed.StandardDeviation() / refitted.StandardDeviation();
        var correlation = Correlation.Pearson(regressed, refitted);
        TestContext.Current.TestOutputHelper?.WriteLine($"sd ratio {ratio:0.000}, correlation {correlation:0.000}");
        Assert.Equal(1, ratio, 0.15);
        Assert.InRange(correlation, 0.85, 1);

        double Refit(int draw)
        {
            var later = Make.Of(book.Cells.Concat(nextYear.Cells.Select(cell => Outcome(cell, draw))));
            var fit = ModelType.GeneralizedBondy.Fit(later, config with { AutofitOverride = Few });
            return fit.Predict().Reserves.Origins.Sum(origin => origin.Ultimate.Average());
        }
    }

    [Fact]
    public async Task The_one_year_change_has_no_mean_and_less_spread_than_the_ultimate()
    {
        var segment = await Reviews.SegmentAsync(Reviews.Sample);

        Assert.All(segment.Origins.Append(segment.Total), figures =>
        {
            var sd = (figures?.Ultimate?.Sd).Known();
            Assert.Equal(0, (figures?.OneYear?.Mean).Known(), 1e-6);
            Assert.InRange((figures?.OneYear?.Sd).Known(), 0.9 * OneYearChange.ResidualShare * sd, sd);
        });
    }

    private static PredictConfig NextYear(Segment segment) =>
        new()
        {
            MaxDevLag = segment.Histories[0].Data.LargestLag + 12,
            MaxEval = Months.After(segment.Valuation, 12),
            EvalResolution = Resolution.Of(1, "year"),
        };

    private static Cell Outcome(Cell cell, int draw) =>
        new(
            cell.Period,
            cell.EvaluationDate,
            Fields.Of([
                .. cell.Values.Select(field =>
                    (field.Name, field.Value.HasDraws ? Value.Of(field.Value.Draws.Span[draw]) : field.Value)
                ),
            ])
        );
}
