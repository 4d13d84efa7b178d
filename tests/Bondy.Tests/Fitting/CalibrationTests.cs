using Bondy.Models.Priors;
using MathNet.Numerics.Distributions;

namespace Bondy.Tests.Fitting;

/// <summary>
/// Simulation-based calibration (Talts and others, 2018): with parameters drawn from the priors and losses from the
/// model, by MathNet, the truth ranks evenly among the posterior draws.
/// </summary>
public class CalibrationTests
{
    private const double Premium = 10_000;

    [Fact]
    public void GeneralizedBondy_is_calibrated() =>
        Calibrate(
            ModelType.GeneralizedBondy,
            [("init_log_ata", 0.5, 0.4), ("bondy_exp", 0, 0.3), ("sigma_intercept", 1, 1), ("sigma_slope", -0.6, 0.3)],
            (truth, age, previous) =>
                (
                    previous * Math.Exp(Math.Exp(truth[0]) * Math.Pow(1 + Math.Exp(-truth[1]), -age)),
                    Premium * Math.Exp(truth[2] + (truth[3] * age))
                )
        );

    [Fact]
    public void Sherman_is_calibrated() =>
        Calibrate(
            ModelType.Named("Sherman"),
            [
                ("dev_intercept", 0.5, 0.5),
                ("sherman_exp", 0.5, 0.3),
                ("sigma_intercept", 1, 1),
                ("sigma_slope", -0.6, 0.3),
            ],
            (truth, age, previous) =>
                (
                    previous * (1 + Math.Exp(truth[0] - (Math.Exp(truth[1]) * Math.Log(age)))),
                    Premium * Math.Exp(truth[2] + (truth[3] * age))
                )
        );

    [Fact]
    public void ChainLadder_is_calibrated() =>
        Calibrate(
            ModelType.Named("ChainLadder"),
            [
                .. Enumerable.Range(0, 5).Select(link => ($"log_ata_{12 * link}_{12 * (link + 1)}", 0.2, 0.1)),
                ("sigma_intercept", 3, 1),
                ("sigma_slope", -0.6, 0.3),
                .. Enumerable.Range(0, 5).Select(link => ($"sigma_noise_{12 * link}_{12 * (link + 1)}", 0.0, 0.5)),
            ],
            (truth, age, previous) =>
                (
                    previous * Math.Exp(truth[age - 2]),
                    previous * Math.Exp(truth[5] + (truth[6] * age) + truth[5 + age])
                ),
            new ModelConfig
            {
                Priors = PriorSet
                    .Of([.. PriorSet.Normal("ata", 0.2, 0.1), .. PriorSet.Normal("sigma_intercept", 3, 1)])
                    .Values,
            }
        );

    private static void Calibrate(
        ModelType type,
        (string Name, double Location, double Scale)[] parameters,
        Func<double[], int, double, (double Mean, double Variance)> step,
        ModelConfig? config = null
    )
    {
        config ??= new ModelConfig
        {
            Priors = PriorSet
                .Of(
                    parameters.SelectMany(parameter =>
                        PriorSet.Normal(parameter.Name, parameter.Location, parameter.Scale)
                    )
                )
                .Values,
        };
        var random = new Random(11);
        var thinned = Make.Few with { Chains = 2, SamplesPerChain = 50, MaxSamplesPerChain = 50, Thin = 4 };
        var ranks = Enumerable
            .Range(0, 400)
            .Select(run =>
            {
                var truth = Array.ConvertAll(parameters, parameter =>
                    Normal.Sample(random, parameter.Location, parameter.Scale)
                );
                var rows = Enumerable
                    .Range(0, 6)
                    .Select(origin =>
                    {
                        var row = new List<double> { 2000 };
                        while (row.Count < 6 - origin)
                        {
                            var (mean, variance) = step(truth, row.Count + 1, row[^1]);
                            row.Add(Gamma.Sample(random, mean * mean / variance, mean / variance));
                        }

                        return row.ToArray();
                    });
                var fit = type.Fit(
                    Make.Annual(Premium, [.. rows]),
                    config with
                    {
                        Seed = run,
                        AutofitOverride = thinned,
                    }
                );
                return parameters
                    .Select(
                        (parameter, i) =>
                            (fit.Draws[parameter.Name].Count(draw => draw < truth[i]) + random.NextDouble()) / 101
                    )
                    .ToArray();
            })
            .ToList();
        Assert.All(Enumerable.Range(0, parameters.Length), i => Checks.Uniform(ranks.ConvertAll(run => run[i])));
    }
}
