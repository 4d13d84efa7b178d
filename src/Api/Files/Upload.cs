using System.Text.Json;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Squares;

namespace Bondy.Api;

/// <param name="Import">Null unless the triangle came as a file.</param>
internal sealed record Bound<T>(T Request, Import? Import);

/// <summary>
/// A file sent as the raw body or as multipart, with the options from the query string and any form fields.
/// </summary>
internal sealed class Upload(HttpContext context, IReadOnlyList<SentFile> files, FlatOptions options)
{
    public ArraySegment<byte> File => files[0].Bytes;

    public FlatOptions Options { get; } = options;

    public static async Task<Upload> ReadAsync(HttpRequest request)
    {
        var form = await SentForm.ReadAsync(request, "premium");
        if (form.Files.Count != 1)
        {
            throw new InputException(
                "no_triangle",
                $"The form has {form.Files.Count} files. Send exactly one, as a part named file.",
                "file"
            );
        }

        return new Upload(request.HttpContext, form.Files, new FlatOptions(form.Options));
    }

    /// <summary>A review may have several files, and its assumptions may be one more.</summary>
    public static async Task<Upload> ReadReviewAsync(HttpRequest request)
    {
        var form = await SentForm.ReadAsync(request, "premium", "assumptions");
        if (form.Files.Count == 0)
        {
            throw new InputException("no_triangle", "The form has no files. Send each as a part named file.", "file");
        }

        return new Upload(request.HttpContext, form.Files, new FlatOptions(form.Options));
    }

    /// <summary>A JSON request, or a file with the remaining flat options.</summary>
    public async Task<Bound<T>> BindAsync<T>()
        where T : ModelledTriangle
    {
        if (IsJsonRequest<T>())
        {
            return BindJson<T>();
        }

        var (request, reading) = ModelledTriangle.Take<T>(Options);
        Options.RefuseRest();
        var import = await ImportAsync(reading);
        return new(request with { TriangleData = import.Triangle }, import);
    }

    /// <summary>A JSON request, or files joined into one triangle, with the remaining flat options.</summary>
    public async Task<Bound<ReviewRequest>> BindReviewAsync()
    {
        if (files.Count == 1 && IsJsonRequest<ReviewRequest>())
        {
            return BindJson<ReviewRequest>();
        }

        var request = Options.Take<ReviewRequest>();
        var reading = Options.TakeLast<ImportOptions>();
        var import = await new Importer(context).JoinAsync(files, _ => reading);
        return new(request with { TriangleData = import.Triangle }, import);
    }

    public Task<Import> ImportAsync(ImportOptions reading) => new Importer(context).ImportAsync(File, reading);

    private Bound<T> BindJson<T>()
    {
        Options.RefuseRest("With a JSON request, options go in the body; the query");
        return new(JsonRequest.Bind<T>(File, context.Limits()), null);
    }

    /// <summary>True for JSON that is neither a Bermuda triangle nor a saved answer that holds one.</summary>
    private bool IsJsonRequest<T>()
    {
        if (!TriangleFile.IsJson(File))
        {
            return false;
        }

        var members = new HashSet<string?>();
        try
        {
            var reader = new Utf8JsonReader(File.AsSpan()[File.AsSpan().IndexOf((byte)'{')..]);
            for (reader.Read(); reader.Read() && reader.TokenType == JsonTokenType.PropertyName; reader.Skip())
            {
                if (reader.ValueTextEquals("slices") || reader.ValueTextEquals("cells"))
                {
                    return false;
                }

                members.Add(reader.GetString());
            }
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            // Parsing it as a request reports the fault.
        }

        // An answer to which options were added is refused as a request, rather than fitted without them.
        var isAnswer = members.Remove("triangle_data") && members.Overlaps(["id", "summary"]);
        if (members.Contains("id"))
        {
            // It is the stored triangle's own name, not an option.
            members.Remove("name");
        }

        return !isAnswer || Json.Options.GetTypeInfo(typeof(T)).Properties.Any(option => members.Contains(option.Name));
    }
}
