using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Bondy.Models.Options;

namespace Bondy.Reserving.Options;

internal static class Json
{
    public static JsonSerializerOptions Options { get; } =
        Configure(
            new JsonSerializerOptions
            {
                TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(ListModelOptions),
            },
            freeze: true
        );

    public static JsonSerializerOptions Configure(JsonSerializerOptions options, bool freeze = false)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower));

        // Messages are read in terminals. JSON is never put inside a page, and is sent with nosniff.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        if (freeze)
        {
            options.MakeReadOnly();
        }

        return options;
    }

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    /// <summary>For JSON that we wrote. A user's goes through <see cref="OptionBinder"/>.</summary>
    public static T Read<T>(string json) =>
        JsonSerializer.Deserialize<T>(json, Options)
        ?? throw new InvalidDataException($"The stored {typeof(T).Name} is null.");

    /// <summary>Gives model_config the options of every model type's record, and so the binder and the flags.</summary>
    private static void ListModelOptions(JsonTypeInfo info)
    {
        if (info.Type != typeof(ModelConfig))
        {
            return;
        }

        info.Properties.Clear();
        foreach (var option in ModelOption.All)
        {
            var property = info.CreateJsonPropertyInfo(option.Property.PropertyType, option.Name);
            property.AttributeProvider = option.Property;
            property.Get = config => ((ModelConfig)config).ValueOf(option);
            property.Set = (config, value) => ((ModelConfig)config).Set(value, option.Property.Name);
            info.Properties.Add(property);
        }
    }
}
