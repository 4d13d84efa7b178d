using System.Runtime.CompilerServices;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>
/// The two-speed form's posterior: the free terms, a departure for each band, and one for the lags beyond. In
/// a fit of two losses, the rate at which this one answers to case reserves comes last.
/// </summary>
internal sealed class TwoSpeedDensity(TwoSpeedSetting setting, TwoSpeedPrior prior, LagGrid grid, int bandCount)
    : ILogDensity
{
    private readonly LagFactors _factors = new(setting, grid, bandCount);
    private readonly IncrementLikelihood _likelihood = new(setting);
    private readonly double[] _terms = new double[TermNames.All.Count];
    private readonly double[] _byTerms = new double[TermNames.All.Count];

    public int Dimension => Beyond + (setting.CaseRate is null ? 1 : 2);

    private int Beyond => prior.Dimension + bandCount;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        prior.ToTerms(position, _terms);
        var log = _factors.Forward(_terms, position[prior.Dimension..]);

        var starts = grid.Starts;
        var ends = grid.Ends;
        var cumulative = _factors.Cumulative;
        var activity = _factors.Activity;
        var activities = _likelihood.Activities.Scalars(starts.Length);
        var logFactors = _likelihood.LogFactors.Scalars(starts.Length);
        for (var step = 0; step < logFactors.Length; step++)
        {
            logFactors[step] = cumulative[ends[step]] - cumulative[starts[step]];
            activities[step] = activity[starts[step]] - activity[ends[step]];
        }

        Array.Clear(_byTerms);
        log += LogLikelihood(position, gradient);

        var byCumulative = _factors.ByCumulative;
        var byLogFactor = _likelihood.ByLogFactor.Scalars(starts.Length);
        var byActivity = _factors.ByActivity;
        var byActivities = _likelihood.ByActivity.Scalars(starts.Length);
        Array.Clear(byCumulative);
        Array.Clear(byActivity);
        for (var step = 0; step < byLogFactor.Length; step++)
        {
            byCumulative[ends[step]] += byLogFactor[step];
            byCumulative[starts[step]] -= byLogFactor[step];
            byActivity[starts[step]] += byActivities[step];
            byActivity[ends[step]] -= byActivities[step];
        }

        _factors.Backward(_byTerms, gradient[prior.Dimension..]);
        log += _factors.Curve.LogPriorOfExcess(setting.UsualLimit, setting.Version, _byTerms);
        var beyond = position[Beyond];
        gradient[Beyond] = -beyond;
        return log + prior.Evaluate(position, _terms, _byTerms, gradient) - (0.5 * beyond * beyond);
    }

    /// <summary>Turns the sampler's coordinates, in place, into terms and departures.</summary>
    public void ToNatural(double[] position)
    {
        prior.ToTerms(position, _terms);
        _factors.Forward(_terms, position.AsSpan(prior.Dimension));
        prior.CopyFree(_terms, position);
        for (var band = 0; band < bandCount; band++)
        {
            position[prior.Dimension + band] = _factors.Departure(band);
        }

        if (setting.CaseRate is { } rate)
        {
            position[^1] = rate.Location + (rate.Scale * position[^1]);
        }
    }

    /// <summary>With the case rate's prior, and its part of the gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogLikelihood(ReadOnlySpan<double> position, Span<double> gradient)
    {
        if (setting.CaseRate is not { } rate)
        {
            return _likelihood.Evaluate(_terms, _byTerms);
        }

        var whitened = position[Beyond + 1];
        _likelihood.CaseRate = Math.Exp(rate.Location + (rate.Scale * whitened));
        var log = _likelihood.Evaluate(_terms, _byTerms);
        gradient[Beyond + 1] = (_likelihood.ByCaseRate * _likelihood.CaseRate * rate.Scale) - whitened;
        return log - (0.5 * whitened * whitened);
    }
}
