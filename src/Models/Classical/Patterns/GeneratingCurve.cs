using Bondy.Models.Data;
using Bondy.Models.Numerics;
using MathNet.Numerics;

namespace Bondy.Models.Classical.Patterns;

internal sealed record PatternParameter(string Name, double Least, double Most);

/// <summary>How one loss develops (Robbin and Homer, II.5 and II.6). Time is in years.</summary>
/// <param name="Parameters">Each with its bounds, between which it is fitted on a log scale.</param>
/// <param name="Undeveloped">The integral of 1 - F from 0.</param>
internal sealed record GeneratingCurve(
    PatternParameter[] Parameters,
    double[][] Starts,
    Func<double[], double, double> Undeveloped
)
{
    public static GeneratingCurve Of(PatternCurve curve) =>
        curve switch
        {
            PatternCurve.Exponential => new(
                [new("b", 1e-4, 1e3)],
                [
                    [0.5],
                ],
                (p, t) => Decayed(p[0], t)
            ),
            PatternCurve.Pareto => new(
                [new("B", 1e-3, 1e4), new("Q", 1e-3, 1e4)],
                [
                    [2, 2],
                ],
                (p, t) => p[0] * Decayed(p[1] - 1, LaneMath.LogOnePlus(t / p[0]))
            ),
            _ => new(
                [new("a", 1e-6, 1e3), new("b", 1e-4, 1e3), new("r", 1e-4, 0.9999)],
                [
                    [0.5, 1.5, 0.5],
                    [0.05, 0.7, 0.2],
                ],
                (p, t) => ((1 + p[0]) * Decayed(p[1], t)) - (p[0] * Decayed(p[1] * p[2], t))
            ),
        };

    public double Share(double[] parameters, Exposure exposure, double months) =>
        exposure.Convolve(years => years - Undeveloped(parameters, years), months / 12);

    private static double Decayed(double rate, double time) =>
        Math.Abs(rate * time) < 1e-12 ? time : -SpecialFunctions.Expm1(-rate * time) / rate;
}
