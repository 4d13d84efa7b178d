using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Sampling;

public class RegionTests
{
    private static readonly ConvergenceRules Rules = new() { KeepsDrawCount = true };

    [Fact]
    public void Modes_that_trajectories_cannot_cross_get_their_true_weights()
    {
        var settings = new SamplerSettings
        {
            Seed = 3,
            Chains = 8,
            SamplesPerChain = 1500,
        };

        var run = Nuts.Sample(() => Target.TwoModes(0.3).Padded(6), settings, Rules);

        Assert.True(run.Converged);
        Assert.Equal(1, run.Refits);
        Assert.Equal(0.3, run.Draws[0].Average(draw => draw < 0 ? 1.0 : 0), 0.02);
        Assert.Equal(0.5, run.Draws[0].Where(draw => draw < 0).StandardDeviation(), 0.03);
        Assert.Equal(8, run.Draws[0].Where(draw => draw > 0).Average(), 0.05);
    }

    [Fact]
    public void The_same_draws_give_the_same_regions_wherever_they_lie_in_memory()
    {
        // Modes so far apart that a region's share of the other's draws underflows.
        var random = new Random(1);
        double[] draws = [.. Enumerable.Range(0, 2000).Select(_ => Normal.Sample(random, 100 * random.Next(2), 1))];
        var first = Centres(padding: 0);

        Assert.All(Enumerable.Range(1, 16), padding => Assert.Equal(first, Centres(padding)));

        double[] Centres(int padding)
        {
            // Moves the arrays that come after it.
            GC.KeepAlive(new double[padding]);
            var regions = RegionFinder.Find([draws], draws, TestContext.Current.CancellationToken);
            Assert.NotNull(regions);
            return [.. regions.Select(region => region.Centre[0])];
        }
    }

    [Fact]
    public void A_bent_ridge_keeps_its_moments()
    {
        var run = Nuts.Sample(() => Target.Banana(0.2), new SamplerSettings { Seed = 1 }, Rules with { MinEss = 2000 });

        Assert.True(run.Converged);
        Assert.NotEqual(0, run.Refits);
        Assert.Equal(0, run.Draws[0].Mean(), 0.06);
        Assert.Equal(1, run.Draws[1].Mean(), 0.08);
        Assert.Equal(0.2, run.Draws[1].Zip(run.Draws[0], (y, x) => y - (x * x)).StandardDeviation(), 0.01);
    }

    [Fact]
    public void A_run_that_was_very_dear_is_not_refitted_but_says_that_it_failed()
    {
        var settings = new SamplerSettings
        {
            Seed = 1,
            SamplesPerChain = 100,
            WarmupPerChain = 20_000,
        };

        var run = Nuts.Sample(() => Target.Correlated(0.5), settings, Rules);

        Assert.Equal(ConvergenceFaults.Ess, run.Faults);
        Assert.Equal(0, run.Refits);
    }

    [Fact]
    public void A_regions_density_has_the_right_gradient()
    {
        Region[] regions =
        [
            new(0.2, [0, 1], Matrix<double>.Build.DenseOfRowArrays([1, 0.5], [0.5, 2])),
            new(0.8, [1, -1], Matrix<double>.Build.DenseOfRowArrays([0.5, -0.2], [-0.2, 1])),
        ];

        Checks.Gradient(new RegionWalk(Target.Banana(1), regions, first: 1), [0.3, -0.2]);
    }
}
