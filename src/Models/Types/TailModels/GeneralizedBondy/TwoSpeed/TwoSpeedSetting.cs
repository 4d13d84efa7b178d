using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>
/// What a two-speed fit holds fixed: its clock, its unit of money, its steps and the sizes of its terms.
/// </summary>
internal sealed class TwoSpeedSetting
{
    /// <summary>A step with this many jumps expected is sure to move, to the last digit.</summary>
    public const double SureJumps = 40;

    // With jumps off, the shape is this many times the usual, which makes the noise normal.
    private const double NoJumps = 1e-9;
    private const double RarestJumps = 1e-9;

    private readonly double _premiumWeight;
    private readonly double _jumpUnit;
    private readonly Training _training;
    private readonly CaseSurplus? _surplus;

    public TwoSpeedSetting(Training training, PriorSet priors, IReadOnlyList<Step> steps, TwoSpeedVersion version)
    {
        Version = version;
        Clock = Clock.Of(training.Data, priors);
        Expected = new ExpectedLosses(training.Data, Clock, training.Excluded, version);
        _training = training;
        if (training.Counterpart is { } counterpart)
        {
            _surplus = new CaseSurplus(training, counterpart, Clock, Expected, version);
            CaseRate = priors.Normal(CaseSurplus.RateOf(training.LossDefinition));
        }

        Increments = [.. steps.Select(IncrementOf)];
        UsualLimit = priors[TwoSpeedKeys.UsualLimit];
        SlowUnit = priors[TwoSpeedKeys.SlowUnit];
        LeastDepartureSize = priors[TwoSpeedKeys.DepartureUnit];
        RoundingVariance = Math.Pow(Rounding(training.Data), 2);
        _jumpUnit = priors[TwoSpeedKeys.JumpUnit];
        LogJumpUnit = _jumpUnit > 0 ? Math.Log(_jumpUnit) : 0;
        LogSize = Math.Log(Expected.Size);
        _premiumWeight = priors[SharedKeys.PremiumWeight];
    }

    public TwoSpeedVersion Version { get; }

    public Clock Clock { get; }

    public ExpectedLosses Expected { get; }

    public IReadOnlyList<Increment> Increments { get; }

    /// <summary>The prior of the log rate at which the loss answers to case reserves; null in a fit of one loss.</summary>
    public NormalPrior? CaseRate { get; }

    public double SlowUnit { get; }

    /// <summary>Where the prior on the whole log development starts to fall away; 0 for nowhere.</summary>
    public double UsualLimit { get; }

    /// <summary>No book follows the curve exactly, and one taken to would pin its terms to a thin ridge.</summary>
    public double LeastDepartureSize { get; }

    public double LogJumpUnit { get; }

    public double LogSize { get; }

    public double RoundingVariance { get; }

    /// <summary>Added to every step's expected count of jumps.</summary>
    public double FewestJumps => _jumpUnit > 0 ? RarestJumps : SureJumps;

    public Increment IncrementOf(Step step) =>
        Increment.Of(step, Expected, _training, Version.LeastVolume) with
        {
            Surplus = (_surplus?.Over(step) ?? 0) / Expected.Size,
        };

    /// <summary>With jumps on, no change at all is an event with a chance of its own.</summary>
    public bool IsStill(Increment step) => _jumpUnit > 0 && step.Amount == 0;

    public double DepartureSize(double logExcess) => LeastDepartureSize * (1 + Math.Exp(logExcess));

    public double Shape(double logShape) => Math.Exp(logShape) / Math.Max(_jumpUnit, NoJumps);

    public double MiddleTime(Step step) => Clock.At((step.From.Lag + step.To.Lag) / 2);

    public double Length(Step step) => Clock.At(step.To.Lag) - Clock.At(step.From.Lag);

    /// <summary>The share of the time between two lags that late_origin_trend acts on.</summary>
    public double LateShare(double fromLag, double toLag)
    {
        var start = Clock.At(fromLag);
        var end = Clock.At(toLag);
        return Version.LateTime <= start ? 1
            : Version.LateTime >= end ? 0
            : 1 - ((Version.LateTime - start) / (end - start));
    }

    /// <summary>The log variance at time 0, in units of the book's size. The slope is on the time plus 1.</summary>
    public double SigmaLevel(ReadOnlySpan<double> terms) =>
        terms[(int)Term.SigmaIntercept] + terms[(int)Term.SigmaSlope] - LogSize;

    /// <summary>The log count of jumps at time 0.</summary>
    public double JumpLevel(ReadOnlySpan<double> terms) =>
        terms[(int)Term.JumpIntercept] + terms[(int)Term.JumpSlope] - LogJumpUnit;

    /// <summary>The shift is on the logit scale, so a weight of 0 or 1 stays as it is.</summary>
    public double PremiumWeight(double shift)
    {
        var raised = _premiumWeight * Math.Exp(shift);
        return raised / (1 - _premiumWeight + raised);
    }

    private double Rounding(LossData data)
    {
        var sizes = data
            .Origins.SelectMany(origin => origin.Steps())
            .Select(step => Math.Abs(step.To.Loss - step.From.Loss) / Expected.Size)
            .ToList();
        if (!sizes.Contains(0))
        {
            return Version.FinestRounding;
        }

        var smallest = sizes.Where(size => size > 0).DefaultIfEmpty(1).Min();
        return Math.Clamp(Version.RoundingShare * smallest, Version.FinestRounding, Version.CoarsestRounding);
    }
}
