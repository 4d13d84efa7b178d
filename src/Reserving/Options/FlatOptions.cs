using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Bondy.Reserving.Options;

/// <param name="Parents">The names of the records that lead to it.</param>
internal sealed record FlatOption(string[] Parents, JsonPropertyInfo Option);

/// <summary>
/// Options given as plain text, in a query string, a form or on a command line. A nested option goes by its own name
/// (<c>chains=2</c>), a list is separated by commas, a dictionary is <c>key:value</c> pairs, and any of them may be
/// JSON instead.
/// </summary>
internal sealed class FlatOptions(IEnumerable<KeyValuePair<string, string>> pairs)
{
    private const int DeepestJson = 8;

    private readonly List<KeyValuePair<string, string>> _left = [.. pairs.Where(pair => pair.Value.Length > 0)];
    private readonly List<string> _known = [];

    /// <summary>Each option, nested ones included. Where two share a name, the first has it.</summary>
    public static IEnumerable<FlatOption> Flatten(Type type) => Walk(type, []).DistinctBy(found => found.Option.Name);

    public static bool IsRecord(Type type) =>
        Json.Options.GetTypeInfo(type).Kind == JsonTypeInfoKind.Object && !type.IsValueType;

    /// <summary>Binds the options that belong to <typeparamref name="T"/>, leaving the rest for another call.</summary>
    public T Take<T>()
    {
        var root = new JsonObject();
        foreach (var (parents, option) in Flatten(typeof(T)))
        {
            _known.Add(option.Name);
            var values = _left.Where(pair => pair.Key == option.Name).Select(pair => pair.Value).ToList();
            if (_left.RemoveAll(pair => pair.Key == option.Name) > 0)
            {
                if (ModelTypeNameAttribute.On(option) is { } names)
                {
                    ModelType.Named(values[0], names.ModelClass, option.Name);
                }

                var owner = parents.Aggregate(root, (node, parent) =>
                    (node[parent] ??= new JsonObject()) as JsonObject
                    ?? throw InputException.Option(parent, "must be a JSON object.")
                );
                owner[option.Name] = Node(values, option.PropertyType, option.Name);
            }
        }

        return OptionBinder.Bind<T>(JsonSerializer.SerializeToElement(root));
    }

    /// <summary>Like <see cref="Take"/>, then refuses whatever is left.</summary>
    public T TakeLast<T>()
    {
        var options = Take<T>();
        RefuseRest();
        return options;
    }

    public void RefuseRest(string owner = "The request")
    {
        if (_left is [var first, ..])
        {
            throw OptionBinder.Unknown(first.Key, owner, _known);
        }
    }

    private static IEnumerable<FlatOption> Walk(Type type, string[] parents)
    {
        var options = OptionBinder.OptionsOf(type).Where(option => option.PropertyType != typeof(Triangle)).ToList();

        // Of two records of one type, the inherited one has the plain names, and the other is reached only as JSON.
        var nested = options
            .Where(option => IsRecord(option.PropertyType))
            .OrderBy(option => option.DeclaringType == type)
            .DistinctBy(option => option.PropertyType);
        return options
            .Select(option => new FlatOption(parents, option))
            .Concat(nested.SelectMany(option => Walk(option.PropertyType, [.. parents, option.Name])));
    }

    private static JsonNode? Node(List<string> values, Type type, string name)
    {
        var info = Json.Options.GetTypeInfo(type);
        var text = string.Join(',', values);
        var items = text.Split(',', StringSplitOptions.TrimEntries);
        return info.Kind switch
        {
            _ when type != typeof(string) && text[0] is '{' or '[' => Parse(text, name),
            JsonTypeInfoKind.Enumerable => new JsonArray([.. items.Select(item => Scalar(item, info.ElementType))]),
            JsonTypeInfoKind.Dictionary => Entries(values.Count > 1 ? values : items, info.ElementType, name),
            _ when values.Count > 1 => throw InputException.Option(name, "is given twice. Keep one."),
            _ when type == typeof(Resolution) => new JsonArray([
                .. text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Select(item => Scalar(item, null)),
            ]),
            _ => Scalar(text, type),
        };
    }

    private static JsonObject Entries(IEnumerable<string> items, Type? type, string name)
    {
        var entries = new JsonObject();
        foreach (var item in items)
        {
            var pair = item.Split([':', '='], 2, StringSplitOptions.TrimEntries);
            if (pair is not [var key, var value] || !entries.TryAdd(key, Scalar(value, type)))
            {
                throw InputException.Option(
                    name,
                    $"has {InputException.Quote(item)}, but takes key:value pairs, each key once, or a JSON object."
                );
            }
        }

        return entries;
    }

    private static JsonNode Scalar(string text, Type? type) =>
        text switch
        {
            _ when type == typeof(string) => text,
            _ when bool.TryParse(text, out var flag) => flag,
            _ when long.TryParse(text, CultureInfo.InvariantCulture, out var whole) => whole,
            _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                    && double.IsFinite(number) => number,
            _ => text,
        };

    private static JsonNode? Parse(string text, string name)
    {
        try
        {
            var node = JsonNode.Parse(
                text,
                documentOptions: new() { AllowDuplicateProperties = false, MaxDepth = DeepestJson }
            );

            // Escapes are only decoded on use.
            node?.ToJsonString();
            return node;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw InputException.Option(name, $"is not valid JSON: {InputException.Quote(text)}.");
        }
    }
}
