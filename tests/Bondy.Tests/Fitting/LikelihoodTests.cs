using Bondy.Models.Fitting;
using Bondy.Models.Numerics;
using Bondy.Reserving.Reviews.Data;
using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Fitting;

public class LikelihoodTests
{
    public static TheoryData<LossFamily> Families => [.. Enum.GetValues<LossFamily>()];

    [Theory, MemberData(nameof(Families))]
    public void The_vector_density_equals_a_plain_one_on_ragged_triangles(LossFamily family) =>
        Gen.Select(Gen.Int, Gen.Double[-1, 1], Gen.Double[-1, 1], Gen.Double[-2, 6], Gen.Double[-1, 0.3])
            .Sample(
                (seed, logA, logitBeta, intercept, slope) =>
                {
                    var random = new Random(seed);
                    var origins = Enumerable
                        .Range(0, random.Next(1, 9))
                        .Select(origin =>
                        {
                            var period = Period.Year(2000 + origin);
                            var premium = random.Next(200, 2000);
                            var lag = 0;
                            var loss = 100.0;
                            return Enumerable
                                .Range(0, random.Next(2, 12))
                                .Select(_ =>
                                    Make.Cell(
                                        period,
                                        Months.After(period.End, lag += random.GetItems([1, 3, 12, 12, 24], 1)[0]),
                                        loss *= 0.95 + (0.4 * random.NextDouble()),
                                        premium
                                    )
                                )
                                .ToList();
                        })
                        .ToList();
                    var latest = origins.Max(cells => cells[^1].EvaluationDate);
                    var plain =
                        Normal.PDFLn(0, 1, logA)
                        + Normal.PDFLn(0, 0.3, logitBeta)
                        + Normal.PDFLn(0, 3, intercept)
                        + Normal.PDFLn(-0.6, 0.3, slope);
                    foreach (var (from, to) in origins.SelectMany(cells => cells.Zip(cells.Skip(1))))
                    {
                        var a = 1 + (from.Lag / 12);
                        var b = 1 + (to.Lag / 12);
                        var premium = from.Values["earned_premium"].Mean ?? 0;
                        double Sum(double r) =>
                            Math.Abs(r) < 1e-8
                                ? b - a
                                : Math.Exp(r * (a + 1)) * (Math.Exp(r * (b - a)) - 1) / (Math.Exp(r) - 1);
                        var mean =
                            from.Paid() / premium * Math.Exp(Math.Exp(logA) * Sum(-Math.Log(1 + Math.Exp(-logitBeta))));
                        plain +=
                            Math.Pow(0.9, Months.Between(to.EvaluationDate, latest) / 12)
                            * LogDensity(family, mean, Math.Exp(intercept) * Sum(slope) / premium, to.Paid() / premium);
                    }

                    var density = Density(
                        Make.Of(origins.SelectMany(cells => cells)),
                        new ModelConfig { LossFamily = family, RecencyDecay = RecencyDecay.Of(0.9) }
                    );
                    double[] point = [logA, logitBeta, intercept, slope];
                    Assert.Equal(plain, density.Evaluate(point, new double[4]), 1e-6 * (1 + Math.Abs(plain)));
                    Checks.Gradient(density, point);
                },
                seed: "0000000000b1",
                threads: 1
            );

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.5)]
    [InlineData(7.9)]
    [InlineData(8.1)]
    [InlineData(1e3)]
    [InlineData(1e6)]
    [InlineData(1e9)]
    public void The_gamma_density_keeps_its_digits_at_any_shape(double shape)
    {
        var mean = Math.Exp(0.25);
        var miss = 0.7 / Math.Sqrt(shape);
        var variance = mean * mean / shape;
        var seen = mean * (1 + miss);

        // The textbook form cancels at large shapes, where its expansion about the normal is exact to rounding.
        var expected =
            shape <= 1e3
                ? Gamma.PDFLn(shape, mean / variance, seen)
                : Normal.PDFLn(mean, Math.Sqrt(variance), seen)
                    + (shape * Math.Pow(miss, 3) * ((1.0 / 3) - (miss / 4) + (miss * miss / 5)))
                    - Math.Log(1 + miss)
                    - (1 / (12 * shape));
        double[] point = [0, 0, Math.Log(variance) + 1.2, -0.6];
        var priors = Normal.PDFLn(0, 1, 0) + (2 * Normal.PDFLn(0, 0.3, 0)) + Normal.PDFLn(0, 3, point[2]);
        var density = Density(Make.Annual(1, [1, seen]), new ModelConfig());
        Assert.Equal(expected, density.Evaluate(point, new double[4]) - priors, 1e-9);
        Checks.Gradient(density, point);
    }

    [Theory, MemberData(nameof(Families))]
    public void Predictive_draws_have_the_mean_variance_and_skew_of_their_family(LossFamily family) =>
        Assert.All([1e-5, 0.3, 1.1], spread =>
        {
            const int Count = 400_000;
            var draws = Enumerable.Repeat(50.0, Count).ToArray();
            ProcessNoise.Add(
                family,
                draws,
                [.. Enumerable.Repeat(Math.Pow(50 * spread, 2), Count)],
                new RandomSource(2)
            );
            var skew = family switch
            {
                LossFamily.Gamma => 2 * spread,
                LossFamily.Lognormal => (3 + (spread * spread)) * spread,
                LossFamily.InverseGaussian => 3 * spread,
                _ => 0,
            };
            Assert.Equal(50, draws.Mean(), 4 * 50 * spread / Math.Sqrt(Count));
            Assert.Equal(1, draws.StandardDeviation() / (50 * spread), 0.02);
            Assert.Equal(skew, draws.Skewness(), 0.02 + (0.12 * skew));
        });

    [Theory, MemberData(nameof(Families))]
    public void A_path_that_has_all_but_reached_zero_stays_finite(LossFamily family)
    {
        var draws = Enumerable.Range(0, 30_000).Select(i => Math.Pow(10, -i / 100.0)).ToArray();
        ProcessNoise.Add(family, draws, [.. draws.Select(_ => 100.0)], new RandomSource(2));
        Assert.True(Spread.AllUsable(draws));
    }

    private static ILogDensity Density(Triangle triangle, ModelConfig config) =>
        ((SampledFitPlan)ModelType.GeneralizedBondy.Plan(triangle, config)).CreateDensity();

    private static double LogDensity(LossFamily family, double m, double v, double y) =>
        family switch
        {
            LossFamily.Gamma => Gamma.PDFLn(m * m / v, m / v, y),
            LossFamily.Lognormal => LogNormal.PDFLn(
                Math.Log(m) - (0.5 * Math.Log(1 + (v / (m * m)))),
                Math.Sqrt(Math.Log(1 + (v / (m * m)))),
                y
            ),
            LossFamily.Normal => Normal.PDFLn(m, Math.Sqrt(v), y),
            _ => (0.5 * Math.Log(m * m * m / v / (2 * Math.PI * y * y * y))) - (m * (y - m) * (y - m) / (2 * v * y)),
        };
}
