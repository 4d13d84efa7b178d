namespace Bondy.PriorBuilder;

/// <summary>Scores the whole method on books that it was not built from.</summary>
internal static class CrossValidation
{
    private const int Folds = 3;

    public static Trial ByInsurer(IReadOnlyList<Book> books, LossDefinition loss) =>
        Trial.Run(books, loss, LeftOut(books, others => Builder.Lines(others, loss)));

    public static Trial Together(IReadOnlyList<Book> books)
    {
        const LossDefinition Reported = LossDefinition.Reported;
        var priors = LeftOut(books, others =>
            Ties.Of(others, Reported, Builder.Lines(others, LossDefinition.Paid), Builder.Lines(others, Reported))
        );
        return Trial.Together(books, priors) with { OneYear = OneYearTrial.Together(books, priors) };
    }

    /// <summary>Built on the first era and scored on the second. The published books serve for neither.</summary>
    public static Trial OutOfEra(IReadOnlyList<Book> books, LossDefinition loss)
    {
        var insurers = books.Where(book => book.IsInsurer).ToList();
        var firstYear = insurers.Min(book => book.FirstYear);
        var lines = Builder.Lines(insurers.FindAll(book => book.FirstYear == firstYear), loss);
        return Trial.Run(insurers.FindAll(book => book.FirstYear > firstYear), loss, book => lines[book.Line]);
    }

    /// <summary>Each book's priors from the other folds. An insurer is left out with all its lines and eras at once.</summary>
    public static Func<Book, T> LeftOut<T>(IReadOnlyList<Book> books, Func<List<Book>, Dictionary<string, T>> build)
    {
        var names = books.Select(book => book.Name).Distinct().Order(StringComparer.Ordinal).ToArray();
        var random = new RandomSource(Fits.Seed);
        var foldOf = names
            .OrderBy(_ => random.NextUniform())
            .Index()
            .ToDictionary(name => name.Item, name => name.Index % Folds);
        var priors = Enumerable
            .Range(0, Folds)
            .Select(fold => build([.. books.Where(book => foldOf[book.Name] != fold)]))
            .ToList();
        return book => priors[foldOf[book.Name]][book.Line];
    }
}
