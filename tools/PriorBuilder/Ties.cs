using Bondy.Models.Priors;
using Bondy.Models.Types.TailModels.GeneralizedBondy.Together;

namespace Bondy.PriorBuilder;

/// <summary>Adds to each line of a loss with case reserves the keys that tie it to paid losses.</summary>
internal static class Ties
{
    private const int Draws = 400;
    private const double Coverage = 0.9;

    // The score is flat near its best, so this holds the coverage of small, middling and large books as stated.
    private const double CoverageWeight = 40;

    private static readonly double[] Locations = [-0.3, 0, 0.3];
    private static readonly double[] Scales = [0.5, 1, 1.5, 2];

    public static Dictionary<string, LinePair> Of(
        IReadOnlyList<Book> books,
        LossDefinition loss,
        IReadOnlyDictionary<string, LinePriors> paid,
        IReadOnlyDictionary<string, LinePriors> withCase
    )
    {
        var lines = withCase.ToDictionary(line => line.Key, line => new LinePair(paid[line.Key], line.Value));
        var keys = CaseRates.Fit(books, loss, lines);
        var cases = books
            .Where(book => book.IsInsurer && book.IsCleanWithPaid(loss))
            .OrderBy(book => book.Premiums.Sum())
            .ToList()
            .InParallel(book => new Case(
                book,
                Fits.Brief(book.Cut(Book.Years), loss, Tied(book.Line, default), Draws)
            ));
        var best = Locations
            .SelectMany(_ => Scales, (location, scale) => new NormalPrior(location, scale))
            .MinBy(weight => Score(cases.InParallel(one => one.Predict(weight))));
        return lines.Keys.ToDictionary(code => code, code => Tied(code, best));

        LinePair Tied(string code, NormalPrior weight) =>
            lines[code].Tied(new Dictionary<string, double>(keys[code].Concat(KeysOf(weight))));
    }

    private static Dictionary<string, double> KeysOf(NormalPrior weight) =>
        PriorSet.Normal(TogetherKeys.Weight, weight.Location, weight.Scale).ToDictionary();

    /// <param name="totals">In order of the books' size.</param>
    private static double Score(Outcome[] totals)
    {
        var thirds = totals.Chunk((totals.Length + 2) / 3);
        var miss = thirds.Average(third => Math.Pow(third.Average(total => total.IsInside ? 1 : 0) - Coverage, 2));
        return totals.Average(total => Math.Log(total.Crps)) + (CoverageWeight * miss);
    }

    /// <summary>The weight acts only in prediction, so one fit serves for the whole search.</summary>
    private sealed class Case
    {
        private readonly Book _book;
        private readonly FittedModel _fit;
        private readonly FittedModel _supporting;
        private readonly StandaloneUltimates _standalone;

        public Case(Book book, FittedModel fit)
        {
            _book = book;
            _fit = fit;
            _supporting = fit.Supporting() ?? throw new ArgumentException("It is a fit of one loss.", nameof(fit));
            _standalone = StandaloneUltimates.Of(fit, _supporting, Fits.Version, CancellationToken.None);
        }

        public Outcome Predict(NormalPrior weight)
        {
            var weights = CaseWeights.Draw(_fit.With(KeysOf(weight)), _supporting, _standalone);
            var values = _fit.Draws.Names.Select(name => name == TogetherKeys.Weight ? weights : _fit.Draws[name]);
            var reweighed = new FittedModel(_fit.Training, _fit.Report, _fit.Draws with { Values = [.. values] });
            return Forecast.Of(_book, reweighed).Total;
        }
    }
}
