namespace Bondy.Models.Types.ForecastModels;

/// <summary>
/// A parameter that is sampled as its distance, in standard deviations, from a normal approximation of its conditional
/// posterior. The approximation only removes funnels: with the Jacobian, the posterior stays exact.
/// </summary>
internal readonly struct Standardised
{
    private readonly double _mean;
    private readonly double _variance;
    private readonly double _sd;

    /// <param name="precisionMean">Its mean times its precision, as in a normal's canonical form.</param>
    /// <param name="distance">The coordinate that is sampled.</param>
    public Standardised(double precision, double precisionMean, double distance)
    {
        _variance = 1 / precision;
        _sd = Math.Sqrt(_variance);
        _mean = precisionMean * _variance;
        Value = _mean + (_sd * distance);
    }

    public double Value { get; }

    public double LogJacobian => Math.Log(_sd);

    /// <summary>Turns a slope in the value into slopes in the three inputs, with the Jacobian's own.</summary>
    public Slopes Back(double byValue) =>
        new(
            Precision: -0.5 * _variance * ((byValue * (_mean + Value)) + 1),
            PrecisionMean: byValue * _variance,
            Distance: byValue * _sd
        );

    internal readonly record struct Slopes(double Precision, double PrecisionMean, double Distance);
}
