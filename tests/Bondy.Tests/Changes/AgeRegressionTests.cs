using Bondy.Models.Changes;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearRegression;

namespace Bondy.Tests;

public class AgeRegressionTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_slope_is_that_of_least_squares_with_a_column_for_each_age(int seed)
    {
        const int Ages = 4;
        var random = new Random(seed);
        var measurements = Enumerable
            .Range(0, 40)
            .Select(i => new Measurement(
                (i % Ages, i % Ages),
                i / Ages,
                random.NextDouble(),
                0.5 + random.NextDouble()
            ))
            .ToList();
        double[] regressor = [.. measurements.Select(_ => random.NextDouble())];
        var design = Matrix<double>.Build.DenseOfRows(
            measurements.Select(
                (measured, i) =>
                    Enumerable
                        .Range(0, Ages)
                        .Select(age => age == i % Ages ? 1.0 : 0)
                        .Append(measured.Time)
                        .Append(regressor[i])
            )
        );
        var weights = Matrix<double>.Build.DenseOfDiagonalArray([.. measurements.Select(measured => measured.Weight)]);
        var values = Vector<double>.Build.DenseOfEnumerable(measurements.Select(measured => measured.Value));
        var coefficients = WeightedRegression.Weighted(design, values, weights);
        var residuals = values - (design * coefficients);
        var covariance =
            (design.Transpose() * weights * design).Inverse() * (residuals * weights * residuals) / (40 - Ages - 2);

        var slope = new AgeRegression(measurements).Slope(regressor, new SteadyTrend(0, 1e6));

        Assert.Equal(coefficients[Ages + 1], slope.Mean, 1e-9);
        Assert.Equal(covariance[Ages + 1, Ages + 1], slope.Variance, 1e-9);
    }
}
