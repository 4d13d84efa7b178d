using System.Numerics;
using Bondy.Models.Numerics;
using CsCheck;
using MathNet.Numerics;

namespace Bondy.Tests.Fitting;

public class ElementaryTests
{
    private static readonly Gen<double> Awkward = Gen.OneOf([
        .. new[]
        {
            0,
            -1,
            1,
            700,
            -700,
            709.7,
            710,
            -740,
            -750,
            double.Epsilon,
            double.MaxValue,
            double.NaN,
            double.PositiveInfinity,
            double.NegativeInfinity,
        }.Select(value => Gen.Const(value)),
    ]);

    [Fact]
    public void Exp_matches_the_library_whatever_its_neighbours() =>
        Gen.OneOf(Gen.Double[-1, 1], Gen.Double[-720, 720], Awkward)
            .Array[0, 19]
            .Sample(
                values =>
                {
                    var found = values.ToArray();
                    Elementary.Exp(found);
                    Assert.All(values.Zip(found), pair => Close(Math.Exp(pair.First), pair.Second));
                },
                seed: "0000000000e1",
                iter: 5000,
                threads: 1
            );

    [Fact]
    public void Log_matches_the_library_whatever_its_neighbours() =>
        Gen.OneOf(Gen.Double[0.5, 2], Gen.Double[-720, 720].Select(Math.Exp), Awkward)
            .Array[Vector<double>.Count]
            .Sample(
                values =>
                    Assert.All(values.Index(), value =>
                        Close(Math.Log(value.Item), Elementary.Log(new Vector<double>(values))[value.Index])
                    ),
                seed: "0000000000e2",
                iter: 5000,
                threads: 1
            );

    [Fact]
    public void A_groups_Stirling_curve_matches_log_gamma_and_digamma() =>
        Gen.Select(Gen.Double[-4, 4], Gen.Double[0.01, 1])
            .Array[1, 12]
            .Select(Gen.OneOf(Gen.Double[-5, 3], Gen.Double[-110, 3]))
            .Sample(
                (cells, logShape) =>
                {
                    var (error, slope) = new StirlingCurve(
                        [.. cells.Select(cell => cell.Item1)],
                        [.. cells.Select(cell => cell.Item2)]
                    ).At(logShape);
                    double Sum(Func<double, double> of) =>
                        cells.Sum(cell => cell.Item2 * of(Math.Exp(logShape + cell.Item1)));
                    Assert.Equal(
                        Sum(k => SpecialFunctions.GammaLn(k) - ((k - 0.5) * Math.Log(k)) + k - Constants.LogSqrt2Pi),
                        error,
                        1e-11
                    );
                    Assert.Equal(Sum(k => (k * (SpecialFunctions.DiGamma(k + 1) - Math.Log(k))) - 0.5), slope, 1e-9);
                },
                seed: "0000000000e3",
                iter: 1000,
                threads: 1
            );

    private static void Close(double expected, double found) =>
        Assert.True(
            expected.Equals(found) || expected.AlmostEqualNumbersBetween(found, 4),
            $"{found:R} should be {expected:R}"
        );
}
