using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reviews.Judgements;

/// <summary>Assumptions as a file for people and version control: indented, with only what was set.</summary>
internal static class AssumptionsFile
{
    private static readonly JsonSerializerOptions Compact = new(Json.Options)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        TypeInfoResolver = Json.Options.TypeInfoResolver?.WithAddedModifier(LeaveOutModelDefaults),
    };

    private static readonly JsonSerializerOptions Indented = new(Compact) { WriteIndented = true, NewLine = "\n" };

    public static string Write(Assumptions assumptions) => JsonSerializer.Serialize(assumptions, Indented) + "\n";

    /// <summary>The options that are not at their defaults, on one line.</summary>
    public static string Describe(ModelConfig config) => JsonSerializer.Serialize(config, Compact);

    public static Assumptions Read(byte[] file)
    {
        try
        {
            // A stream, since its reader skips the byte order mark that some editors write.
            using var json = JsonDocument.Parse(new MemoryStream(file));
            return OptionBinder.Bind<Assumptions>(json.RootElement, "assumptions");
        }
        catch (JsonException fault)
        {
            throw InputException.Option("assumptions", $"is not valid JSON. Mend line {fault.LineNumber + 1}.");
        }
    }

    private static void LeaveOutModelDefaults(JsonTypeInfo info)
    {
        if (info.Type != typeof(ModelConfig) && info.Type != typeof(AutofitOverride))
        {
            return;
        }

        var untouched = Activator.CreateInstance(info.Type) ?? throw new NotSupportedException();
        foreach (var property in info.Properties)
        {
            var usual = property.Get?.Invoke(untouched);
            property.ShouldSerialize = (_, value) => value is not null && !value.Equals(usual);
        }
    }
}
