using System.Text.Json;
using System.Text.Json.Serialization;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>What the review assumed, in words and as the JSON that repeats it.</summary>
internal static class AssumptionSheets
{
    private static readonly JsonSerializerOptions Brief = new(Json.Options)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    private static readonly JsonSerializerOptions Indented = new(Brief) { WriteIndented = true, NewLine = "\n" };

    public static void WriteReadable(SheetWriter sheet, Review review)
    {
        var book = review.Assumptions;
        sheet.Title("Assumptions", Captions.Basis(review));
        sheet.Heading("The whole book");
        Fact(sheet, "Stored as", review.Id);
        Fact(sheet, "Rolled forward from", review.Previous);
        WriteShared(sheet, book);
        Fact(sheet, "Correlation between segments", book.Correlation is { } joint ? Json.Write(joint) : null);
        foreach (var (currency, rate) in book.ExchangeRates ?? new Dictionary<string, double>())
        {
            Fact(sheet, $"Exchange rate of {currency}", $"{rate}");
        }

        foreach (var segment in review.Segments)
        {
            var assumed = book.Segments?.GetValueOrDefault(segment.Name) ?? new SegmentAssumptions();
            sheet.Heading($"Segment {segment.Name}");
            Fact(sheet, "Priors version", segment.PriorsVersion);
            WriteShared(
                sheet,
                assumed with
                {
                    Seed = segment.Seed ?? assumed.Seed,
                    LineOfBusiness = segment.LineOfBusiness ?? assumed.LineOfBusiness,
                    RiskLevel = segment.RiskLevel ?? assumed.RiskLevel,
                }
            );
            WriteJudgements(sheet, assumed);
        }
    }

    public static void WriteJson(SheetWriter sheet, Review review)
    {
        sheet.Title(
            "Assumptions as JSON",
            "Copy the lines below into a file. With the same data, it repeats the review."
        );
        foreach (var line in JsonSerializer.Serialize(review.Assumptions, Indented).Split('\n'))
        {
            sheet.Line(line);
        }
    }

    /// <summary>As text, since a spreadsheet would round a seed to 15 digits.</summary>
    private static void Fact(SheetWriter sheet, string name, string? value)
    {
        if (value is not null)
        {
            sheet.Line(name, value);
        }
    }

    private static void WriteShared(SheetWriter sheet, SharedAssumptions assumed)
    {
        Fact(sheet, "Seed", assumed.Seed is { } seed ? $"{seed}" : null);
        Fact(sheet, "Line of business", assumed.LineOfBusiness);
        if (assumed.DiscountRate is { Numbers: var rates })
        {
            var name = rates.Count > 1 ? "Spot rates by year" : "Discount rate";
            Fact(sheet, name, string.Join(", ", rates.Select(Percent)));
        }

        Fact(sheet, "Risk level", assumed.RiskLevel is { } level ? Percent(level) : null);
        if (assumed.Comment is { } comment)
        {
            sheet.Paragraph($"Comment: {comment}");
        }
    }

    private static void WriteJudgements(SheetWriter sheet, SegmentAssumptions assumed)
    {
        Fact(sheet, "Method", assumed.Method?.Title());
        if (assumed.ModelConfig is { } config)
        {
            sheet.Paragraph($"Model options: {JsonSerializer.Serialize(config, Brief)}");
        }

        var lines = Captions.Judgements(assumed.Paid).Select(line => $"Paid link ratios. {line}").ToList();
        lines.AddRange(Captions.Judgements(assumed.Reported).Select(line => $"Reported link ratios. {line}"));
        if (assumed.Expected is { } expected)
        {
            var ratio = expected.LossRatio is { } typed ? Percent(typed) : "Cape Cod's";
            var words = $"Expected loss ratio: {ratio}, with a yearly trend of {Percent(expected.Trend)}";
            lines.Add(Captions.Commented(words, expected.Comment));
        }

        foreach (var (origin, judgement) in assumed.Origins ?? new Dictionary<string, OriginJudgement>())
        {
            var choices = string.Join("; ", Choices(judgement).DefaultIfEmpty("no change"));
            lines.Add(Captions.Commented($"Origin {origin}: {choices}", judgement.Comment));
        }

        lines.ForEach(sheet.Paragraph);
    }

    private static IEnumerable<string> Choices(OriginJudgement judgement)
    {
        if (judgement.Method is { } method)
        {
            yield return method.Title();
        }

        foreach (var (name, weight) in judgement.Weights ?? new Dictionary<string, double>())
        {
            yield return $"{Percent(weight)} {Methods.Named(name)?.Title() ?? name}";
        }

        if (judgement.Ultimate is { } ultimate)
        {
            yield return $"a typed ultimate of {ultimate:#,0.######}";
        }

        if (judgement.ExpectedLossRatio is { } ratio)
        {
            yield return $"an expected loss ratio of {Percent(ratio)}";
        }

        if (judgement.OnLevelFactor is { } factor)
        {
            yield return $"an on-level factor of {factor}";
        }
    }

    private static string Percent(double share) => $"{100 * share:0.######}%";
}
