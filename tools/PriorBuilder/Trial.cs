namespace Bondy.PriorBuilder;

/// <summary>Every prediction that the card scores for one loss definition.</summary>
/// <param name="Squares">The insurers with some premium, from 10 x 10.</param>
/// <param name="Short">The clean insurers, from 5 x 5. Only paid losses are tried this way.</param>
internal sealed record Trial(
    LossDefinition Loss,
    Forecast[] Squares,
    Forecast[] Short,
    LaterOutcome[] ThreeYearsOn,
    LaterOutcome[] PastTenYears
)
{
    public const int ShortYears = 5;

    private const int Draws = 1000;

    /// <summary>The other loss that was fitted, or the same one again.</summary>
    public LossDefinition Supporting { get; init; } = Loss;

    /// <summary>Only a cross-validation of both losses has them.</summary>
    public OneYearTrial[] OneYear { get; init; } = [];

    public bool IsClean(Book book) => book.IsClean(Loss) && book.IsClean(Supporting);

    /// <param name="priors">The priors to predict a book with.</param>
    public static Trial Run(IReadOnlyList<Book> books, LossDefinition loss, Func<Book, LinePriors> priors) =>
        Run(books, loss, book => triangle => Fits.Brief(triangle, loss, priors(book), Draws));

    /// <summary>Paid losses with reported ones, on the books that have both.</summary>
    public static Trial Together(IReadOnlyList<Book> books, Func<Book, LinePair> priors)
    {
        const LossDefinition Reported = LossDefinition.Reported;
        var both = books.Where(book => book.Places(Reported).Any() && book.Places(LossDefinition.Paid).Any());
        var trial = Run([.. both], LossDefinition.Paid, book =>
            triangle => Fits.Brief(triangle, Reported, priors(book), Draws)
        );
        return trial with { Supporting = Reported };
    }

    private static Trial Run(
        IReadOnlyList<Book> books,
        LossDefinition loss,
        Func<Book, Func<Triangle, FittedModel>> fit
    )
    {
        var insurers = books.Where(book => book.IsInsurer && book.Premiums.Max() > 0).ToList();
        var others = books.Where(book => !book.IsInsurer).ToList();
        var isPaid = loss == LossDefinition.Paid;
        var shortened = insurers.Where(book => isPaid && book.IsClean(loss));
        return new Trial(
            loss,
            insurers.InParallel(book => Forecast.Of(book, fit(book)(book.Cut(Book.Years)))),
            shortened.InParallel(book => Forecast.Of(book, fit(book)(book.Cut(ShortYears)))),
            [.. others.InParallel(book => LaterOutcome.ThreeYearsOn(book, loss, fit(book))).OfType<LaterOutcome>()],
            [
                .. others
                    .Where(_ => isPaid)
                    .InParallel(book => LaterOutcome.PastTenYears(book, loss, fit(book)))
                    .OfType<LaterOutcome>(),
            ]
        );
    }
}
