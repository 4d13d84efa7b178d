using Bondy.Models.Numerics;
using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.TwoSpeed;

public class NormalInverseGaussianTests
{
    public static TheoryData<double, double, double> Cases { get; } =
        new()
        {
            { 0, 1, 1 },
            { 0.3, 4, 0.1 },
            { -2, 1.5, 0.5 },
            { 5e6, 1e12, 2 },
            { 1e-4, 1e-6, 30 },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_density_is_the_textbooks(double mean, double variance, double shape)
    {
        // Barndorff-Nielsen (1997), whose mean is δ β / γ and variance δ α² / γ³.
        var widthSquared = (shape * variance) + Math.Pow(mean / 0.95, 2);
        var even = variance * (1 - (mean * mean / widthSquared));
        var delta = Math.Sqrt(even * widthSquared / variance);
        var gamma = delta / even;
        var beta = mean / even;
        var alpha = double.Hypot(gamma, beta);
        Assert.Equal(1, delta * alpha * alpha / Math.Pow(gamma, 3) / variance, 1e-9);
        Assert.All([-30, -4, -1, -0.1, 0, 0.01, 0.5, 2, 8, 100], deviations =>
        {
            var amount = mean + (deviations * Math.Sqrt(variance));
            var radius = double.Hypot(delta, amount);
            var logBessel = Math.Log(SpecialFunctions.BesselKScaled(1, alpha * radius)) - (alpha * radius);
            var expected = Math.Log(alpha * delta / (Math.PI * radius)) + logBessel + (delta * gamma) + (beta * amount);
            Assert.Equal(expected, NormalInverseGaussian.LogDensity(amount, mean, variance, shape), 2e-6);
        });
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_density_integrates_to_one_with_its_mean_and_variance(double mean, double variance, double shape)
    {
        double Moment(int power) => Integral(mean, variance, shape, power, 400);

        Assert.Equal(1, Moment(0), 1e-5);
        Assert.Equal(0, Moment(1), 1e-5);
        Assert.Equal(1, Moment(2), 1e-5);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_draws_follow_the_density(double mean, double variance, double shape)
    {
        var random = new RandomSource(1);
        var draws = Generate.Map(new double[400_000], _ =>
            (NormalInverseGaussian.Draw(mean, variance, shape, random) - mean) / Math.Sqrt(variance)
        );
        Assert.Equal(0, draws.Mean(), 0.006);
        Assert.Equal(1, draws.Variance(), 0.04);
        Assert.All([-1.5, -0.3, 0, 0.3, 1.5], limit =>
            Assert.Equal(Integral(mean, variance, shape, 0, limit), draws.Average(x => x < limit ? 1.0 : 0), 0.003)
        );
    }

    [Fact]
    public void A_large_shape_makes_it_normal() =>
        Assert.All([-5.0, 1, 3, 12], amount =>
            Assert.Equal(Normal.PDFLn(3, 2, amount), NormalInverseGaussian.LogDensity(amount, 3, 4, 1e9), 1e-5)
        );

    /// <summary>A moment of the standardised amount up to a limit, on a grid that is finest near the mean.</summary>
    private static double Integral(double mean, double variance, double shape, int power, double limit)
    {
        var deviation = Math.Sqrt(variance);
        return MathNet.Numerics.Integration.SimpsonRule.IntegrateComposite(Term, -7, Math.Asinh(limit), 4000);

        double Term(double place)
        {
            var standard = Math.Sinh(place);
            var log = NormalInverseGaussian.LogDensity(mean + (standard * deviation), mean, variance, shape);
            return Math.Pow(standard, power) * Math.Exp(log) * deviation * Math.Cosh(place);
        }
    }
}
