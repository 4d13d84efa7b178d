using System.Globalization;

namespace Bondy.Spreadsheets;

/// <summary>The options that change a triangle after it has been read.</summary>
internal static class Adjustments
{
    public static Triangle Apply(Triangle triangle, ImportOptions options, List<Notice> notices)
    {
        if (options.LastDiagonal is { } date && triangle.Cells.Any())
        {
            triangle = WithoutFiller(triangle, date, notices);
            var last = triangle.Cells.Max(cell => cell.EvaluationDate);
            if (date > last || triangle.Cells.Any(cell => cell.EvaluationDate >= date && cell.EvaluationDate < last))
            {
                throw Option(
                    "last_diagonal",
                    $"must be after the diagonal before the last, and no later than {last.Iso()}."
                );
            }

            triangle = Map(triangle, cell =>
                cell.EvaluationDate == last
                    ? new Cell(cell.Period, date, cell.Values, cell.PreviousEvaluationDate)
                    : cell
            );
        }

        if (options.AsOf is { } asOf && triangle.Cells.Count(cell => cell.EvaluationDate > asOf) is > 0 and var later)
        {
            notices.Add(
                new Notice("cut_at_as_of", $"{later:N0} cells valued after {asOf.Iso()} are left out, as as_of asks.")
            );
            triangle = triangle.Where(cell => cell.EvaluationDate <= asOf);
        }

        triangle = options.RiskBasis is { } basis ? RiskBases.Set(triangle, basis) : triangle;
        triangle = Regrouping.Apply(triangle, options, notices);
        if (options.Premium is { } text)
        {
            if (triangle.Slices.Count != 1)
            {
                throw Option(
                    "premium",
                    $"serves one slice, and the file has {triangle.Slices.Count}. Add a premium column instead."
                );
            }

            var premiums = Premiums(text, [.. triangle.Cells.Select(cell => cell.Period).Distinct().Order()]);
            triangle = Map(triangle, cell => new Cell(
                cell.Period,
                cell.EvaluationDate,
                cell.Values.With(Cumulation.PremiumField, premiums[cell.Period]),
                cell.PreviousEvaluationDate
            ));
        }

        return triangle;
    }

    /// <summary>Zeros past the stated last diagonal only fill out the square.</summary>
    private static Triangle WithoutFiller(Triangle triangle, DateOnly stated, List<Notice> notices)
    {
        var last = triangle
            .Cells.Select(cell => cell.EvaluationDate)
            .Where(date => date >= stated)
            .DefaultIfEmpty()
            .Min();
        var later = triangle.Cells.Where(cell => cell.EvaluationDate > last).ToList();
        var losses = later.SelectMany(cell => cell.Values).Where(field => !FieldMeanings.IsOfOrigin(field.Name));
        if (later.Count == 0 || last < stated || losses.Any(field => field.Value.Mean is not (null or 0)))
        {
            return triangle;
        }

        notices.Add(
            new Notice("future_zeros_ignored", $"{later.Count:N0} cells of zeros after last_diagonal are left out.")
        );
        return triangle.Where(cell => cell.EvaluationDate <= last);
    }

    private static Triangle Map(Triangle triangle, Func<Cell, Cell> change) =>
        new([.. triangle.Slices.Select(slice => slice with { Cells = [.. slice.Cells.Select(change)] })]);

    private static Dictionary<Period, Value> Premiums(string text, List<Period> origins)
    {
        var items = text.Split(
            [',', ';', '\n', '\r'],
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );
        if (items.Length != origins.Count)
        {
            throw Option(
                "premium",
                $"has {items.Length} amounts, and the triangle has {origins.Count} origins. Give one for each, "
                    + "without thousands marks."
            );
        }

        var premiums = new Dictionary<Period, Value>();
        foreach (var (index, item) in items.Index())
        {
            var parts = item.Split([':', '=', '\t'], 2, StringSplitOptions.TrimEntries);
            var start = parts.Length == 2 ? TimeLabel.Parse(parts[0], DateOrder.DayFirst)?.Start : origins[index].Start;
            var origin = origins.FindIndex(period => period.Start == start);
            if (
                origin < 0
                || !double.TryParse(parts[^1], NumberStyles.Float, CultureInfo.InvariantCulture, out var amount)
                || !premiums.TryAdd(origins[origin], Value.Of(amount))
            )
            {
                throw Option(
                    "premium",
                    $"has {Quote(item)}, but takes a plain number for each origin, once, "
                        + $"such as {origins[0].Start.Iso()}:5200."
                );
            }
        }

        return premiums;
    }
}
