using System.ComponentModel;
using Bondy.Models.Classical;
using Bondy.Models.Data;

namespace Bondy.Models;

/// <summary>The triangle that a method may start from.</summary>
public abstract record MethodOptions
{
    [Description("A triangle to take the data from.")]
    public Triangle? TriangleData { get; init; }

    [Description("A stored triangle, instead of triangle_data.")]
    public string? TriangleName { get; init; }

    [Description("The triangle's field: this word plus _loss."), DefaultValue(LossDefinition.Paid)]
    public LossDefinition LossDefinition { get; init; }

    [Description("Only the slices with this metadata.")]
    public IReadOnlyDictionary<string, string>? Slice { get; init; }

    internal LossData? Data(NoticeLog notices)
    {
        var data = TriangleData is null ? null : new LossData(TriangleData, LossDefinition, Slice);
        notices.Add(data?.Notices ?? []);
        return data;
    }

    internal LossData? OneSlice(NoticeLog notices) =>
        Data(notices) switch
        {
            { } data when data.Origins.DistinctBy(origin => origin.Slice).Count() > 1 => throw InputException.Option(
                "slice",
                $"must choose one of the triangle's {data.Slices.Count} slices for this method."
            ),
            { Origins.Count: > MethodRules.Longest } => throw new InputException(
                "too_large",
                $"This method takes at most {MethodRules.Longest:N0} origins. Use longer periods."
            ),
            var data => data,
        };
}

/// <summary>
/// Age-to-age factors, given or averaged from a triangle. Ages run from period start, as in the papers.
/// </summary>
public abstract record FactorOptions : MethodOptions
{
    [Description("The factors, instead of a triangle's volume-weighted ones.")]
    public IReadOnlyList<double>? AgeToAge { get; init; }

    [Description("With age_to_age: the months that each factor spans. Default 12.")]
    public double? PeriodMonths { get; init; }

    [Description("With age_to_age: the age at which the first starts. Default: one period.")]
    public double? FirstAgeMonths { get; init; }

    [Description("Further ages at which to report the curve.")]
    public IReadOnlyList<double>? AgesMonths { get; init; }

    /// <summary>Empty when there are neither factors nor a triangle.</summary>
    internal List<AgeFactor> Factors(NoticeLog notices, out double? originMonths)
    {
        originMonths = null;
        if (TriangleData is not null && (AgeToAge is not null || (PeriodMonths ?? FirstAgeMonths) is not null))
        {
            throw InputException.Option(
                "age_to_age",
                "and its period_months and first_age_months cannot be given with a triangle, "
                    + "which has its own. Give one or the other."
            );
        }

        if (Data(notices) is { } data)
        {
            var length = Math.Round(data.Origins[0].Period.LengthInMonths, 1);
            originMonths = length;
            return LinkRatios
                .Of(data, notices)
                .ConvertAll(ratio => new AgeFactor(ratio.Link.From + length, ratio.Link.To + length, ratio.Factor));
        }

        var months = MethodRules.PeriodMonths(PeriodMonths);
        var first = MethodRules.StartAge(FirstAgeMonths ?? months, "first_age_months");
        return AgeToAge is null
            ? []
            :
            [
                .. MethodRules
                    .Positive(AgeToAge, "age_to_age", 1)
                    .Select((factor, i) => new AgeFactor(first + (i * months), first + ((i + 1) * months), factor)),
            ];
    }
}
