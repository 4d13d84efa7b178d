using System.Text.Json;
using System.Text.Json.Serialization;
using Bondy.Reserving.Options;

namespace Bondy.Reserving.Reviews.Contracts;

/// <summary>One number for every pair of segments, or a matrix.</summary>
[JsonConverter(typeof(Converter)), JsonForm("a number, or a list of rows of numbers")]
internal sealed record SegmentCorrelation(double Common, IReadOnlyList<IReadOnlyList<double>>? Matrix = null)
{
    public double Between(int first, int second) => Matrix?[first][second] ?? (first == second ? 1 : Common);

    internal sealed class Converter : JsonConverter<SegmentCorrelation>
    {
        public override SegmentCorrelation Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        )
        {
            if (reader.TokenType == JsonTokenType.Number)
            {
                return new(reader.GetDouble());
            }

            var rows = JsonSerializer.Deserialize<double[]?[]>(ref reader, options) ?? [];
            return new(0, Array.ConvertAll(rows, row => row ?? []));
        }

        public override void Write(Utf8JsonWriter writer, SegmentCorrelation value, JsonSerializerOptions options)
        {
            if (value.Matrix is null)
            {
                writer.WriteNumberValue(value.Common);
            }
            else
            {
                JsonSerializer.Serialize(writer, value.Matrix, options);
            }
        }
    }
}
