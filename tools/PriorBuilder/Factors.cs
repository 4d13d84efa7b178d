using System.Text.Json;
using Bondy.Models.Types.DevelopmentModels.ChainLadder;
using MathNet.Numerics.Statistics;

namespace Bondy.PriorBuilder;

/// <summary>Makes ChainLadder's priors: the moments, across books, of their volume-weighted log factors.</summary>
internal static class Factors
{
    // A line of few books cannot settle 36 correlations, so it is joined by this many that have none.
    private const double UncorrelatedBooks = 10;
    private const int Digits = 6;

    public static int Write(string data, string folder)
    {
        var path = Path.Combine(folder, FactorPriors.FileName + ".json");
        if (Path.Exists(path))
        {
            Console.Error.WriteLine($"{path} exists, and a released version never changes. Name a new folder.");
            return 1;
        }

        var books = Book.ReadAll(data).FindAll(book => book.IsInsurer);
        var priors = new FactorPriors(
            new DirectoryInfo(folder).Name,
            Data: "NAIC Schedule P, accident years 1988 to 2007, net of reinsurance, as known in 1997 and in 2007.",
            Credit: "Casualty Actuarial Society loss reserve database, compiled by Glenn Meyers and Peng Shi, and "
                + "later by S&P Global Market Intelligence.",
            Method: "The means, standard deviations and correlations of clean books' volume-weighted annual log "
                + $"factors. The correlations of n books are multiplied by n / (n + {UncorrelatedBooks}).",
            Enum.GetValues<LossDefinition>().ToDictionary(loss => loss.Word(), loss => Lines(books, loss))
        );
        Directory.CreateDirectory(folder);
        File.WriteAllText(path, JsonSerializer.Serialize(priors, IndustryPriors.FileOptions) + "\n");
        return 0;
    }

    private static SortedDictionary<string, LineFactors> Lines(List<Book> books, LossDefinition loss)
    {
        var clean = books.FindAll(book => book.IsClean(loss));
        var lines = clean.GroupBy(book => book.Line).ToDictionary(line => line.Key, line => Moments([.. line], loss));
        lines[IndustryPriors.Pooled] = Moments(clean, loss);
        return new SortedDictionary<string, LineFactors>(lines, StringComparer.Ordinal);
    }

    private static LineFactors Moments(List<Book> books, LossDefinition loss)
    {
        var ages = Enumerable
            .Range(1, Book.Years - 1)
            .Select(age => books.ConvertAll(book => LogFactor(book, loss, age)))
            .ToArray();
        var kept = books.Count / (books.Count + UncorrelatedBooks);
        return new LineFactors(
            books.Count,
            Each(age => age.Mean()),
            Each(age => age.StandardDeviation()),
            Array.ConvertAll(ages, one => Each(other => one == other ? 1 : kept * Correlation.Pearson(one, other)))
        );

        double[] Each(Func<List<double>, double> figure) =>
            Array.ConvertAll(ages, age => Math.Round(figure(age), Digits));
    }

    /// <summary>The factor into an age, from the cells known after ten years.</summary>
    private static double LogFactor(Book book, LossDefinition loss, int age)
    {
        var origins = Enumerable.Range(0, Book.Years - age).ToList();
        var after = origins.Sum(origin => book[loss, origin, age]);
        return Math.Log(after / origins.Sum(origin => book[loss, origin, age - 1]));
    }
}
