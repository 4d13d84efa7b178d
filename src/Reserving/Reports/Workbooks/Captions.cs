using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>The words and rows that several sheets share.</summary>
internal static class Captions
{
    public const string Key =
        "Blue on cream is an input. Italic on pale blue is simulated: a value that does not follow changes made here. "
        + "n/a cannot be known from the data given.";

    public static IReadOnlyList<string> FigureHeadings { get; } =
    ["Paid", "Case reserves", "IBNR", "Unpaid", "Ultimate", "Discounted unpaid", "Risk adjustment"];

    public static SheetCell[] FigureCells(Figures? figures) =>
        [
            SheetCell.Number(figures?.Paid),
            SheetCell.Number(figures?.Case),
            SheetCell.Simulated(figures?.Ibnr?.Mean),
            SheetCell.Simulated(figures?.Unpaid?.Mean),
            SheetCell.Simulated(figures?.Ultimate?.Mean),
            SheetCell.Simulated(figures?.Discounted?.Mean),
            SheetCell.Simulated(figures?.RiskAdjustment),
        ];

    public static string Basis(Review review, SegmentReview? segment = null)
    {
        var date = segment?.ValuationDate ?? review.ValuationDate;
        var currency = segment is null ? review.Total.Currency : segment.Currency;
        var units = review.Assumptions.Units is { } given ? $"Amounts in {given}." : "Amounts in the data's own units.";
        return $"Valued at {date.Iso()}. {units}{(currency is null ? "" : $" Currency: {currency}.")}";
    }

    public static string Age(double months) => $"{months:0.##}";

    public static string Words(string name) => char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' ');

    public static string Commented(string judgement, string? comment) =>
        comment is null ? $"{judgement}." : $"{judgement}. Comment: {comment}";

    public static IEnumerable<string> Judgements(FactorJudgements? judgements)
    {
        foreach (var ratio in judgements?.Exclude ?? [])
        {
            yield return Commented($"Excluded: the ratio of {ratio.Origin} from age {Age(ratio.Age)}", ratio.Comment);
        }

        if (judgements?.Average is { } average)
        {
            yield return Commented($"Chosen average: {Of(average)}", average.Comment);
        }

        foreach (var link in judgements?.Factors ?? [])
        {
            var choice = link.Factor is { } typed ? $"a typed factor of {typed}" : Of(link.Average ?? new Average());
            string?[] comments = [link.Comment, link.Average?.Comment];
            var comment = string.Join(' ', comments.OfType<string>());
            yield return Commented($"From age {Age(link.Age)}: {choice}", comment.Length > 0 ? comment : null);
        }

        if (judgements?.Tail is { } tail)
        {
            yield return Commented($"Tail: a typed factor of {tail.Factor}", tail.Comment);
        }
    }

    private static string Of(Average average)
    {
        var weighting = average.Weighting == Weighting.Volume ? "volume-weighted" : "simple";
        var span = average.Latest is { } latest ? $"the latest {latest}" : "all origins";
        return $"{weighting}, {span}{(average.WithoutHighAndLow ? ", without the high and low" : "")}";
    }
}
