using Bondy.Reserving.Reviews.Risk;
using MathNet.Numerics.Statistics;

namespace Bondy.PriorBuilder;

/// <summary>
/// A review's one-year change, beside the change in mean ultimate that a new fit made once the next diagonal was known.
/// Schedule P has no eleventh year for the oldest origin, so both leave it out.
/// </summary>
internal sealed record OneYearTrial(Book Book, OneYearChange Predicted, double Actual)
{
    private const LossDefinition Reported = LossDefinition.Reported;
    private const int Draws = 1000;

    public Outcome OutcomeAt(double share) => Outcome.Of(Predicted.Draws(share), Actual, rounding: 0);

    /// <summary>Paid losses with reported ones, on the clean insurers.</summary>
    /// <param name="priors">The priors to predict a book with.</param>
    public static OneYearTrial[] Together(IEnumerable<Book> books, Func<Book, LinePair> priors) =>
        books
            .Where(book => book.IsInsurer && book.Places(Reported).Any() && book.IsCleanWithPaid(Reported))
            .InParallel(book => Of(book, triangle => Fits.Brief(triangle, Reported, priors(book), Draws)));

    /// <summary>The root mean square of the actual changes, each over its predicted sd.</summary>
    public static double SdRatio(IEnumerable<OneYearTrial> trials, double share) =>
        trials.Select(trial => trial.Actual / trial.Predicted.Draws(share).StandardDeviation()).RootMeanSquare();

    private static OneYearTrial Of(Book book, Func<Triangle, FittedModel> fit)
    {
        var nextYear = new PredictConfig
        {
            MaxDevLag = 12 * Book.Years,
            MaxEval = new DateOnly(book.FirstYear + Book.Years, 12, 31),
            EvalResolution = Resolution.Of(1, "year"),
        };
        var today = fit(book.Cut(Book.Years));
        var year = today.PlanPrediction(config: nextYear).Run(keepDraws: true);
        var later = fit(book.Cut(Book.Years + 1)).PlanPrediction().Run(keepDraws: false);
        var changes = OneYearRisk.Of(today, nextYear, year, CancellationToken.None);
        var predicted = OneYearChange.Total([.. Scored(year).Select(origin => changes[origin.Period])]);
        return new OneYearTrial(book, predicted, Ultimate(later) - Ultimate(year));
    }

    private static IEnumerable<OriginDraws> Scored(Prediction prediction) => prediction.Reserves.Origins.Skip(1);

    private static double Ultimate(Prediction prediction) =>
        Scored(prediction).Sum(origin => origin.Ultimate.Average());
}
