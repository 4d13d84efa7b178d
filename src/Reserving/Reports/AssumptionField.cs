using System.Reflection;
using System.Text.Json;
using Bondy.Models.Options;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reports;

/// <summary>An assumption that has a <see cref="LabelAttribute"/>.</summary>
internal sealed record AssumptionField(PropertyInfo Property, LabelAttribute Label)
{
    private static readonly IReadOnlyList<AssumptionField> All =
    [
        .. typeof(Assumptions)
            .GetProperties()
            .SelectMany(
                property => property.GetCustomAttributes<LabelAttribute>(),
                (property, label) => new AssumptionField(property, label)
            )
            .OrderByDescending(one => one.IsShared),
    ];

    /// <summary>As in JSON.</summary>
    public string Name => OptionRules.NameOf(Property);

    /// <summary>Whether a segment may have its own.</summary>
    public bool IsShared => Property.DeclaringType == typeof(SharedAssumptions);

    /// <summary>As in JSON. Empty unless it is a choice.</summary>
    public IEnumerable<string> Choices =>
        Nullable.GetUnderlyingType(Property.PropertyType) is { IsEnum: true } type
            ? Enum.GetNames(type).Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)
            : [];

    /// <summary>For a reader. Null if it is not set.</summary>
    public string? Printed(SharedAssumptions assumed) =>
        Property.GetValue(assumed) switch
        {
            PriorValue { Numbers: [var rate] } => Words.Percent(rate),
            PriorValue rates => $"{string.Join(", ", rates.Numbers.Select(rate => Words.Percent(rate)))} by year",
            double share when Label.Kind == FieldKind.Percent => Words.Percent(share),
            _ => Typed(assumed),
        };

    /// <summary>As the page's field holds it.</summary>
    public string? Typed(SharedAssumptions? assumed) =>
        (assumed is null ? null : Property.GetValue(assumed)) switch
        {
            null => null,
            PriorValue rates => string.Join(' ', rates.Numbers.Select(rate => Words.TypedPercent(rate))),
            double share when Label.Kind == FieldKind.Percent => Words.TypedPercent(share),
            Enum choice => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{choice}"),
            var value => $"{value}",
        };

    public static IEnumerable<AssumptionField> For(Review review) =>
        All.Where(one => !one.Label.NeedsPrevious || review.Previous is not null);

    public static AssumptionField Of(string property) => All.Single(one => one.Property.Name == property);
}
