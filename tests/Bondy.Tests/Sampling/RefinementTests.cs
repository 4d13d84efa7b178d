using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Sampling;

/// <summary>Fixed steps that are far too long, so that many are refined.</summary>
public class RefinementTests
{
    [Fact]
    public void A_skewed_target_is_kept()
    {
        var (draws, divergences) = Run(Target.LogGamma(2), 2.0, 400_000);
        Assert.Equal(0, divergences);
        Assert.Equal(SpecialFunctions.DiGamma(2), draws.Mean(), 0.012);
        Assert.Equal((Math.PI * Math.PI / 6) - 1, draws.Variance(), 0.02);
        Assert.All([0.01, 0.5, 0.99], p =>
            Assert.Equal(p, Gamma.CDF(2, 1, Math.Exp(draws.Quantile(p))), 0.015 * Math.Sqrt(p * (1 - p)))
        );
    }

    [Fact]
    public void A_normal_is_kept_where_every_plain_leapfrog_is_unstable()
    {
        var (draws, divergences) = Run(Target.Independent(1), 2.5, 400_000);
        Assert.Equal(0, divergences);
        Assert.Equal(1, draws.Variance(), 0.02);
    }

    [Fact]
    public void The_neck_of_a_funnel_gets_its_share()
    {
        // A plain leapfrog of this length is unstable below -2.4.
        var (draws, _) = Run(Target.Funnel(), 0.6, 300_000);
        Assert.Equal(0, draws.Mean(), 0.3);
        Assert.Equal(3, draws.StandardDeviation(), 0.2);
        Assert.Equal(Normal.CDF(0, 3, -4), draws.Average(draw => draw < -4 ? 1.0 : 0), 0.03);
    }

    [Fact]
    public void A_scale_that_the_finest_step_cannot_follow_diverges() =>
        Assert.Equal(100, Run(Target.Independent(1e-3), 1, 100).Divergences);

    private static FixedStepRun Run(Target target, double stepSize, int count)
    {
        var identity = Matrix<double>.Build.DenseIdentity(target.Dimension);
        var integrator = new Integrator(target, new Metric(MetricKind.Dense, new double[target.Dimension], identity));
        var trajectory = new Trajectory(integrator, new RandomSource(1), 6, default);
        integrator.Evaluate(trajectory.Current);
        var draws = new double[count];
        var divergences = 0;
        for (var i = 0; i < count; i++)
        {
            divergences += trajectory.Advance(stepSize).Diverged ? 1 : 0;
            draws[i] = integrator.PositionOf(trajectory.Current)[0];
        }

        return new FixedStepRun(draws, divergences);
    }

    private sealed record FixedStepRun(double[] Draws, int Divergences);
}
