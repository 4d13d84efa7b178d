using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Judgements;
using Bondy.Reserving.Reviews.Methods;

namespace Bondy.Reserving.Reports;

/// <param name="Steps">Its place in the segment's assumptions: names of members, or members that pick an item.</param>
internal sealed record Judgement(string Subject, string Choice, string? Comment, object[] Steps)
{
    /// <summary>As <see cref="SegmentReview.WithoutEffect"/> names it.</summary>
    public required string Key { get; init; }

    public bool IsWithoutEffect { get; init; }

    public string ChoiceAndEffect => IsWithoutEffect ? $"{Choice}. It changes nothing in the selection" : Choice;

    public string Sentence => $"{Subject}. {ChoiceAndEffect}.{(Comment is null ? "" : $" Comment: {Comment}")}";
}

/// <summary>A segment's judgements in words, the same on the page, in the report and in the workbook.</summary>
internal static class JudgementWords
{
    public static IEnumerable<Judgement> Of(Review review, SegmentReview segment) =>
        Marked(Of(review.Assumptions.Segments?.GetValueOrDefault(segment.Name) ?? new()), segment);

    public static IEnumerable<Judgement> OnFactors(SegmentReview segment, LossKinds losses, FactorJudgements? judged) =>
        Marked(OnFactors(losses, judged), segment);

    private static IEnumerable<Judgement> Marked(IEnumerable<Judgement> judgements, SegmentReview segment) =>
        judgements.Select(one => one with { IsWithoutEffect = segment.WithoutEffect.Contains(one.Key) });

    private static IEnumerable<Judgement> Of(SegmentAssumptions assumed)
    {
        if (assumed.Method is not null || assumed.Comment is not null)
        {
            yield return new("The segment", Title(assumed.Method) ?? Words.Unknown, assumed.Comment, [])
            {
                Key = SingleJudgement.Method,
            };
        }

        foreach (
            var judgement in OnFactors(LossKinds.Paid, assumed.Paid)
                .Concat(OnFactors(LossKinds.Reported, assumed.Reported))
        )
        {
            yield return judgement;
        }

        if (assumed.Expected is { } expected and not { LossRatio: null, Trend: 0, Comment: null })
        {
            var ratio = expected.LossRatio is null ? "Cape Cod's" : Words.Percent(expected.LossRatio);
            yield return new(
                "Expected loss ratio",
                $"{ratio}, trend {Words.Percent(expected.Trend)}",
                expected.Comment,
                ["expected"]
            )
            {
                Key = SingleJudgement.Expected,
            };
        }

        if (assumed.SeverityTrend is { } trend)
        {
            yield return new("Severity trend", $"{Words.Percent(trend)} a year", null, [SingleJudgement.SeverityTrend])
            {
                Key = SingleJudgement.SeverityTrend,
            };
        }

        foreach (var (origin, judgement) in assumed.Origins ?? new Dictionary<string, OriginJudgement>())
        {
            yield return new($"Origin {origin}", Describe(judgement), judgement.Comment, ["origins", origin])
            {
                Key = SingleJudgement.OfOrigin(origin),
            };
        }
    }

    private static IEnumerable<Judgement> OnFactors(LossKinds losses, FactorJudgements? judged)
    {
        var member = losses.Word();
        foreach (var ratio in judged?.Exclude ?? [])
        {
            yield return new(
                $"{losses} ratio of {ratio.Origin} from {Words.Age(ratio.Age)} months",
                "Excluded",
                ratio.Comment,
                [member, "exclude", new { ratio.Origin, ratio.Age }]
            )
            {
                Key = SingleJudgement.Of(losses, ratio),
            };
        }

        if (judged?.Average is { } average)
        {
            yield return new($"{losses} factors", Describe(average), average.Comment, [member, "average"])
            {
                Key = SingleJudgement.OfAverage(losses),
            };
        }

        foreach (var factor in judged?.Factors ?? [])
        {
            var subject = $"{losses} factor from {Words.Age(factor.Age)} months";
            var comment = factor.Average?.Comment is { } own ? Joined(" ", factor.Comment, own) : factor.Comment;
            yield return new(subject, Describe(factor), comment, [member, "factors", new { factor.Age }])
            {
                Key = SingleJudgement.Of(losses, factor),
            };
        }

        if (judged?.Tail is { } tail)
        {
            var since = tail.Age is { } age ? $" from {Words.Age(age)} months, less what has developed since" : "";
            yield return new($"{losses} tail", $"Typed: {tail.Factor}{since}", tail.Comment, [member, "tail"])
            {
                Key = SingleJudgement.OfTail(losses),
            };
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
            Title(judgement.Method),
            judgement.Weights is { } weights ? Words.Weights(weights) : null,
            judgement.Ultimate is { } ultimate ? $"Typed ultimate: {ultimate:#,0.######}" : null,
            judgement.ExpectedLossRatio is { } ratio ? $"Expected loss ratio: {Words.Percent(ratio)}" : null,
            judgement.OnLevelFactor is { } factor ? $"On-level factor: {factor}" : null
        );

    private static string Joined(string separator, params string?[] parts) =>
        string.Join(separator, parts.OfType<string>().DefaultIfEmpty(Words.Unknown));

    private static string? Title(MethodName? method) => method is null ? null : ReviewMethods.TitleOf(method.Text);
}
