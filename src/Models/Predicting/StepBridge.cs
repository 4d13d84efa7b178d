using System.Runtime.CompilerServices;

namespace Bondy.Models.Predicting;

/// <summary>
/// Fills in the stops inside a step whose end is already drawn, as a Brownian bridge does. Each stop has the mean of
/// its part of the step and its share of the variance, and asking for it leaves the rest of the path as it was.
/// </summary>
internal sealed class StepBridge(int count)
{
    private readonly double[] _wholeVariances = new double[count];
    private readonly double[] _finalDepartures = new double[count];
    private readonly double[] _departures = new double[count];
    private readonly double[] _shares = new double[count];
    private readonly double[] _units = new double[count];
    private readonly double[] _means = new double[count];
    private readonly double[] _variances = new double[count];
    private readonly double[] _losses = new double[count];

    /// <summary>Call before the step's noise is added.</summary>
    public void Expect(ReadOnlySpan<double> means, ReadOnlySpan<double> variances)
    {
        means.CopyTo(_units);
        variances.CopyTo(_wholeVariances);
    }

    /// <summary>Call once the step's end is drawn.</summary>
    public void Begin(ReadOnlySpan<double> current, ReadOnlySpan<double> end, double? floor)
    {
        for (var i = 0; i < count; i++)
        {
            var mean = _units[i];
            _units[i] = floor is { } level ? mean - level : 1;
            _finalDepartures[i] = _units[i] > 0 ? (end[i] - mean) / _units[i] : 0;
        }

        current.CopyTo(_losses);
        Array.Clear(_departures);
        Array.Clear(_shares);
    }

    /// <summary>The losses at the next stop.</summary>
    /// <param name="part">The move, cut short at the stop.</param>
    /// <param name="minimumRatio">
    /// At most 1. It holds from the last stop to this one, and from there to the end.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Next(
        Stepper stepper,
        Move part,
        ReadOnlySpan<double> current,
        ReadOnlySpan<double> end,
        double minimumRatio,
        RandomSource random
    )
    {
        stepper.Means(part, current, _means);
        if (stepper.IsNoisy)
        {
            stepper.Variances(part, current, _means, _variances);
            Scatter(stepper.Floor(part), random);
        }

        for (var i = 0; i < count; i++)
        {
            if (_losses[i] >= 0 && end[i] >= 0)
            {
                var most = minimumRatio > 0 ? end[i] / minimumRatio : double.PositiveInfinity;
                _means[i] = Math.Max(minimumRatio * _losses[i], Math.Min(_means[i], most));
            }
        }

        _means.CopyTo(_losses);
        return _losses;
    }

    /// <summary>Above a floor the departure from the mean is relative, so that no stop falls below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(double? floor, RandomSource random)
    {
        for (var i = 0; i < count; i++)
        {
            var noise = random.NextNormal();
            if (!(_units[i] > 0 && _wholeVariances[i] > 0 && _shares[i] < 1))
            {
                continue;
            }

            var share = Math.Clamp(_variances[i] / _wholeVariances[i], _shares[i], 1);
            var portion = (share - _shares[i]) / (1 - _shares[i]);
            var centre = double.Lerp(_departures[i], _finalDepartures[i], portion);
            var variance = portion * (1 - share) * _wholeVariances[i] / (_units[i] * _units[i]);
            _shares[i] = share;
            if (floor is { } level)
            {
                var logVariance = Math.Log(1 + Math.Min(variance, Spread.LargestDraw));
                _departures[i] = ((1 + centre) * Math.Exp((Math.Sqrt(logVariance) * noise) - (logVariance / 2))) - 1;

                // Departures are in units of the end's mean, which a falling step's earlier means would magnify.
                _means[i] += Math.Min(_means[i] - level, _units[i]) * _departures[i];
            }
            else
            {
                _departures[i] = centre + (Math.Sqrt(variance) * noise);
                _means[i] += _departures[i];
            }
        }
    }
}
