using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Judgements;

namespace Bondy.Views;

internal static class AssumptionTables
{
    public static Table Judgements(SegmentAssumptions? assumed) =>
        Columns.Tabulate(
            "Judgements",
            assumed is null ? [] : JudgementsOf(assumed).ToList(),
            new("On", row => row.Subject),
            new("Judgement", row => row.Choice),
            new("Comment", row => row.Comment ?? Words.Unknown)
        );

    public static Table Segments(Review review) =>
        Columns.Tabulate(
            "Assumptions by segment",
            review.Segments,
            new("Segment", segment => segment.Name),
            new("Currency", segment => segment.Currency ?? Words.Unknown),
            new("Line of business", segment => segment.LineOfBusiness ?? Words.Unknown),
            new("Priors", segment => segment.PriorsVersion ?? Words.Unknown),
            new("Seed", segment => segment.Seed is { } seed ? $"{seed}" : Words.Unknown),
            new("Discount rate", segment => DiscountRate(review, segment)),
            new("Risk level", segment => Words.Percent(segment.RiskLevel))
        );

    public static SegmentAssumptions? Of(Review review, SegmentReview segment) =>
        review.Assumptions.Segments?.GetValueOrDefault(segment.Name);

    public static string Correlation(Assumptions assumptions) =>
        assumptions.Correlation?.Matrix is { } matrix
            ? "by pair, " + string.Join("; ", matrix.Select(row => string.Join(", ", row)))
            : $"{assumptions.Correlation?.Common ?? 0}";

    /// <summary>What the discounted unpaid and the risk adjustment rest on.</summary>
    public static string Discounting(Review review)
    {
        var reviewed = review.Segments.Where(segment => segment.Error is null).ToList();
        var rate = Shared(reviewed.Select(segment => DiscountRate(review, segment)));
        var level = Shared(reviewed.Select(segment => Words.Percent(segment.RiskLevel)));
        return $"The discount rate is {rate}, and the risk level is {level}.";

        static string Shared(IEnumerable<string> values) =>
            values.Distinct().ToList() is [var only] ? only : "each segment's own";
    }

    /// <summary>Null when all are at their defaults. The priors' version has a column of its own.</summary>
    public static string? ModelOptions(Review review, SegmentReview segment)
    {
        var config = Of(review, segment)?.ModelConfig ?? new ModelConfig();
        var options = AssumptionsFile.Describe(config with { InformedPriorsVersion = null });
        return options == "{}" ? null : options;
    }

    private static string DiscountRate(Review review, SegmentReview segment)
    {
        var rates = (Of(review, segment)?.DiscountRate ?? review.Assumptions.DiscountRate)?.Numbers ?? [0];
        var listed = string.Join(", ", rates.Select(rate => Words.Percent(rate)));
        return rates.Skip(1).Any() ? $"{listed} by year" : listed;
    }

    public static IEnumerable<Judgement> JudgementsOf(SegmentAssumptions assumed)
    {
        if (assumed.Method is not null || assumed.Comment is not null)
        {
            yield return new("The segment", assumed.Method?.Title() ?? Words.Unknown, assumed.Comment, []);
        }

        foreach (var judgement in OnFactors("Paid", assumed.Paid).Concat(OnFactors("Reported", assumed.Reported)))
        {
            yield return judgement;
        }

        if (assumed.Expected is { } expected && expected != new ExpectedLossJudgement())
        {
            var ratio = expected.LossRatio is null ? "Cape Cod's" : Words.Percent(expected.LossRatio);
            yield return new(
                "Expected loss ratio",
                $"{ratio}, trend {Words.Percent(expected.Trend)}",
                expected.Comment,
                ["expected"]
            );
        }

        foreach (var (origin, judgement) in assumed.Origins ?? new Dictionary<string, OriginJudgement>())
        {
            yield return new($"Origin {origin}", Describe(judgement), judgement.Comment, ["origins", origin]);
        }
    }

    private static IEnumerable<Judgement> OnFactors(string losses, FactorJudgements? judged)
    {
        var member = losses.ToLowerInvariant();
        foreach (var ratio in judged?.Exclude ?? [])
        {
            yield return new(
                $"{losses} ratio of {ratio.Origin} from {Words.Age(ratio.Age)} months",
                "Excluded",
                ratio.Comment,
                [member, "exclude", new { ratio.Origin, ratio.Age }]
            );
        }

        if (judged?.Average is { } average)
        {
            yield return new($"{losses} factors", Describe(average), average.Comment, [member, "average"]);
        }

        foreach (var factor in judged?.Factors ?? [])
        {
            var subject = $"{losses} factor from {Words.Age(factor.Age)} months";
            var comment = factor.Average?.Comment is { } own ? Joined(" ", factor.Comment, own) : factor.Comment;
            yield return new(subject, Describe(factor), comment, [member, "factors", new { factor.Age }]);
        }

        if (judged?.Tail is { } tail)
        {
            yield return new($"{losses} tail", $"Typed: {tail.Factor}", tail.Comment, [member, "tail"]);
        }
    }

    private static string Describe(FactorJudgement judgement) =>
        judgement switch
        {
            { Factor: { } typed } => $"Typed: {typed}",
            { Average: { } average } => Describe(average),
            _ => Words.Unknown,
        };

    private static string Describe(Average average)
    {
        var weighting = average.Weighting == Weighting.Volume ? "Volume-weighted" : "Simple";
        var ratios = average.Latest is { } latest ? $"the latest {latest}" : "all ratios";
        var trimmed = average.WithoutHighAndLow ? ", without the high and low" : "";
        return $"{weighting} average of {ratios}{trimmed}";
    }

    private static string Describe(OriginJudgement judgement) =>
        Joined(
            "; ",
            judgement.Method?.Title(),
            judgement.Weights is { } weights ? Words.Weights(weights) : null,
            judgement.Ultimate is { } ultimate ? $"Typed ultimate: {ultimate:#,0.######}" : null,
            judgement.ExpectedLossRatio is { } ratio ? $"Expected loss ratio: {Words.Percent(ratio)}" : null,
            judgement.OnLevelFactor is { } factor ? $"On-level factor: {factor}" : null
        );

    private static string Joined(string separator, params string?[] parts) =>
        string.Join(separator, parts.OfType<string>().DefaultIfEmpty(Words.Unknown));

    /// <param name="Steps">To its <see cref="Place"/>, from the segment's.</param>
    internal sealed record Judgement(string Subject, string Choice, string? Comment, object[] Steps);
}
