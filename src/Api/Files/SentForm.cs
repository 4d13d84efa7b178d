using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Bondy.Reserving.Compute;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Bondy.Api;

/// <param name="Name">Its file name, else its part's; "file" for a raw body.</param>
internal sealed record SentFile(string Name, ArraySegment<byte> Bytes);

/// <summary>A request's files, and its options from the query string and any other parts.</summary>
internal sealed record SentForm(List<SentFile> Files, List<KeyValuePair<string, string>> Options)
{
    private const string FilePart = "file";
    private const string OptionsPart = "options";
    private const int LongestBoundary = 128;

    /// <param name="optionParts">The parts that hold an option even when they are sent as files.</param>
    public static async Task<SentForm> ReadAsync(HttpRequest request, params string[] optionParts)
    {
        var body = await RequestBody.ReadAsync(request);
        var form = new SentForm([], [.. QueryOptions.Pairs(request.Query)]);
        if (
            !MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
            || !type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase)
        )
        {
            form.Files.Add(new SentFile(FilePart, body));
            return form;
        }

        try
        {
            await form.AddPartsAsync(
                body,
                HeaderUtilities.RemoveQuotes(type.Boundary).ToString(),
                optionParts,
                request.HttpContext.Limits()
            );
            return form;
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            throw new InputException(
                "malformed_file",
                "The multipart body is malformed or cut short. Send the file as a part named file, or as the raw body."
            );
        }
    }

    /// <summary>JSON that was saved by an editor may start with a byte order mark or a blank line.</summary>
    private static string OptionText(string name, ArraySegment<byte> bytes)
    {
        var text = Encoding.UTF8.GetString(bytes);
        var trimmed = text.TrimStart('\uFEFF').TrimStart();
        if (!trimmed.StartsWith('{'))
        {
            return text;
        }

        return Utf8.IsValid(bytes)
            ? trimmed
            : throw InputException.Option(name, "is not UTF-8 text. Save it as UTF-8.");
    }

    /// <summary>Each member of a JSON object, as it would be written in the query.</summary>
    private static List<KeyValuePair<string, string>> Members(ArraySegment<byte> part)
    {
        try
        {
            using var json = RequestBody.Parse(part);
            return
            [
                .. json
                    .RootElement.EnumerateObject()
                    .Select(member => KeyValuePair.Create(member.Name, Text(member.Value))),
            ];
        }
        catch (Exception fault) when (fault is InputException or InvalidOperationException)
        {
            var cause = fault is InputException ? $" {fault.Message}" : "";
            throw InputException.Option(
                OptionsPart,
                $"must be a JSON object in UTF-8, such as {{\"seed\": 1}}.{cause}"
            );
        }

        static string Text(JsonElement value) =>
            value.ValueKind is JsonValueKind.String or JsonValueKind.Null ? value.ToString() : value.GetRawText();
    }

    // The framework's form reader would copy large files to disk.
    private async Task AddPartsAsync(ArraySegment<byte> body, string boundary, string[] optionParts, Limits limits)
    {
        if (boundary.Length is 0 or > LongestBoundary)
        {
            throw new InvalidDataException();
        }

        var parts = new MultipartReader(boundary, new MemoryStream(body.Array ?? [], body.Offset, body.Count));

        // Each part is moved up over bytes that have been read already, so the body is held only once.
        var contents = new MemoryStream(body.Array ?? [], body.Offset, body.Count);
        var optionBytes = 0L;
        while (await parts.ReadNextSectionAsync() is { } part)
        {
            var disposition = part.GetContentDispositionHeader() ?? throw new InvalidDataException();
            var start = (int)contents.Position;
            await part.Body.CopyToAsync(contents);
            var bytes = body[start..(int)contents.Position];
            var name = HeaderUtilities.RemoveQuotes(disposition.Name).ToString();
            var isOption = name == OptionsPart || optionParts.Contains(name) || !disposition.IsFileDisposition();
            if (name == FilePart || !isOption)
            {
                Files.Add(new SentFile(part.AsFileSection()?.FileName ?? name, bytes));
                continue;
            }

            optionBytes += name.Length + bytes.Count;
            limits.CheckOptions(optionBytes);
            if (name != OptionsPart)
            {
                Options.Add(new(name, OptionText(name, bytes)));
            }
            else if (bytes.Count > 0)
            {
                Options.AddRange(Members(bytes));
            }
        }
    }
}
