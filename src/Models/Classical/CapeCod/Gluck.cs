using Bondy.Models.Classical;
using Bondy.Models.Classical.CapeCod;
using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Models.Numerics;

namespace Bondy.Models;

/// <summary>
/// Gluck's Generalized Cape Cod, which spans Bornhuetter-Ferguson, Cape Cod and the development method.
/// </summary>
public sealed class Gluck
{
    private const long ReserveStream = -6;
    private const double LargestVariance = 1e60;
    private const double LargestLossRatio = 1e12;
    private const double SmallestConstant = 1e-100;

    // A pattern with fewer draws is gone through again, unless there are too many origins to afford that.
    private const int FewestDraws = 1000;
    private const int ManyOrigins = 100;

    private readonly CapeCodBook _book;
    private readonly double? _given;
    private readonly double? _constant;
    private readonly double _adaptive;
    private readonly double[][]? _decays;

    private Gluck(CapeCodBook book, double? given, double? constant, double? decay, double adaptive)
    {
        _book = book;
        _given = given;
        _constant = constant;
        _adaptive = adaptive;
        _decays = decay is { } yearly ? Decays(book, yearly) : null;
    }

    /// <param name="model">The fit that <see cref="CapeCodOptions.ModelId"/> names.</param>
    public static CapeCodResult Estimate(CapeCodOptions options, FittedModel? model = null)
    {
        var notices = new NoticeLog();
        var book = new CapeCodBook(options, model, notices);
        var indicated = CapeCodVariances.Indicate(book);
        var weighting = options.AdaptiveVariance is null ? options.Weighting : CapeCodWeighting.AdaptiveVariance;
        var byDecay = weighting == CapeCodWeighting.Decay;
        var decayConflicts = options.Decay is not null && !byDecay;
        var ratioConflicts = options.ExpectedLossRatio is not null && (options.Decay is not null || !byDecay);
        if (decayConflicts || ratioConflicts)
        {
            throw InputException.Option(
                "decay",
                "and expected_loss_ratio and the other weightings are alternatives. Give one of them."
            );
        }

        var constant = options.ProportionalityConstant ?? indicated?.ProportionalityConstant;
        var adapts = weighting == CapeCodWeighting.AdaptiveVariance;
        double? decay = null;
        if (!adapts && options.ExpectedLossRatio is null)
        {
            var chosen = byDecay ? options.Decay ?? 1 : Needed(indicated?.Decay, "decay");
            decay = MethodRules.Within(chosen, "decay", 0, 1);
        }
        var method = new Gluck(
            book,
            options.ExpectedLossRatio is { } ratio
                ? MethodRules.Within(ratio, "expected_loss_ratio", 0, LargestLossRatio)
                : null,
            adapts || constant is not null ? Needed(constant, "proportionality_constant") : null,
            decay,
            adapts ? Needed(options.AdaptiveVariance ?? indicated?.AdaptiveVariance, "adaptive_variance") : 0
        );

        var rows = method.Rows(book.Factors);
        var ultimates = Array.ConvertAll(rows, row => row.Ultimate);
        var reserves = rows.Select((row, i) => row.Ultimate - book.Losses[i]).ToArray();
        MethodRules.RequireFinite(
            [ultimates.Sum(), .. rows.Select(row => row.PurePremium + row.Expected)],
            "Check annual_trend and the factors."
        );
        if (decay == 0 && book.Losses.Contains(0))
        {
            notices.Add(
                "no_loss",
                "With a decay of 0 an origin without losses gets no reserve. "
                    + "Raise decay to reserve it from the others' loss ratio."
            );
        }

        return new CapeCodResult(
            book.Origins?.ConvertAll(origin => origin.Period.ToString()),
            decay,
            book.Factors,
            [.. rows.Select(row => row.PurePremium)],
            [.. rows.Select(row => row.Expected)],
            ultimates,
            reserves,
            ultimates.Sum(),
            reserves.Sum(),
            indicated,
            model is null
                ? null
                : method.Distribute(
                    model.Training.SeedFor(model.Training.Data),
                    ReserveSummary.CheckQuantiles(options.Quantiles),
                    notices
                ),
            notices.ToList()
        );
    }

    private static double Needed(double? value, string name)
    {
        if (value is not { } known)
        {
            throw InputException.Option(
                name,
                "is needed, and can be estimated only from a triangle with development. Give one or the other."
            );
        }

        return MethodRules.Within(known, name, 0, LargestVariance);
    }

    private static double[][] Decays(CapeCodBook book, double decay) =>
        Array.ConvertAll(book.Years, year => CapeCodFormulas.Decays(year, book.Years, book.Exposures, decay));

    /// <summary>The variance of the pure premium's estimate, over k.</summary>
    private static double Error(double[] used, double[] weights)
    {
        var sum = 0.0;
        var squares = 0.0;
        for (var origin = 0; origin < used.Length; origin++)
        {
            sum += weights[origin] * used[origin];
            squares += weights[origin] * weights[origin] * used[origin];
        }

        return squares / sum / sum;
    }

    /// <summary>Equations 6.1, 6.5 and 7.4.</summary>
    private Row[] Rows(double[] factors)
    {
        var variances = _book.VarianceFactors ?? factors;
        var used = _book.Exposures.Zip(variances, (exposure, variance) => exposure / variance).ToArray();
        var emerged = _book.Losses.Select((loss, i) => loss * factors[i] / variances[i]).ToArray();
        var trended = emerged.Select((loss, i) => used[i] > 0 ? loss * _book.Trends[i] : 0).ToArray();
        var rows = new Row[factors.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            var weights = _given is null ? _decays?[i] ?? AdaptiveWeights(i, used) : [];
            var purePremium = _given ?? CapeCodFormulas.LossRatio(trended, used, weights);
            var expected = purePremium * _book.Exposures[i] / _book.Trends[i];
            var ultimate = CapeCodFormulas.BornhuetterFerguson(emerged[i], expected, variances[i]);
            rows[i] = new Row(purePremium, expected, ultimate, _given is null ? Error(used, weights) : 0);
        }

        return rows;
    }

    /// <summary>What a unit of each origin's used-up exposure counts for in one origin's estimate.</summary>
    private double[] AdaptiveWeights(int origin, double[] used)
    {
        var noise = Math.Max(_constant ?? 0, SmallestConstant);
        var weights = new double[used.Length];
        for (var other = 0; other < used.Length; other++)
        {
            var drift = _adaptive * Math.Abs(_book.Years[origin] - _book.Years[other]);
            weights[other] = used[other] > 0 ? 1 / (noise + (drift * used[other])) : 0;
        }

        return weights;
    }

    /// <summary>
    /// Each draw of the pattern, with the pure premium's error shared by all origins, and each origin's own variance
    /// (B.2).
    /// </summary>
    private CapeCodDistribution Distribute(long seed, IReadOnlyList<double> quantiles, NoticeLog notices)
    {
        if (_constant is null)
        {
            notices.Add(
                "no_process_risk",
                "The triangle is too small to estimate its variance, "
                    + "so the distribution shows only the pattern's uncertainty. Give proportionality_constant."
            );
        }

        var random = new RandomSource(seed, ReserveStream);
        var k = _constant ?? 0;
        var count = Math.Max(_book.FactorDraws[0].Length, _book.Years.Length > ManyOrigins ? 1 : FewestDraws);
        var reserves = Array.ConvertAll(_book.Years, _ => new double[count]);
        for (var draw = 0; draw < count; draw++)
        {
            var factors = Array.ConvertAll(_book.FactorDraws, draws => draws[draw % draws.Length]);
            var shared = random.NextNormal();
            foreach (var (i, row) in Rows(factors).Index())
            {
                var open = Math.Max(0, _book.Exposures[i] * (1 - (1 / (_book.VarianceFactors ?? factors)[i])));
                var spread =
                    row.PurePremium > 0
                        ? Math.Sqrt(Math.Log(1 + (k * row.Error / (row.PurePremium * row.PurePremium))))
                        : 0;
                Span<double> unemerged = [open * row.PurePremium * Math.Exp((spread * shared) - (spread * spread / 2))];
                ProcessNoise.Add(LossFamily.Gamma, unemerged, [k * open], random);
                reserves[i][draw] =
                    row.Ultimate - _book.Losses[i] + ((unemerged[0] - (open * row.PurePremium)) / _book.Trends[i]);
            }
        }

        var total = Enumerable.Range(0, count).Select(draw => reserves.Sum(origin => origin[draw])).ToArray();
        MethodRules.RequireFinite(
            reserves.Select(draws => Spread.AllUsable(draws) ? 0 : double.NaN),
            "Use a model with tighter priors."
        );
        return new CapeCodDistribution(
            Distribution.Of(total, quantiles),
            [.. reserves.Select(draws => Distribution.Of(draws, quantiles))]
        );
    }

    private readonly record struct Row(double PurePremium, double Expected, double Ultimate, double Error);
}
