using Bondy.Models.Classical;
using Bondy.Models.Data;

namespace Bondy.Models;

/// <summary>Weller's Generalized Bondy Development: least squares on the logarithms of the factors.</summary>
public static class Weller
{
    private const double AgeTolerance = 1e-6;

    // Stands in for a B of 0, which has no logarithm.
    private const double SmallestBondy = 1e-7;
    private const double NoVariation = 1e-24;
    private const int MostSubdivisions = 366;

    public static WellerResult Fit(WellerOptions options)
    {
        var notices = new NoticeLog();
        var all = options.Factors(notices, out _);
        var used = all.FindAll(factor =>
            !(factor.From < options.FromAgeMonths - AgeTolerance) && !(factor.To > options.ToAgeMonths + AgeTolerance)
        );
        if (used.Count < (options.BondyParameter is null ? 2 : 1))
        {
            throw InputException.Option(
                "age_to_age",
                $"has {used.Count} factors in the range of ages, and fitting needs two, "
                    + "or one with bondy_parameter. Give more, or a triangle."
            );
        }

        var start = used[0].From;
        var months = used.Max(factor => factor.To - factor.From);
        double Span(double b, double from, double to) =>
            (Math.Pow(b, (from - start) / months) - Math.Pow(b, (to - start) / months)) / (1 - b);
        (double Level, double Squares) Solve(double b)
        {
            var points = used.ConvertAll(factor => (X: Span(b, factor.From, factor.To), Y: Math.Log(factor.Factor)));
            var level = points.Sum(point => point.X * point.Y) / points.Sum(point => point.X * point.X);
            return (level, points.Sum(point => Math.Pow(point.Y - (level * point.X), 2)));
        }

        var best = options.BondyParameter switch
        {
            { } given => MethodRules.BondyParameter(given),
            _ when used.TrueForAll(factor => factor.Factor == 1) => 0,
            _ => MethodRules.MinimumInUnitInterval(b => Solve(b).Squares),
        };
        if (best == 1)
        {
            throw new InputException(
                "no_minimum",
                "The factors do not decay, so no B below 1 fits best and the tail would be infinite. "
                    + "Choose other ages, or fix bondy_parameter.",
                "bondy_parameter"
            );
        }

        var bondy = Math.Max(best, SmallestBondy);
        var (first, squares) = Solve(bondy);
        double Factor(double from, double to) => Math.Exp(first * Span(bondy, from, to));
        Note(notices, best, first, used.Exists(factor => factor.Factor <= 1));

        var mean = used.Average(factor => Math.Log(factor.Factor));
        var variation = used.Sum(factor => Math.Pow(Math.Log(factor.Factor) - mean, 2));
        var parts = (int)MethodRules.Within(options.Subdivisions ?? 1, "subdivisions", 1, MostSubdivisions);
        var ages = MethodRules.AgesMonths(options.AgesMonths ?? [], fewest: 0);
        IEnumerable<double> Split(AgeFactor factor) =>
            Enumerable
                .Range(0, parts)
                .Select(part =>
                    Factor(
                        double.Lerp(factor.From, factor.To, (double)part / parts),
                        double.Lerp(factor.From, factor.To, (part + 1.0) / parts)
                    )
                );
        var subdivided = options.Subdivisions is null
            ? null
            : new SubdividedFactors(Math.Pow(bondy, 1.0 / parts), [.. all.SelectMany(Split)]);
        var result = new WellerResult(
            best,
            months,
            all.ConvertAll(factor => factor.From),
            all.ConvertAll(factor => factor.Factor),
            all.ConvertAll(factor => Factor(factor.From, factor.To)),
            Factor(all[^1].To, double.PositiveInfinity),
            variation > NoVariation ? 1 - (squares / variation) : null,
            all.ConvertAll(factor =>
                Math.Log(bondy) * first * Span(bondy, factor.From, factor.From + months) / (months / 12 * (bondy - 1))
            ),
            [.. ages.Select(age => Factor(age, double.PositiveInfinity))],
            subdivided,
            notices.ToList()
        );
        MethodRules.RequireFinite(
            [
                result.TailFactor,
                .. result.Fitted,
                .. result.ForceOfDevelopment,
                .. result.AgeToUltimate,
                .. result.Subdivided?.Fitted ?? [],
            ],
            "B is too near 0 or 1 for these ages; choose others, or fix bondy_parameter."
        );
        return result;
    }

    private static void Note(NoticeLog notices, double bondy, double level, bool anyFlat)
    {
        if (bondy == 0)
        {
            notices.Add(
                "no_minimum",
                "No B inside (0, 1) fits best: the factors show no development after the first, "
                    + "so B is 0 and there is no tail."
            );
        }

        if (anyFlat)
        {
            notices.Add(
                "factors_at_or_below_one",
                level < 0
                    ? "The factors are below 1 on balance, so the tail is too."
                    : "Factors at or below 1 are fitted as they are, at their own ages."
            );
        }
    }
}
