using System.Numerics;
using System.Runtime.CompilerServices;
using Bondy.Models.Numerics;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>The steps' amounts given their log factors, on SIMD lanes. One instance serves one chain.</summary>
internal sealed class IncrementLikelihood
{
    private readonly StepLanes[] _steps;
    private readonly Scratch[] _scratch;
    private readonly TwoSpeedSetting _setting;
    private readonly SharedExponential _trends;
    private readonly SharedExponential? _lateTrends;
    private readonly SharedExponential _variances;
    private readonly SharedExponential _rates;

    public IncrementLikelihood(TwoSpeedSetting setting)
    {
        _setting = setting;
        var padded = GeometricSum.Padded(setting.Increments);
        var amounts = Pack(step => step.Amount);
        var owns = Pack(step => step.Own);
        var shortfalls = Pack(step => step.Shortfall);
        var surpluses = Pack(step => step.Surplus);
        var years = Pack(step => step.Years);
        var lateYears = Pack(LateYears);
        var times = Pack(step => setting.MiddleTime(step.Step));
        var logTimes = Pack(step => Math.Log(setting.MiddleTime(step.Step)));
        var exposures = Pack(step => step.Volume * setting.Length(step.Step));
        var volumes = Pack(step => step.Volume);
        var moved = Lanes.Pack([.. setting.Increments.Select(step => setting.IsStill(step) ? 0 : step.Step.Weight)]);
        var still = Lanes.Pack([.. setting.Increments.Select(step => setting.IsStill(step) ? step.Step.Weight : 0)]);
        _steps =
        [
            .. amounts.Select(
                (amount, i) =>
                    new StepLanes(
                        amount,
                        owns[i],
                        shortfalls[i],
                        surpluses[i],
                        years[i],
                        lateYears[i],
                        times[i],
                        logTimes[i],
                        exposures[i],
                        volumes[i],
                        moved[i],
                        still[i]
                    )
            ),
        ];
        var middleTimes = padded.Select(step => setting.MiddleTime(step.Step)).ToArray();
        _trends = new SharedExponential([.. padded.Select(step => step.Years)]);
        _lateTrends = setting.Version.LastTerm < Term.LateOriginTrend ? null : new([.. padded.Select(LateYears)]);
        _variances = new SharedExponential(middleTimes, Math.Log);
        _rates = new SharedExponential(middleTimes);
        _scratch = new Scratch[_steps.Length];
        LogFactors = Lanes.Allocate(padded.Length);
        ByLogFactor = Lanes.Allocate(padded.Length);
        Activities = Lanes.Allocate(padded.Length);
        ByActivity = Lanes.Allocate(padded.Length);

        double LateYears(Increment step) => step.Years * setting.LateShare(step.Step.From.Lag, step.Step.To.Lag);

        Vector<double>[] Pack(Func<Increment, double> value) => Lanes.Pack([.. padded.Select(value)]);
    }

    /// <summary>Set these before <see cref="Evaluate"/>: each step's log factor for the middle origin.</summary>
    public Vector<double>[] LogFactors { get; }

    public Vector<double>[] ByLogFactor { get; }

    /// <summary>Set these too: the size of the curve over each step, whatever its sign.</summary>
    public Vector<double>[] Activities { get; }

    public Vector<double>[] ByActivity { get; }

    /// <summary>Set this too, in a fit of two losses.</summary>
    public double CaseRate { get; set; }

    public double ByCaseRate { get; private set; }

    /// <summary>Adds to the derivatives by the terms, and overwrites those by the log factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> terms, Span<double> byTerms)
    {
        var premiumWeight = _setting.PremiumWeight(terms[(int)Term.PremiumShift]);
        Exponentiate(terms);
        var shape = _setting.Shape(terms[(int)Term.JumpShape]);
        Measure(premiumWeight, shape);
        Differentiate(shape);
        AddDerivatives(premiumWeight, byTerms);
        return Total();
    }

    // Short loops keep their values in registers and overlap their rounds, where one long one would not.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exponentiate(ReadOnlySpan<double> terms)
    {
        _trends.Evaluate(0, terms[(int)Term.OriginTrend]);
        if (_lateTrends is not null)
        {
            _lateTrends.Evaluate(0, terms[(int)Term.LateOriginTrend]);
            for (var i = 0; i < _scratch.Length; i++)
            {
                _trends.Values[i] *= _lateTrends.Values[i];
            }
        }

        _variances.Evaluate(_setting.SigmaLevel(terms), terms[(int)Term.SigmaSlope], terms[(int)Term.SigmaPower]);
        _rates.Evaluate(_setting.JumpLevel(terms), terms[(int)Term.JumpSlope]);
        for (var i = 0; i < _scratch.Length; i++)
        {
            _scratch[i].Factor = Elementary.Exp(_trends.Values[i] * LogFactors[i]);
        }

        var fewest = _setting.FewestJumps;
        for (var i = 0; i < _scratch.Length; i++)
        {
            ref var scratch = ref _scratch[i];
            scratch.Rate = _steps[i].Volume * _rates.Values[i];
            scratch.Count = (scratch.Rate * Activities[i]) + new Vector<double>(fewest);
            scratch.Stillness = Elementary.Exp(-Vector.MinNative(scratch.Count, new(TwoSpeedSetting.SureJumps)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(double premiumWeight, double shape)
    {
        var one = Vector<double>.One;
        var caseRate = CaseRate;
        for (var i = 0; i < _steps.Length; i++)
        {
            ref readonly var step = ref _steps[i];
            ref var scratch = ref _scratch[i];

            // A step that moves carries the mean and variance of those that do not.
            var overChance = one / (one - scratch.Stillness);
            scratch.OverChance = overChance;
            var development = (step.Own + (premiumWeight * step.Shortfall)) * (scratch.Factor - one);
            scratch.Mean = (development + (caseRate * step.Surplus)) * overChance;
            scratch.Variance = _variances.Values[i] * step.Exposure * overChance;
        }

        var rounding = new Vector<double>(_setting.RoundingVariance);
        for (var i = 0; i < _steps.Length; i++)
        {
            ref var scratch = ref _scratch[i];
            var variance = scratch.Variance + rounding;
            scratch.Density.Measure(_steps[i].Amount, scratch.Mean, variance, shape * variance);
        }

        foreach (ref var scratch in _scratch.AsSpan())
        {
            scratch.Density.EvaluateBessel();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate(double shape)
    {
        var rounding = new Vector<double>(_setting.RoundingVariance);
        for (var i = 0; i < _steps.Length; i++)
        {
            ref readonly var step = ref _steps[i];
            ref var scratch = ref _scratch[i];
            scratch.Density.Differentiate(step.Amount, out var byMean, out var byVariance, out var bySpike);
            scratch.ByMean = step.MovedWeight * byMean * scratch.OverChance;
            scratch.ByLogVariance = step.MovedWeight * (byVariance + (shape * bySpike)) * scratch.Variance;
            scratch.ByLogShape = step.MovedWeight * bySpike * shape * (scratch.Variance + rounding);
            var byLogChance =
                (step.MovedWeight * (Vector<double>.One - (byMean * scratch.Mean))) - scratch.ByLogVariance;
            scratch.ByCount = (byLogChance * scratch.OverChance * scratch.Stillness) - step.StillWeight;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Total()
    {
        var total = Vector<double>.Zero;
        for (var i = 0; i < _steps.Length; i++)
        {
            ref readonly var step = ref _steps[i];
            ref readonly var scratch = ref _scratch[i];
            var log = scratch.Density.LogDensity(Vector<double>.One - scratch.Stillness);
            total += (step.MovedWeight * log) - (step.StillWeight * scratch.Count);
        }

        return Vector.Sum(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDerivatives(double premiumWeight, Span<double> byTerms)
    {
        var trends = _trends.Values;
        var byTrend = Vector<double>.Zero;
        var byLateTrend = Vector<double>.Zero;
        var byWeight = Vector<double>.Zero;
        var byCaseRate = Vector<double>.Zero;
        var bySigma = Vector<double>.Zero;
        var bySigmaTime = Vector<double>.Zero;
        var bySigmaPower = Vector<double>.Zero;
        var byJump = Vector<double>.Zero;
        var byJumpTime = Vector<double>.Zero;
        var byShape = Vector<double>.Zero;
        for (var i = 0; i < _steps.Length; i++)
        {
            ref readonly var step = ref _steps[i];
            ref readonly var scratch = ref _scratch[i];
            ByLogFactor[i] =
                scratch.ByMean * (step.Own + (premiumWeight * step.Shortfall)) * scratch.Factor * trends[i];
            byTrend += ByLogFactor[i] * LogFactors[i] * step.Years;
            byLateTrend += ByLogFactor[i] * LogFactors[i] * step.LateYears;
            byWeight += scratch.ByMean * step.Shortfall * (scratch.Factor - Vector<double>.One);
            byCaseRate += scratch.ByMean * step.Surplus;
            bySigma += scratch.ByLogVariance;
            bySigmaTime += scratch.ByLogVariance * step.Time;
            bySigmaPower += scratch.ByLogVariance * step.LogTime;
            ByActivity[i] = scratch.ByCount * scratch.Rate;
            byJump += ByActivity[i] * Activities[i];
            byJumpTime += ByActivity[i] * Activities[i] * step.Time;
            byShape += scratch.ByLogShape;
        }

        ByCaseRate = Vector.Sum(byCaseRate);
        byTerms[(int)Term.OriginTrend] += Vector.Sum(byTrend);
        byTerms[(int)Term.LateOriginTrend] += Vector.Sum(byLateTrend);
        byTerms[(int)Term.PremiumShift] += Vector.Sum(byWeight) * premiumWeight * (1 - premiumWeight);
        byTerms[(int)Term.SigmaIntercept] += Vector.Sum(bySigma);
        byTerms[(int)Term.SigmaSlope] += Vector.Sum(bySigma + bySigmaTime);
        byTerms[(int)Term.SigmaPower] += Vector.Sum(bySigmaPower);
        byTerms[(int)Term.JumpIntercept] += Vector.Sum(byJump);
        byTerms[(int)Term.JumpSlope] += Vector.Sum(byJump + byJumpTime);
        byTerms[(int)Term.JumpShape] += Vector.Sum(byShape);
    }

    private readonly record struct StepLanes(
        Vector<double> Amount,
        Vector<double> Own,
        Vector<double> Shortfall,
        Vector<double> Surplus,
        Vector<double> Years,
        Vector<double> LateYears,
        Vector<double> Time,
        Vector<double> LogTime,
        Vector<double> Exposure,
        Vector<double> Volume,
        Vector<double> MovedWeight,
        Vector<double> StillWeight
    );

    private struct Scratch
    {
        public NormalInverseGaussian.Stages Density;
        public Vector<double> Factor;
        public Vector<double> Variance;
        public Vector<double> Rate;
        public Vector<double> Count;
        public Vector<double> Stillness;
        public Vector<double> OverChance;
        public Vector<double> Mean;
        public Vector<double> ByMean;
        public Vector<double> ByLogVariance;
        public Vector<double> ByCount;
        public Vector<double> ByLogShape;
    }
}
