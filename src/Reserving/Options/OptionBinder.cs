using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using static Bondy.Triangles.InputException;

namespace Bondy.Reserving.Options;

/// <summary>
/// Fills option records from a user's JSON. The serializer cannot do what the protocol needs: null means the default,
/// 84.0 is a whole number, and every refusal names the option and what it takes.
/// </summary>
internal static class OptionBinder
{
    public static T Bind<T>(JsonElement json, string name = "") => (T)Bind(json, typeof(T), name);

    /// <param name="triangle">Unless null, reads the request's triangle, for which the JSON has a stand-in.</param>
    public static T Bind<T>(JsonElement request, Func<Triangle>? triangle) => (T)Bind(request, typeof(T), "", triangle);

    public static IEnumerable<JsonPropertyInfo> OptionsOf(Type type) =>
        Json.Options.GetTypeInfo(type).Properties.Where(property => property.Set is not null);

    public static InputException Unknown(string key, string owner, IEnumerable<string> known)
    {
        var choices = string.Join(", ", known.DefaultIfEmpty("none"));
        return new(
            "unknown_option",
            $"{owner} has the unknown option {Quote(key)}. It takes {choices}.",
            Quote(key)[1..^1]
        );
    }

    /// <summary>Refuses a request whose field names no model type, since its options then mean nothing.</summary>
    public static void CheckModelType(JsonElement request, string field, ModelClass? modelClass)
    {
        if (request.ValueKind != JsonValueKind.Object)
        {
            return;
        }

        try
        {
            if (request.TryGetProperty(field, out var name) && name.ValueKind == JsonValueKind.String)
            {
                ModelType.Named(name.ToString(), modelClass, field);
            }
        }
        catch (InvalidOperationException)
        {
            // Binding goes on to say where the text is not valid Unicode.
        }
    }

    private static object Bind(JsonElement json, Type declared, string name, Func<Triangle>? triangle = null)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        try
        {
            return Json.Options.GetTypeInfo(type) switch
            {
                _ when type == typeof(Triangle) && triangle is not null => triangle(),
                { Kind: JsonTypeInfoKind.Object } info => Record(json, info, name, triangle),
                { Kind: JsonTypeInfoKind.Enumerable, ElementType: { } item } => List(json, item, name),
                { Kind: JsonTypeInfoKind.Dictionary, ElementType: { } item } => Dictionary(json, item, name),
                _ => Single(json, type, name),
            };
        }
        catch (InvalidOperationException)
        {
            throw Option(
                name.Length > 0 ? name : "The body",
                "holds text that is not valid Unicode. Send it as UTF-8."
            );
        }
    }

    private static object Record(JsonElement json, JsonTypeInfo info, string name, Func<Triangle>? triangle)
    {
        var owner = name.Length > 0 ? name : "The request";
        var options = OptionsOf(info.Type).ToList();
        foreach (var option in options)
        {
            if (ModelTypeNameAttribute.On(option) is { } names)
            {
                CheckModelType(json, option.Name, names.ModelClass);
            }
        }

        var record = info.CreateObject?.Invoke()
            ?? throw new NotSupportedException($"{info.Type} needs a plain constructor.");
        var given = new HashSet<string>();
        foreach (var (key, value) in Members(json, owner))
        {
            var option = options.Find(option => option.Name == key)
                ?? throw Unknown(key, owner, options.Select(option => option.Name));
            if (value.ValueKind != JsonValueKind.Null)
            {
                option.Set?.Invoke(record, Bind(value, option.PropertyType, Path(name, key), triangle));
                given.Add(key);
            }
        }

        if (options.Find(option => option.IsRequired && !given.Contains(option.Name)) is { } missing)
        {
            throw new InputException("missing_option", $"{owner} needs {missing.Name}.", Path(name, missing.Name));
        }

        return record;
    }

    private static Array List(JsonElement json, Type item, string name)
    {
        if (json.ValueKind != JsonValueKind.Array)
        {
            throw Wrong(json, name, "a list");
        }

        var list = Array.CreateInstance(item, json.GetArrayLength());
        foreach (var (index, element) in json.EnumerateArray().Index())
        {
            var isGap = element.ValueKind == JsonValueKind.Null && Nullable.GetUnderlyingType(item) is not null;
            list.SetValue(isGap ? null : Bind(element, item, $"{name}[{index}]"), index);
        }

        return list;
    }

    private static IDictionary Dictionary(JsonElement json, Type item, string name)
    {
        var dictionary =
            Activator.CreateInstance(typeof(OrderedDictionary<,>).MakeGenericType(typeof(string), item)) as IDictionary
            ?? throw new NotSupportedException();
        foreach (var (key, value) in Members(json, name).Where(member => member.Value.ValueKind != JsonValueKind.Null))
        {
            // Metadata may be a number or a flag, and is matched as text.
            var asText =
                item == typeof(string)
                && value.ValueKind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False;
            dictionary[key] = asText ? value.GetRawText() : Bind(value, item, Path(name, Quote(key)[1..^1]));
        }

        return dictionary;
    }

    private static IEnumerable<(string Key, JsonElement Value)> Members(JsonElement json, string name)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw Wrong(json, name, "a JSON object");
        }

        var seen = new HashSet<string>();
        foreach (var member in json.EnumerateObject())
        {
            if (!seen.Add(member.Name))
            {
                throw Option(name, $"has {Quote(member.Name)} twice. Keep one.");
            }

            yield return (member.Name, member.Value);
        }
    }

    private static object Single(JsonElement json, Type type, string name) =>
        type switch
        {
            _ when type == typeof(string) => Text(json) ?? throw Wrong(json, name, "text"),
            _ when type == typeof(bool) => Flag(json) ?? throw Wrong(json, name, "true or false"),
            _ when type == typeof(double) => Number(json) ?? throw Wrong(json, name, "a finite number"),
            _ when type == typeof(int) => Whole(json)
                ?? throw Wrong(json, name, "a whole number of at most 2,147,483,647"),
            _ when type == typeof(long) => LongWhole(json)
                ?? throw Wrong(json, name, "a whole number of at most 63 bits"),
            _ when type == typeof(DateOnly) => Date(json) ?? throw Wrong(json, name, "a real date, as YYYY-MM-DD"),
            _ when type == typeof(Triangle) => BermudaJson.Read(JsonMarshal.GetRawUtf8Value(json)),
            { IsEnum: true } => Choice(json, type, name),
            _ => Converted(json, type, name),
        };

    private static string? Text(JsonElement json) => json.ValueKind == JsonValueKind.String ? json.GetString() : null;

    private static bool? Flag(JsonElement json) =>
        json.ValueKind is JsonValueKind.True or JsonValueKind.False ? json.GetBoolean() : null;

    private static double? Number(JsonElement json) =>
        json.ValueKind == JsonValueKind.Number && json.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : null;

    private static int? Whole(JsonElement json) =>
        Number(json) is { } number && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue ? (int)number : null;

    private static long? LongWhole(JsonElement json)
    {
        if (Number(json) is null || !json.TryGetDecimal(out var exact))
        {
            return null;
        }

        return decimal.IsInteger(exact) && Math.Abs(exact) <= long.MaxValue ? (long)exact : null;
    }

    private static DateOnly? Date(JsonElement json) =>
        DateOnly.TryParseExact(
            Text(json),
            "yyyy-MM-dd",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var date
        )
            ? date
            : null;

    private static object Choice(JsonElement json, Type type, string name)
    {
        var choices = Enum.GetValues(type).Cast<object>().ToList();
        var wanted = Text(json)?.Replace("_", "", StringComparison.Ordinal);
        var chosen = choices.Find(choice =>
            string.Equals(choice.ToString(), wanted, StringComparison.OrdinalIgnoreCase)
        );
        if (chosen is null)
        {
            var names = choices.Select(choice => Json.Write(choice).Trim('"'));
            throw Wrong(json, name, "one of " + string.Join(", ", names));
        }

        return chosen;
    }

    private static object Converted(JsonElement json, Type type, string name)
    {
        try
        {
            return json.Deserialize(type, Json.Options) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            var form = type.GetCustomAttribute<JsonFormAttribute>()?.Description;
            throw Wrong(json, name, form ?? "a number, or a list of numbers");
        }
    }

    private static InputException Wrong(JsonElement json, string name, string wanted) =>
        Option(name, $"is {Quote(Text(json) ?? json.GetRawText())}, but must be {wanted}.");

    private static string Path(string parent, string key) => parent.Length > 0 ? $"{parent}.{key}" : key;
}
