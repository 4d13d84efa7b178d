using Bondy.Models.Classical;
using Bondy.Models.Classical.Patterns;
using Bondy.Models.Data;
using MathNet.Numerics.Optimization;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Bondy.Models;

/// <summary>
/// Robbin and Homer's percent-of-ultimate curves: one loss's development, spread over the period's exposure.
/// </summary>
public static class RobbinHomer
{
    private const int DefaultYears = 10;

    // In months.
    private const double AgeTolerance = 1e-3;
    private const double LargestWeight = 1e12;
    private const double SmallestShare = 1e-12;
    private const double WorstLoss = 1e300;
    private const double LossFloor = 1e-14;

    // A parameter within these multiples of its bounds has run to the edge.
    private const double NearLeast = 1.5;
    private const double NearMost = 0.99;

    public static PatternResult Fit(PatternOptions options)
    {
        var notices = new NoticeLog();
        var curve = GeneratingCurve.Of(options.Curve);
        var factors = options.Factors(notices, out var originMonths);
        var basis = options.Exposure
            ?? originMonths switch
            {
                null or 12 => ExposureBasis.AccidentYear,
                3 => ExposureBasis.AccidentQuarter,
                _ => throw InputException.Option(
                    "exposure",
                    $"has years and quarters only, and the triangle's origins are {originMonths} months long. "
                        + "Set it to the nearest."
                ),
            };
        var exposure = ExposureOf(basis);
        double[] bounds = factors.Count > 0 ? [factors[0].From, .. factors.Select(factor => factor.To)] : [];
        var chiSquare = ChiSquare(factors, bounds, options.Weights, (parameters, months) =>
            curve.Share(parameters, exposure, months)
        );
        if (options.Parameters is null && factors.Count < curve.Parameters.Length)
        {
            throw InputException.Option(
                "age_to_age",
                $"needs at least {curve.Parameters.Length} factors to fit this curve, and has {factors.Count}. "
                    + "Give more, a triangle, or parameters."
            );
        }

        var best = options.Parameters is { } given ? Given(curve, given) : Minimise(curve, chiSquare, notices);
        double Share(double months) => curve.Share(best, exposure, months);
        var defaultAges =
            bounds.Length > 0 ? bounds : [.. Enumerable.Range(1, DefaultYears).Select(year => 12.0 * year)];
        var ages = MethodRules.AgesMonths(options.AgesMonths ?? defaultAges, fewest: 1);
        var fitted = factors.ConvertAll(factor => Share(factor.To) / Share(factor.From));
        MethodRules.RequireFinite([.. fitted, .. ages.Select(Share)], "Check the parameters and the ages.");
        return new PatternResult(
            options.Curve,
            basis,
            curve.Parameters.Zip(best).ToDictionary(parameter => parameter.First.Name, parameter => parameter.Second),
            factors.Count > 0 ? ParameterSummary.Finite(chiSquare(best)) : null,
            factors.ConvertAll(factor => factor.Factor),
            fitted,
            ParameterSummary.Finite(1 / Share(bounds.Length > 0 ? bounds[^1] : ages.Max())),
            ages,
            [.. ages.Select(Share)],
            [.. ages.Select(age => ParameterSummary.Finite(1 / Share(age)))],
            options.ConvertTo is { } other
                ? Convert(other, exposure, ages, (onto, months) => curve.Share(best, onto, months))
                : null,
            notices.ToList()
        );
    }

    private static Exposure ExposureOf(ExposureBasis basis) =>
        new(
            basis is ExposureBasis.AccidentYear or ExposureBasis.PolicyYear ? 1 : 0.25,
            IsPolicy: basis is ExposureBasis.PolicyYear or ExposureBasis.PolicyQuarter
        );

    /// <summary>
    /// Section IV: the other basis at the time when its losses are as old, scaled by the exposure earned.
    /// </summary>
    private static ConvertedPattern Convert(
        ExposureBasis basis,
        Exposure from,
        IReadOnlyList<double> ages,
        Func<Exposure, double, double> share
    )
    {
        var to = ExposureOf(basis);
        return new ConvertedPattern(
            basis,
            [.. ages.Select(age => share(to, age))],
            [
                .. ages.Select(age =>
                    age > AgeTolerance && from.TimeOfMeanAge(to.MeanAge(age / 12)) is > 0 and var years
                        ? share(from, 12 * years) * to.Earned(age / 12) / from.Earned(years)
                        : 0
                ),
            ],
            [.. ages.Select(age => share(from, age + (12 * (from.MeanDate - to.MeanDate))))]
        );
    }

    /// <summary>III.4, on each interval's share of the amount at the last age.</summary>
    private static Func<double[], double> ChiSquare(
        List<AgeFactor> factors,
        double[] bounds,
        IReadOnlyList<double>? weights,
        Func<double[], double, double> share
    )
    {
        if (
            weights is not null
            && (
                MethodRules.Each(weights, "weights", fewest: 1, least: 0, LargestWeight).Count != bounds.Length
                || weights.Sum() == 0
            )
        )
        {
            throw InputException.Option(
                "weights",
                $"has {weights.Count} numbers, and needs {bounds.Length}, not all 0: one up to the first age, "
                    + "and one for each factor."
            );
        }

        var gap = factors.Zip(factors.Skip(1)).FirstOrDefault(pair => pair.Second.From > pair.First.To + AgeTolerance);
        if (gap.First.To > 0)
        {
            throw InputException.Option(
                "age_to_age",
                $"must be unbroken, and the triangle has no factor from age {gap.First.To:0.#}. "
                    + "Give the factors yourself."
            );
        }

        var observed = Enumerable
            .Range(0, bounds.Length)
            .Select(i => 1 / factors.Skip(i).Aggregate(1.0, (product, factor) => product * factor.Factor))
            .ToArray();
        return parameters =>
        {
            var shares = Array.ConvertAll(bounds, months => share(parameters, months));
            var total = 0.0;
            for (var i = 0; i < bounds.Length; i++)
            {
                var seen = observed[i] - (i > 0 ? observed[i - 1] : 0);
                var expected = (shares[i] - (i > 0 ? shares[i - 1] : 0)) / shares[^1];

                // A curve that overshoots has negative intervals.
                total +=
                    (weights?[i] ?? 1) * Math.Pow(seen - expected, 2) / Math.Max(Math.Abs(expected), SmallestShare);
            }

            return total;
        };
    }

    private static double[] Given(GeneratingCurve curve, IReadOnlyDictionary<string, double> given)
    {
        if (!given.Keys.ToHashSet().SetEquals(curve.Parameters.Select(parameter => parameter.Name)))
        {
            throw InputException.Option(
                "parameters",
                $"must be exactly {string.Join(" and ", curve.Parameters.Select(parameter => parameter.Name))} "
                    + "for this curve."
            );
        }

        return
        [
            .. curve.Parameters.Select(parameter =>
                MethodRules.Within(
                    given[parameter.Name],
                    $"parameters.{parameter.Name}",
                    parameter.Name == "a" ? 0 : parameter.Least,
                    parameter.Most
                )
            ),
        ];
    }

    private static double[] Minimise(GeneratingCurve curve, Func<double[], double> loss, NoticeLog notices)
    {
        var best = curve.Starts[0];
        var least = double.MaxValue;
        var objective = ObjectiveFunction.Value(logs =>
        {
            double[] parameters =
            [
                .. curve.Parameters.Select(
                    (parameter, i) => Math.Clamp(Math.Exp(logs[i]), parameter.Least, parameter.Most)
                ),
            ];
            var value = loss(parameters) is var own && double.IsFinite(own) ? own : WorstLoss;
            if (value < least)
            {
                best = parameters;
                least = value;
            }

            // The penalty keeps the simplex from wandering outside the bounds; the logarithm makes the tolerance
            // relative.
            return Math.Log(value + LossFloor)
                + parameters.Select((parameter, i) => Math.Abs(Math.Log(parameter) - logs[i])).Sum();
        });
        foreach (var start in curve.Starts)
        {
            try
            {
                NelderMeadSimplex.Minimum(
                    objective,
                    Vector.Build.DenseOfArray(start).PointwiseLog(),
                    Vector.Build.Dense(start.Length, 0.5),
                    convergenceTolerance: 1e-11,
                    maximumIterations: 800
                );
            }
            catch (MaximumIterationsException)
            {
                // It is creeping along a ridge, and the best point seen is as good.
            }
        }

        var atEdge = curve
            .Parameters.Zip(best)
            .Where(fit => fit.Second < NearLeast * fit.First.Least || fit.Second > NearMost * fit.First.Most);
        foreach (var (parameter, value) in atEdge)
        {
            notices.Add(
                "no_minimum",
                $"The fit ran to the edge of {parameter.Name}'s range, at {value:G3}: "
                    + "this curve does not suit the factors, and its tail is unreliable. Try another."
            );
        }

        return best;
    }
}
