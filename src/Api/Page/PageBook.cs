using Bondy.Reserving.Options;

namespace Bondy.Api;

/// <summary>
/// The page's files as one book. Each part named <c>file</c> has a field named <c>reading</c>, in the same order,
/// with its own reading options as JSON.
/// </summary>
/// <param name="Fields">The form's other fields, and the query string.</param>
internal sealed record PageBook(Import Import, IReadOnlyList<KeyValuePair<string, string>> Fields)
{
    private const string ReadingField = "reading";

    /// <summary>Null if the form has no such field.</summary>
    public string? this[string name] => Fields.FirstOrDefault(field => field.Key == name).Value;

    public static async Task<PageBook> ReadAsync(HttpRequest request)
    {
        var form = await SentForm.ReadAsync(request, "assumptions");
        var import = await new Importer(request.HttpContext).JoinAsync(form.Files, index => OptionsOf(form, index));
        return new PageBook(import, [.. form.Options.Where(field => field.Key != ReadingField)]);
    }

    public static ImportOptions OptionsOf(SentForm form, int file)
    {
        var sent = form.Options.Where(field => field.Key == ReadingField).ElementAtOrDefault(file).Value;
        using var json = RequestBody.Parse(System.Text.Encoding.UTF8.GetBytes(sent ?? "{}"));
        return OptionBinder.Bind<ImportOptions>(json.RootElement);
    }
}
