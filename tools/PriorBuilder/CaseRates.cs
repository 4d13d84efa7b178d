using Bondy.Models.Priors;
using Bondy.Models.Types.TailModels.GeneralizedBondy.Together;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

namespace Bondy.PriorBuilder;

/// <summary>
/// How quickly a surplus of case reserves is paid, and released. Each log rate is normal about its line, and is fitted
/// by EM on one reweighted set of draws from the whole squares.
/// </summary>
internal static class CaseRates
{
    private const int Draws = 300;
    private const int Steps = 30;

    // What the industry's mean counts for beside a line's own, in books.
    private const double Borrowed = 10;

    /// <summary>The prior keys of both rates, by line.</summary>
    public static Dictionary<string, Dictionary<string, double>> Fit(
        IEnumerable<Book> books,
        LossDefinition loss,
        Dictionary<string, LinePair> lines
    )
    {
        var start = TogetherKeys.Defaults.Values.ToDictionary(prior => prior.Key, prior => prior.Value.Numbers[0]);
        var fits = books
            .Where(book => book.IsInsurer && book.IsCleanWithPaid(loss))
            .InParallel(book =>
                (book.Line, Fits.Brief(book.Cut(int.MaxValue), loss, lines[book.Line].Tied(start), Draws).Draws)
            );
        var keys = lines.Keys.ToDictionary(line => line, _ => new Dictionary<string, double>());
        foreach (var rate in new[] { CaseSurplus.Payout, CaseSurplus.Release })
        {
            var name = rate == CaseSurplus.Payout ? rate : FittedModel.SupportingPrefix + rate;
            var samples = Array.ConvertAll(fits, fit => new Sample(fit.Line, fit.Draws[name]));
            foreach (var (line, prior) in Estimate(samples, lines.Keys, TogetherKeys.Defaults.Normal(rate)))
            {
                keys[line][rate + "__loc"] = Math.Round(prior.Location, 3);
                keys[line][rate + "__scale"] = Math.Round(prior.Scale, 3);
            }
        }

        return keys;
    }

    private static Dictionary<string, NormalPrior> Estimate(
        Sample[] samples,
        IEnumerable<string> codes,
        NormalPrior start
    )
    {
        var lines = codes.ToDictionary(code => code, _ => start);
        for (var step = 0; step < Steps; step++)
        {
            var books = Array.ConvertAll(samples, sample => sample.Under(lines[sample.Line], start));
            var industry = books.Average(book => book.Mean);
            var means = lines.Keys.ToDictionary(
                code => code,
                code =>
                {
                    var own = Array.FindAll(books, book => book.Line == code);
                    return (own.Sum(book => book.Mean) + (Borrowed * industry)) / (own.Length + Borrowed);
                }
            );
            var within = books.Average(book => book.Variance + Math.Pow(book.Mean - means[book.Line], 2));
            var overall = books.Average(book => book.Variance + Math.Pow(book.Mean - industry, 2));
            lines = means.ToDictionary(
                line => line.Key,
                line => new NormalPrior(line.Value, Math.Sqrt(line.Key == IndustryPriors.Pooled ? overall : within))
            );
        }

        return lines;
    }

    private sealed record BookRate(string Line, double Mean, double Variance);

    private sealed record Sample(string Line, double[] Draws)
    {
        public BookRate Under(NormalPrior prior, NormalPrior drawnWith)
        {
            var weights = Array.ConvertAll(Draws, draw => Math.Exp(Log(prior, draw) - Log(drawnWith, draw)));
            var mean = Draws.Zip(weights, (draw, weight) => weight * draw).Sum() / weights.Sum();
            var squares = Draws.Zip(weights, (draw, weight) => weight * Math.Pow(draw - mean, 2)).Sum();
            return new BookRate(Line, mean, squares / weights.Sum());
        }

        private static double Log(NormalPrior prior, double draw) =>
            -0.5 * Math.Pow((draw - prior.Location) / prior.Scale, 2);
    }
}
