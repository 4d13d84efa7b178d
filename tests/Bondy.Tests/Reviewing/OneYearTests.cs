using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Fits;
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
        var plan = new SimulationPlan(ModelType.GeneralizedBondy.Fit(book, config), segment, segment.Histories[0]);
        var cancellation = TestContext.Current.CancellationToken;
        var origins = plan.Run(isMain: true, new Progress<double>(), cancellation).Origins.Values;
        var changes = Amounts.Total([.. origins.Select(origin => origin.OneYear)]) ?? [];
        var nextYear = plan.NextYear.Run(keepDraws: true, null, cancellation).Future;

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
