using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Judgements;

namespace Bondy.Reserving.Reports.Tables;

internal sealed record NamedText(string Name, string? Text);

internal static class AssumptionTables
{
    public static Table Judgements(Review review, SegmentReview segment) =>
        Columns.Tabulate(
            "Judgements",
            JudgementWords.Of(review, segment).ToList(),
            new("On", row => row.Subject),
            new("Judgement", row => row.ChoiceAndEffect),
            new("Comment", row => row.Comment ?? Words.Unknown)
        );

    public static Table Segments(Review review) =>
        Columns.Tabulate(
            "Assumptions by segment",
            review.Segments,
            [
                new("Segment", segment => segment.Name),
                new("Currency", segment => segment.Currency ?? Words.Unknown),
                new("Line of business", segment => segment.LineOfBusiness ?? Words.Unknown),
                new("Priors", segment => segment.PriorsVersion ?? Words.Unknown),
                .. AssumptionField
                    .For(review)
                    .Where(field => field.IsShared)
                    .Select(field => new Column<SegmentReview>(field.Label.Text, segment =>
                        Printed(field, review, segment)
                    )),
            ]
        );

    /// <summary>What holds for the whole book, leaving out what does not apply.</summary>
    public static IEnumerable<NamedText> OfBook(Review review)
    {
        var book = review.Assumptions;
        var hasSegments = review.Segments.Count > 1;
        var rates = book.ExchangeRates?.Select(rate => $"{rate.Key} {rate.Value}").ToList() ?? [];
        NamedText[] all =
        [
            new("Stored as", review.Id),
            .. AssumptionField
                .For(review)
                .Where(field => hasSegments || !field.IsShared)
                .Select(field => new NamedText(
                    field.Label.Text + (field.IsShared ? " of the book" : ""),
                    field.Printed(book)
                )),
            new("Correlation", hasSegments ? Correlation(book) : null),
            new("Exchange rates", rates.Count > 0 ? string.Join(", ", rates) : null),
            .. review.Segments.Select(own => new NamedText($"Model options, {own.Name}", ModelOptions(review, own))),
            new("Rolled forward from", review.Previous),
            new("Data", review.Reading is { } reading ? Wording.Of(reading) : null),
            new("Comment", book.Comment),
        ];
        return all.Where(fact => fact.Text is not null);
    }

    public static SegmentAssumptions? Of(Review review, SegmentReview segment) =>
        review.Assumptions.Segments?.GetValueOrDefault(segment.Name);

    public static string Correlation(Assumptions assumptions) =>
        assumptions.Correlation?.Matrix is { } matrix
            ? "by pair, " + string.Join("; ", matrix.Select(row => string.Join(", ", row)))
            : $"{assumptions.Correlation?.Common ?? 0}";

    /// <summary>What the discounted unpaid and the risk adjustment rest on.</summary>
    public static string Discounting(Review review, BookTotal total)
    {
        var reviewed = review.Segments.Where(segment => segment.Error is null).ToList();
        var rates = AssumptionField.Of(nameof(Assumptions.DiscountRate));
        var rate = Shared(reviewed.Select(segment => Printed(rates, review, segment)));
        var level = Words.Percent(total.RiskLevel ?? review.Assumptions.RiskLevel);
        return $"The discount rate is {rate}, and this total's risk level is {level}.";

        static string Shared(IEnumerable<string> values) =>
            values.Distinct().ToList() is [var only] ? only : "each segment's own";
    }

    /// <summary>Null when all are at their defaults. The priors' version has a column of its own.</summary>
    private static string? ModelOptions(Review review, SegmentReview segment)
    {
        var config = Of(review, segment)?.ModelConfig ?? new ModelConfig();
        var options = AssumptionsFile.Describe(config with { InformedPriorsVersion = null });
        return options == "{}" ? null : options;
    }

    private static string Printed(AssumptionField field, Review review, SegmentReview segment) =>
        field.Printed(review.Assumptions.For(segment.Name)) ?? Words.Unknown;
}
