using System.Text.Json;
using Bondy.Reserving.Options;

namespace Bondy.Tests.Methods;

public class WellerAndGileTests
{
    [Fact]
    public void Wellers_appendix_II_is_reproduced()
    {
        var fit = Weller.Fit(
            new()
            {
                AgeToAge = [3.628, 2.16, 1.642, 1.411],
                Subdivisions = 4,
                AgesMonths = [60],
            }
        );
        Assert.Equal(0.626668, fit.BondyParameter, 2e-6);
        Assert.Equal(1.6939, fit.TailFactor, 1e-4);
        Assert.Equal(0.9962, fit.ExplainedVariation ?? 0, 1e-4);
        Assert.Equal(fit.TailFactor, fit.AgeToUltimate[0], 1e-12);

        var root = Math.Pow(0.626668, 0.25);
        Assert.Equal(
            Math.Log(3.5814) / (1 + root + (root * root) + Math.Pow(root, 3)),
            Math.Log(fit.Subdivided?.Fitted[0] ?? 0),
            1e-4
        );
        Assert.Equal(Math.Log(0.626668) * Math.Log(3.5814) / (0.626668 - 1), fit.ForceOfDevelopment[0], 1e-4);
    }

    [Theory]
    [InlineData(4, 0.4937)]
    [InlineData(6, 0.4949)]
    [InlineData(10, 0.4992)]
    public void Wellers_section_7_is_reproduced_for_the_last_point(int count, double expected)
    {
        var factors = Enumerable
            .Range(0, count)
            .Select(i =>
                Math.Pow(2, Math.Pow(0.5, i))
                * (
                    (count - i) switch
                    {
                        1 => 1.05,
                        2 => 1 / 1.05,
                        _ => 1,
                    }
                )
            );
        Assert.Equal(expected, Weller.Fit(new() { AgeToAge = [.. factors] }).BondyParameter, 1e-4);
    }

    [Fact]
    public void The_original_rule_repeats_the_last_factor() =>
        Assert.Equal(
            1.05,
            Weller
                .Fit(
                    new()
                    {
                        AgeToAge = [2, 1.3, 1.05],
                        BondyParameter = 0.5,
                        FromAgeMonths = 36,
                    }
                )
                .TailFactor,
            1e-12
        );

    [Fact]
    public void A_factor_of_one_keeps_its_age()
    {
        double Tail(double middle) => Weller.Fit(new() { AgeToAge = [2, 1.4, middle, 1.1, 0.99] }).TailFactor;
        Assert.Equal(Tail(1), Tail(1.000001), 1e-6);
    }

    [Fact]
    public void A_triangles_factors_are_volume_weighted() =>
        Assert.Equal(
            [330 / 210.0, 190 / 160.0],
            Weller.Fit(new() { TriangleData = Make.Annual(null, [100, 160, 190], [110, 170]) }).Observed,
            (a, b) => Math.Abs(a - b) < 1e-12
        );

    [Fact]
    public void Factors_that_cannot_be_fitted_say_why()
    {
        Make.Refused(() => Weller.Fit(new() { AgeToAge = [1.5] }), "needs two");
        Make.Refused(() => Weller.Fit(new() { AgeToAge = [1.5, 0] }), "age_to_age[1]", "positive");
        Make.Refused(() => Weller.Fit(new() { AgeToAge = [1.1, 1.2, 1.3] }), "do not decay");
        Assert.Contains("no_minimum", Weller.Fit(new() { AgeToAge = [1.5, 0.99, 1] }).Notices.Codes());
    }

    [Fact]
    public void Giles_ultimates_and_1992_payments_are_reproduced()
    {
        var triangle = OptionBinder.Bind<Triangle>(
            JsonElement
                .Parse(File.ReadAllText(Files.Fixture("reference", "gile-no-premium.json")))
                .GetProperty("triangle_data")
        );
        var fit = Gile.Fit(new() { TriangleData = triangle, StartAgeMonths = 24 });
        double[] ultimates =
        [
            41_374_172,
            47_133_983,
            54_132_081,
            55_577_586,
            66_721_759,
            74_589_677,
            81_597_551,
            97_377_068,
            112_323_538,
            124_086_792,
        ];
        double[] payments =
        [
            45_787,
            88_951,
            172_608,
            296_810,
            591_382,
            1_085_831,
            1_925_164,
            3_655_475,
            6_528_946,
            36_172_947,
        ];
        Assert.All(ultimates.Zip(fit.Ultimates), pair => Assert.Equal(1, pair.Second / pair.First, 2e-4));
        Assert.All(payments.Zip(fit.NextYearPayments), pair => Assert.Equal(1, pair.Second / pair.First, 2e-3));
        Assert.Equal(50_563_902, fit.FuturePayments[0].Amount, 20_000.0);
        Assert.Equal(fit.TotalUnpaid, fit.FuturePayments.Sum(payment => payment.Amount) + fit.LaterPayments, 1e-3);
    }
}
