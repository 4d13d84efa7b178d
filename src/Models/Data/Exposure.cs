using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace Bondy.Models.Data;

/// <summary>
/// When a period's losses occur, in years from its start (Robbin and Homer, II.1). Policies are annual, and written
/// evenly.
/// </summary>
/// <param name="Length">Of the period, in years.</param>
/// <param name="IsPolicy">The period holds the policies written in it, and not the accidents.</param>
internal sealed record Exposure(double Length, bool IsPolicy)
{
    private const int QuadraturePoints = 12;

    public double MeanDate => (Length + (IsPolicy ? 1 : 0)) / 2;

    /// <summary>The lag from which every loss has occurred.</summary>
    public double EndLag => IsPolicy ? 12 : 0;

    public static Exposure Of(Period period, Metadata slice)
    {
        var basis = slice.Attributes["risk_basis"].ToString();
        return new(period.LengthInMonths / 12, basis.Equals("Policy", StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The share of the period's losses that has occurred by a lag.</summary>
    public double EarnedAt(double lag) => lag >= EndLag ? 1 : Earned(Length + (lag / 12));

    /// <summary>The mean age, in years, of the losses that have occurred by a lag.</summary>
    public double MeanAgeAt(double lag) =>
        lag >= EndLag ? Length + (lag / 12) - MeanDate : MeanAge(Length + (lag / 12));

    /// <summary>The convolution of the exposure with a curve, given the curve's integral from 0.</summary>
    public double Convolve(Func<double, double> integral, double years)
    {
        double Accident(double age, double length) =>
            age <= 0 ? 0 : (integral(age) - integral(Math.Max(age - length, 0))) / length;
        if (!IsPolicy)
        {
            return Accident(years, Length);
        }

        // A policy is an accident year that starts when it is written.
        // The integrand bends where that year starts and ends.
        double[] cuts = [0, Math.Clamp(years - 1, 0, Length), Math.Clamp(years, 0, Length)];
        double Integral(double from, double to) =>
            GaussLegendreRule.Integrate(written => Accident(years - written, 1), from, to, QuadraturePoints);
        var pieces = cuts.Zip(cuts[1..]).Where(piece => piece.Second > piece.First);
        return pieces.Sum(piece => Integral(piece.First, piece.Second)) / Length;
    }

    /// <summary>The share of the exposure that has been earned.</summary>
    public double Earned(double years) => Convolve(age => age, years);

    /// <summary>The mean age of the losses that have occurred.</summary>
    public double MeanAge(double years) => years > 0 ? Convolve(age => age * age / 2, years) / Earned(years) : 0;

    /// <summary>The time at which this exposure's losses have that mean age (IV.3).</summary>
    public double TimeOfMeanAge(double age) =>
        age > 0 ? Brent.FindRoot(years => MeanAge(years) - age, 0, age + 2, accuracy: 1e-10) : 0;
}
