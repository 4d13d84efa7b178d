using System.Text.Json;
using System.Text.Json.Serialization;
using Bondy.Reserving.Options;

namespace Bondy.Reserving.Reviews.Contracts;

/// <summary>Names one of a review's methods. In JSON, text such as paid_chain_ladder.</summary>
[JsonConverter(typeof(Converter)), JsonForm("a method's name, such as paid_chain_ladder")]
internal sealed record MethodName(string Text)
{
    internal sealed class Converter : JsonConverter<MethodName>
    {
        public override MethodName Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(reader.GetString() ?? "");

        public override void Write(Utf8JsonWriter writer, MethodName value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Text);
    }
}
