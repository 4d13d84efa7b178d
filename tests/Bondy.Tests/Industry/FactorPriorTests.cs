using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Priors;
using Bondy.Models.Types.DevelopmentModels.ChainLadder;
using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Industry;

public class FactorPriorTests
{
    private static readonly ModelType ChainLadder = ModelType.Named("ChainLadder");
    private static readonly LineFactors TwoYears = new(
        50,
        [0.8, 0.2],
        [0.3, 0.1],
        [
            [1, 0.6],
            [0.6, 1],
        ]
    );
    private static readonly ChainLadderOptions Multivariate = new()
    {
        Seed = 1,
        LineOfBusiness = "PP",
        UseMultivariate = true,
    };

    [Theory]
    [InlineData(12, false)]
    [InlineData(3, true)]
    public void The_gradient_is_right(int months, bool linearNoise)
    {
        var plan = ChainLadder.Plan(InventedBook.Of(1, months, 12), Multivariate with { UseLinearNoise = linearNoise });
        var density = Assert.IsType<SampledFitPlan>(plan).CreateDensity();
        var random = new Random(1);
        Checks.Gradient(density, [.. Enumerable.Range(0, density.Dimension).Select(_ => random.NextDouble() - 0.5)]);
    }

    /// <summary>With a known variance and narrow priors, the posterior is that of a linear normal model.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_posterior_agrees_with_the_closed_form(bool correlated)
    {
        const double Scale = 0.002;
        const double Variance = 0.004;
        var book = Make.Annual(null, [1000, 1005, 1004, 1008], [1000, 1007, 1006], [1000, 1006], [1000]);
        var priors = PriorSet.Of([
            .. PriorSet.Normal("ata", 0, Scale),
            .. PriorSet.Normal("sigma_intercept", Math.Log(Variance), 1e-4),
            .. PriorSet.Normal("sigma_slope", 0, 1e-4),
        ]);
        var options = Multivariate with
        {
            UseMultivariate = correlated,
            UseLinearNoise = true,
            LossFamily = LossFamily.Normal,
            Priors = priors.Values,
        };
        var draws = ChainLadder.Fit(book, options).Draws;

        var line = Line("PP");
        var prior = CreateMatrix.Dense(3, 3, (i, j) =>
            correlated || i == j ? Scale * Scale * line.Correlations[i][j] : 0
        );
        var before = CreateVector.DenseOfArray([3000.0, 2012, 1004]);
        var after = CreateVector.DenseOfArray([3018.0, 2010, 1008]);
        var covariance = (prior.Inverse() + CreateMatrix.DenseOfDiagonalVector(before / Variance)).Inverse();
        var means = covariance * (after - before) / Variance;
        foreach (var (i, values) in draws.Values.Take(3).Index())
        {
            var sd = Math.Sqrt(covariance[i, i]);
            Assert.Equal(means[i], values.Mean(), 0.1 * sd);
            Assert.Equal(sd, values.StandardDeviation(), 0.05 * sd);
        }
    }

    [Fact]
    public void The_prior_is_the_lines_own()
    {
        var fit = ChainLadder.Fit(InventedBook.Of(1, 12, 4), Multivariate with { PriorOnly = true });
        var line = Line("PP");
        Assert.Equal(("PP", IndustryPriors.Latest), (fit.Report.LineOfBusiness, fit.Report.InformedPriorsVersion));
        Assert.Equal(line.Means[1], fit.Draws.Values[1].Mean(), 0.05 * line.Scales[1]);
        Assert.Equal(line.Scales[1], fit.Draws.Values[1].StandardDeviation(), 0.05 * line.Scales[1]);
        Assert.Equal(line.Correlations[0][1], Correlation.Pearson(fit.Draws.Values[0], fit.Draws.Values[1]), 0.04);
    }

    [Fact]
    public void Quarters_add_up_to_their_years()
    {
        var (means, covariance) = TwoYears.Restate(Links(3, 8));
        var sums = CreateMatrix.Dense(2, 8, (year, quarter) => quarter / 4 == year ? 1.0 : 0);
        var annual = sums * covariance * sums.Transpose();
        Assert.Equal(0.8, (sums * means)[0], 1e-12);
        Assert.Equal(0.09, annual[0, 0], 1e-12);
        Assert.Equal(0.6 * 0.3 * 0.1, annual[0, 1], 1e-12);
    }

    [Fact]
    public void Later_years_fade_from_the_last()
    {
        var (means, covariance) = TwoYears.Restate(Links(12, 4));
        Assert.Equal(0.2 * 0.8 * 0.8, means[3], 1e-12);
        Assert.Equal(0.01, covariance[3, 3], 1e-12);
        Assert.Equal(0.01 * 0.25, covariance[1, 3], 1e-12);
    }

    [Fact]
    public void Every_line_and_loss_has_a_proper_prior_at_any_step()
    {
        foreach (var code in IndustryPriors.LineNames.Keys)
        {
            foreach (var loss in Enum.GetValues<LossDefinition>())
            {
                Assert.All([1, 5, 12, 24], months =>
                    Assert.True(
                        double.IsFinite(Line(code, loss).Restate(Links(months, 30)).Covariance.Cholesky().DeterminantLn)
                    )
                );
            }
        }

        Assert.Equal(1.5 * Line("MC").Scales[0], Line("MO").Scales[0]);
    }

    [Fact]
    public void The_first_version_has_none() =>
        Make.Refused(
            () =>
                ChainLadder.Plan(
                    InventedBook.Of(1, 12, 4),
                    Multivariate with
                    {
                        InformedPriorsVersion = "schedule-p-1997",
                    }
                ),
            "informed_priors_version"
        );

    private static List<Link> Links(int months, int count) =>
        [.. Enumerable.Range(0, count).Select(i => new Link(i * months, (i + 1) * months))];

    private static LineFactors Line(string code, LossDefinition loss = LossDefinition.Paid)
    {
        var set = IndustryPriors.All.Single(set => set.Version == IndustryPriors.Latest && set.LossDefinition == loss);
        return FactorPriors.For(new ChosenPriors(code, set.Version, set.Lines[code]), loss);
    }
}
