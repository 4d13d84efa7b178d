using Bondy.Models.Data;
using Bondy.Models.Types.TailModels.GeneralizedBondy;

namespace Bondy.PriorBuilder;

/// <summary>
/// Scores the weights that a plan may have. Schedule P holds no plans, so each year's incurred losses at its own end
/// stand in. Those know the year's first claims, so a real plan deserves no more weight than they do.
/// </summary>
internal static class PlanWeights
{
    private const int Draws = 400;
    private static readonly double[] ShapeWeights = [0, 0.35, 0.7, 1];
    private static readonly double[] LevelWeights = [0, 0.15, 0.3, 0.6];

    public static void Report(IReadOnlyList<Book> books, TextWriter output)
    {
        var clean = books
            .Where(book => book.IsInsurer && book.IsCleanWithPaid(LossDefinition.Reported) && HasPlan(book))
            .ToList();
        var none = LogCrps(clean, 0, 0);
        output.WriteLine($"| Shape weight | {string.Join(" | ", LevelWeights.Select(weight => $"Level {weight}"))} |");
        output.WriteLine(string.Concat(Enumerable.Repeat("|---", LevelWeights.Length + 1)) + "|");
        foreach (var shape in ShapeWeights)
        {
            var ratios = LevelWeights.Select(level => $"{Math.Exp(LogCrps(clean, shape, level) - none):0.000}");
            output.WriteLine($"| {shape} | {string.Join(" | ", ratios)} |");
        }
    }

    private static double Plan(Book book, int origin) =>
        book[LossDefinition.Incurred, origin, 0] / book.Premiums[origin];

    private static bool HasPlan(Book book) =>
        Enumerable.Range(0, Book.Years).All(origin => Plan(book, origin) is > 0 and <= PlannedLossRatios.Largest);

    private static double LogCrps(List<Book> books, double shape, double level)
    {
        var version = Fits.Version with { PlanShapeWeight = shape, PlanLevelWeight = level };
        var model = new GeneralizedBondyModel { Versions = [version] };
        return books.InParallel(book => Math.Log(Forecast.Of(book, Fit(book)).Total.Crps)).Average();

        FittedModel Fit(Book book)
        {
            var cells = book.Cut(Book.Years)
                .Cells.Select(cell =>
                {
                    var plan = Value.Of(Plan(book, cell.Period.Start.Year - book.FirstYear));
                    return new Cell(
                        cell.Period,
                        cell.EvaluationDate,
                        cell.Values.With(FieldMeanings.ExpectedLossRatio, plan)
                    );
                });
            var config = Fits.Config(LossDefinition.Paid, Draws, 1) with { LineOfBusiness = book.Line };
            return model.Fit(new Triangle(new Slice(Metadata.None, [.. cells])), config);
        }
    }
}
