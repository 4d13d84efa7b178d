using Bondy.Models.Types.ForecastModels.Ssm;
using MathNet.Numerics.Statistics;

namespace Bondy.PriorBuilder;

/// <summary>Scores forecasts of each book's tenth loss ratio from its first nine, all at 120 months.</summary>
internal static class LossRatioCheck
{
    private const LossDefinition Loss = LossDefinition.Reported;
    private const int Last = Book.Years - 1;

    private static readonly ModelConfig Brief = new()
    {
        Seed = Fits.Seed,
        AutofitOverride = new AutofitOverride
        {
            Chains = 1,
            SamplesPerChain = 400,
            MaxSamplesPerChain = 400,
            MaxAdaptDelta = 0.8,
            MinEss = 0,
            MaxRhat = 10,
        },
    };

    public static void Run(IReadOnlyList<Book> books, TextWriter output)
    {
        var complete = books.Where(book => LossRatioPriors.IsComplete(book, Loss)).ToList();
        var lineOf = CrossValidation.LeftOut(complete, others => LossRatioPriors.Lines(others, Loss));
        output.WriteLine($"{complete.Count} books");
        Score("AR1", "AR1", _ => Brief);
        Score("SSM", "SSM", _ => Brief);
        Score("SSM with the line's priors, the insurer left out", "SSM", WithLine);

        ModelConfig WithLine(Book book) =>
            Brief with
            {
                Priors = SsmPriors.InOwnUnits(lineOf(book).Priors, book.Premiums[..Last].Average()).Values,
            };

        void Score(string label, string type, Func<Book, ModelConfig> config)
        {
            var misses = complete.InParallel(book => Forecast(book, ModelType.Named(type), config(book)));
            var covered = misses.Average(miss => miss.Rank is >= 0.05 and <= 0.95 ? 1.0 : 0);
            output.WriteLine(
                $"{label}: 90% intervals hold {covered:P1}, "
                    + $"median width {misses.Select(miss => miss.Width).Median():0.000}, "
                    + $"median error {misses.Select(miss => miss.Error).Median():0.000}"
            );
        }
    }

    private static Miss Forecast(Book book, ModelType type, ModelConfig config)
    {
        var fit = type.Fit(Ultimates(book, Enumerable.Range(0, Last)), config);
        var losses = fit.Predict(target: Ultimates(book, [Last])).Reserves.Origins[0].Ultimate;
        var actual = book[Loss, Last, Last];
        return new Miss(
            Rank: losses.Average(loss => loss < actual ? 1.0 : 0),
            Width: (losses.Quantile(0.95) - losses.Quantile(0.05)) / book.Premiums[Last],
            Error: Math.Abs(losses.Average() - actual) / book.Premiums[Last]
        );
    }

    private static Triangle Ultimates(Book book, IEnumerable<int> origins)
    {
        var cells = origins.Select(origin => new Cell(
            Period.Year(book.FirstYear + origin),
            Period.Year(book.FirstYear + origin + Last).End,
            Fields.Of(
                (Loss.Field(), Value.Of(book[Loss, origin, Last])),
                (Cumulation.PremiumField, Value.Of(book.Premiums[origin]))
            )
        ));
        return new Triangle(new Slice(Metadata.None, [.. cells]));
    }

    /// <summary>The width and the error are in loss ratio.</summary>
    private sealed record Miss(double Rank, double Width, double Error);
}
