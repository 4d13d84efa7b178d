using BenchmarkDotNet.Attributes;
using Bondy.Models.Fitting;
using Bondy.Models.Numerics;
using Bondy.Reserving.Options;

namespace Bondy.Benchmarks;

/// <summary>The parts of a 10 x 10 fit and prediction. Run under taskset to see them on one core.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private readonly SampledFitPlan _plan = (SampledFitPlan)
        ModelType.GeneralizedBondy.Plan(Samples.Triangle, new ModelConfig { Seed = 1 });
    private readonly RandomSource _random = new(1);
    private readonly double[] _gradient = new double[4];
    private readonly double[] _means = new double[1000];
    private readonly double[] _variances = new double[1000];
    private readonly FittedModel _fit;
    private readonly Prediction _prediction;
    private readonly ILogDensity _density;
    private readonly double[] _position;

    public Kernels()
    {
        _fit = _plan.Run();
        _density = _plan.CreateDensity();
        _prediction = _fit.Predict();
        _position = [.. _fit.Draws.Values.Select(draws => draws.Average())];
    }

    [Benchmark]
    public double Gradient() => _density.Evaluate(_position, _gradient);

    [Benchmark]
    public double Normal() => _random.NextNormal();

    [Benchmark(OperationsPerInvoke = 1000)]
    public void GammaNoise()
    {
        Array.Fill(_means, 1);
        Array.Fill(_variances, 0.001);
        ProcessNoise.Add(LossFamily.Gamma, _means, _variances, _random);
    }

    [Benchmark]
    public ParameterDiagnostics DiagnoseOneParameter() =>
        ParameterDiagnostics.Of(_fit.Draws.Values[0], _fit.Draws.Chains);

    [Benchmark]
    public SamplerResult SampleAndDiagnose() => Nuts.Sample(_plan.CreateDensity, new SamplerSettings { Seed = 1 });

    [Benchmark]
    public FittedModel Fit() => _plan.Run();

    [Benchmark]
    public Prediction Predict() => _fit.Predict();

    [Benchmark]
    public ReserveSummary Summarise() => ReserveSummary.Of(_prediction.Reserves);

    [Benchmark]
    public string ReportAsJson() => Json.Write(_fit.Report);
}
