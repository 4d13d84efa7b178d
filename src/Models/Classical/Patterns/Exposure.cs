using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace Bondy.Models.Classical.Patterns;

/// <summary>
/// When a period's losses occur, in years from its start (Robbin and Homer, II.1). Policies are annual, and written
/// evenly.
/// </summary>
internal sealed class Exposure(ExposureBasis basis)
{
    private const int QuadraturePoints = 12;

    private readonly double _length = basis is ExposureBasis.AccidentYear or ExposureBasis.PolicyYear ? 1 : 0.25;
    private readonly bool _isPolicy = basis is ExposureBasis.PolicyYear or ExposureBasis.PolicyQuarter;

    public double MeanDate => (_length + (_isPolicy ? 1 : 0)) / 2;

    /// <summary>The convolution of the exposure with a curve, given the curve's integral from 0.</summary>
    public double Convolve(Func<double, double> integral, double years)
    {
        double Accident(double age, double length) =>
            age <= 0 ? 0 : (integral(age) - integral(Math.Max(age - length, 0))) / length;

        if (!_isPolicy)
        {
            return Accident(years, _length);
        }

        // A policy is an accident year that starts when it is written.
        // The integrand bends where that year starts and ends.
        double[] cuts = [0, Math.Clamp(years - 1, 0, _length), Math.Clamp(years, 0, _length)];
        double Integral(double from, double to) =>
            GaussLegendreRule.Integrate(written => Accident(years - written, 1), from, to, QuadraturePoints);
        var pieces = cuts.Zip(cuts[1..]).Where(piece => piece.Second > piece.First);
        return pieces.Sum(piece => Integral(piece.First, piece.Second)) / _length;
    }

    /// <summary>The share of the exposure that has been earned.</summary>
    public double Earned(double years) => Convolve(age => age, years);

    /// <summary>The mean age of the losses that have occurred.</summary>
    public double MeanAge(double years) => years > 0 ? Convolve(age => age * age / 2, years) / Earned(years) : 0;

    /// <summary>The time at which this exposure's losses have that mean age (IV.3).</summary>
    public double TimeOfMeanAge(double age) =>
        age > 0 ? Brent.FindRoot(years => MeanAge(years) - age, 0, age + 2, accuracy: 1e-10) : 0;
}
