using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Bondy.Models.Options;

/// <summary>Checks option records against their attributes, which the API's schema shows too.</summary>
internal static class OptionRules
{
    private static readonly ConcurrentDictionary<Type, Rule[]> Rules = new();

    public static string NameOf(PropertyInfo option) =>
        option.GetCustomAttribute<JsonPropertyNameAttribute>()?.Name
        ?? JsonNamingPolicy.SnakeCaseLower.ConvertName(option.Name);

    public static void Check(object options)
    {
        foreach (var (name, property, range) in RulesOf(options.GetType()))
        {
            if (
                range is not null
                && property.GetValue(options) is { } value
                && (value is double.NaN || !range.IsValid(value))
            )
            {
                var low = range.MinimumIsExclusive ? "above" : "at least";
                var high = range.MaximumIsExclusive ? "below" : "at most";
                throw InputException.Option(
                    name,
                    $"is {value}, but must be {low} {range.Minimum} and {high} {range.Maximum}."
                );
            }
        }
    }

    /// <summary>The JSON names of the options that differ from their defaults.</summary>
    public static IEnumerable<string> Stated<T>(T options)
        where T : new()
    {
        var defaults = new T();
        return RulesOf(typeof(T))
            .Where(option => !Equals(option.Property.GetValue(options), option.Property.GetValue(defaults)))
            .Select(option => option.Name);
    }

    private static Rule[] RulesOf(Type record) =>
        Rules.GetOrAdd(record, type => Array.ConvertAll(type.GetProperties(), RuleOf));

    private static Rule RuleOf(PropertyInfo property)
    {
        // The attribute sets itself up on first use, which is not safe from two threads.
        var range = property.GetCustomAttribute<RangeAttribute>();
        range?.IsValid(null);
        return new Rule(NameOf(property), property, range);
    }

    private sealed record Rule(string Name, PropertyInfo Property, RangeAttribute? Range);
}
