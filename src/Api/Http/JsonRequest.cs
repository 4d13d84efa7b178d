using System.Text.Json;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Options;

namespace Bondy.Api;

/// <summary>
/// Binds a JSON request whose triangle is read straight from its text. A JsonDocument of the whole would take 12 bytes
/// for each number, in pooled arrays that outlive the request.
/// </summary>
internal static class JsonRequest
{
    private static ReadOnlySpan<byte> Blank => " \t\r\n"u8;

    public static T Bind<T>(ReadOnlyMemory<byte> body, Limits limits)
    {
        var text = RequestBody.JsonText(body);
        var (start, length) = FindTriangle(text.Span).GetOffsetAndLength(text.Length);
        var before = text.Span[..start].TrimStart(Blank);
        var after = text.Span[(start + length)..].Trim(Blank);
        limits.CheckOptions(before.Length + after.Length);
        byte[] options = [.. before, .. length > 0 ? "{}"u8 : [], .. after];
        using var json = RequestBody.Parse(options);
        return OptionBinder.Bind<T>(json.RootElement, length > 0 ? ReadTriangle : null);

        Triangle ReadTriangle() => BermudaJson.Read(text.Span.Slice(start, length), limits.Cells);
    }

    /// <summary>Empty if there is none. It reads to the end, so that a fault is placed in the text as sent.</summary>
    private static Range FindTriangle(ReadOnlySpan<byte> text)
    {
        var found = 0..0;
        var reader = new Utf8JsonReader(text);
        try
        {
            while (reader.Read())
            {
                if (IsTriangleName(reader) && reader.Read() && reader.TokenType == JsonTokenType.StartObject)
                {
                    var start = (int)reader.TokenStartIndex;
                    reader.Skip();
                    found = start..(int)reader.BytesConsumed;
                }
            }
        }
        catch (JsonException fault)
        {
            throw BermudaJson.Malformed(fault);
        }

        return found;
    }

    private static bool IsTriangleName(in Utf8JsonReader reader) =>
        reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 }
        && reader.ValueSpan.SequenceEqual("triangle_data"u8);
}
