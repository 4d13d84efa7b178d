using Bondy.Models.Fitting;
using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Sampling;

public class NutsTests
{
    private static readonly SamplerSettings Settings = new() { Seed = 7 };

    [Theory]
    [InlineData(MetricKind.Dense, 0.999)]
    [InlineData(MetricKind.Diagonal, 0.9)]
    public void A_correlated_gaussian_has_its_moments(MetricKind metric, double rho)
    {
        var run = Nuts.Sample(() => Target.Correlated(rho), Settings with { Metric = metric });
        Assert.True(run.Converged);
        Assert.Equal(0, run.Draws[0].Mean(), 0.07);
        Assert.Equal(1, run.Draws[1].StandardDeviation(), 0.05);
        Assert.Equal(rho, Correlation.Pearson(run.Draws[0], run.Draws[1]), 0.1 * (1 - rho));
    }

    [Theory]
    [InlineData(MetricKind.Dense)]
    [InlineData(MetricKind.Diagonal)]
    public void Scales_eight_orders_apart_are_each_found(MetricKind metric)
    {
        double[] scales = [1e-4, 1e-2, 1, 1e2, 1e4];
        var run = Nuts.Sample(() => Target.Independent(scales), Settings with { Metric = metric });
        Assert.True(run.Converged);
        Assert.All(scales.Index(), scale =>
            Assert.Equal(1, run.Draws[scale.Index].StandardDeviation() / scale.Item, 0.04)
        );
    }

    [Fact]
    public void A_skewed_target_has_its_moments_and_quantiles()
    {
        var draws = Nuts.Sample(() => Target.LogGamma(2), Settings with { SamplesPerChain = 50_000 }).Draws[0];
        Assert.Equal(SpecialFunctions.DiGamma(2), draws.Mean(), 0.012);
        Assert.Equal((Math.PI * Math.PI / 6) - 1, draws.Variance(), 0.02);
        Assert.All([0.01, 0.5, 0.99], p =>
            Assert.Equal(p, Gamma.CDF(2, 1, Math.Exp(draws.Quantile(p))), 0.015 * Math.Sqrt(p * (1 - p)))
        );
    }

    [Fact]
    public void A_cliff_reports_divergences_after_refitting_with_a_smaller_step()
    {
        var run = Nuts.Sample(
            Target.Cliff,
            Settings,
            new ConvergenceRules
            {
                MaxAdaptDelta = 0.85,
                MaxMaxTreeDepth = 10,
                MaxSamplesPerChain = 2500,
            }
        );
        Assert.True(run.Divergences > 0);
        Assert.False(run.Converged);
        Assert.Equal(0.85, run.Settings.AdaptDelta);
    }

    [Fact]
    public void Too_few_effective_draws_are_refitted_with_more()
    {
        var run = Nuts.Sample(() => Target.Independent(1, 1), Settings with { SamplesPerChain = 100 });
        Assert.True(run is { Converged: true, Refits: > 0, Settings.SamplesPerChain: > 100 });

        // The chains carried on, so they are those of a run that asked for that many at once.
        Assert.Equal(Nuts.Sample(() => Target.Independent(1, 1), run.Settings).Draws, run.Draws);
    }

    [Fact]
    public void Each_draw_is_converted_once_when_chains_carry_on()
    {
        var few = Settings with { SamplesPerChain = 100 };
        var plain = Nuts.Sample(() => Target.Independent(1), few);
        var doubled = Nuts.SampleAndConvert(
            () => Target.Independent(1),
            draw => draw[0] *= 2,
            few,
            null,
            null,
            default
        );
        Assert.True(doubled.Refits > 0);
        Assert.Equal(plain.Draws[0].Select(draw => 2 * draw), doubled.Draws[0]);
    }

    [Fact]
    public void Cut_trajectories_are_refitted_deeper()
    {
        var run = Nuts.Sample(
            () => Target.Correlated(0.99),
            Settings with
            {
                Metric = MetricKind.Diagonal,
                MaxTreeDepth = 2,
            }
        );
        Assert.True(run is { TreeDepthHits: 0, Settings.MaxTreeDepth: > 2 });
    }

    [Fact]
    public void One_seed_gives_the_same_draws_on_any_number_of_threads()
    {
        IReadOnlyList<double[]> Draws(int threads, long seed) =>
            Nuts.Sample(() => Target.Correlated(0.5), Settings with { MaxThreads = threads, Seed = seed }).Draws;
        Assert.Equal(Draws(1, 3), Draws(4, 3));
        Assert.NotEqual(Draws(1, 3)[0], Draws(1, 4)[0]);

        SamplerResult Refitted(int threads) =>
            Nuts.Sample(
                Target.Funnel,
                Settings with
                {
                    MaxThreads = threads,
                    SamplesPerChain = 500,
                    MaxTreeDepth = 6,
                },
                new() { MaxMaxTreeDepth = 7, MaxSamplesPerChain = 500 }
            );
        Assert.Equal(Refitted(1).GradientEvaluations, Refitted(4).GradientEvaluations);
    }

    [Fact]
    public void Transitions_allocate_nothing()
    {
        var density = ((SampledFitPlan)ModelType.GeneralizedBondy.Plan(Api.Samples.Triangle)).CreateDensity();
        var integrator = new Integrator(
            density,
            new Metric(MetricKind.Dense, [0.85, 0, 3.6, -0.6], Matrix<double>.Build.DenseIdentity(4) * 0.01)
        );
        var trajectory = new Trajectory(integrator, new RandomSource(1), 10, default);
        integrator.Evaluate(trajectory.Current);
        trajectory.Advance(0.3);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var i = 0; i < 200; i++)
        {
            trajectory.Advance(0.3);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.True(integrator.GradientEvaluations > 1000);
    }

    [Fact]
    public void Progress_reaches_one_and_cancellation_stops_the_run()
    {
        var most = 0.0;
        Nuts.Sample(
            () => Target.Independent(1),
            Settings with
            {
                MaxThreads = 1,
            },
            null,
            new Reporter(share => most = Math.Max(most, share))
        );
        Assert.Equal(1, most);

        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Nuts.Sample(
                () => Target.Independent(1),
                Settings with
                {
                    Thin = 1_000_000,
                },
                null,
                new Reporter(_ => stop.Cancel()),
                stop.Token
            )
        );
    }

    [Fact]
    public void A_density_that_is_nowhere_finite_is_refused() =>
        Assert.Throws<NoStartingPointException>(() => Nuts.Sample(() => new Target(2, (_, _) => double.NaN), Settings));

    private sealed class Reporter(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
