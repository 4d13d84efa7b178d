using Bondy.Reserving.Importing;

namespace Bondy.Api;

/// <summary>The fragment that shows how the page's files were read. A refusal is part of it, with its grid.</summary>
internal static class ReadingRoutes
{
    private const int MostFiles = 60;

    public static void MapReading(this RouteGroupBuilder analytics) =>
        analytics.MapPost("page/reading", ReadingAsync).ExcludeFromDescription();

    private static async Task<IResult> ReadingAsync(HttpRequest http)
    {
        var form = await SentForm.ReadAsync(http);
        if (form.Files.Count is 0 or > MostFiles)
        {
            throw InputException.Option(
                "file",
                $"is given {form.Files.Count:N0} times, and the page shows from 1 to {MostFiles} files. "
                    + "One file can hold many segments."
            );
        }

        var importer = new Importer(http.HttpContext);
        var files = new List<FileReading>();
        for (var index = 0; index < form.Files.Count; index++)
        {
            files.Add(await ReadAsync(importer, form, index));
            importer.CheckTogether(files.Select(file => file.Read).OfType<BookFile>());
        }

        http.HttpContext.Response.Headers.ContentSecurityPolicy = "default-src 'none'";
        return PageRoutes.Html(await BookReading.Of(files).HtmlAsync());
    }

    private static async Task<FileReading> ReadAsync(Importer importer, SentForm form, int index)
    {
        var sent = form.Files[index];
        var file = new FileReading(index, sent.Name);
        try
        {
            file = file with { Options = PageBook.OptionsOf(form, index) };
            file = file with { Read = await importer.ReadAsync(sent, file.Options) };
        }
        catch (InputException refusal)
        {
            file = file with { Refusal = refusal };
        }

        var preview = await importer.WithinBudgetAsync(sent.Bytes, (limits, cancellation) =>
            FilePreview.Of(sent.Name, sent.Bytes, file.Options, file.Read, file.Refusal?.Message, limits, cancellation)
        );
        return file with { Preview = preview };
    }
}
