using Bondy.Reserving.Options;
using Bondy.Reserving.Reports;
using Bondy.Reserving.Squares;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;

namespace Bondy.Api;

/// <summary>An <see cref="Export"/> as a response.</summary>
internal sealed class Download(string name, Triangle triangle, Square? square, ExportOptions options) : IResult
{
    private const int LongestName = 100;
    private const int BufferBytes = 1 << 16;

    public static IReadOnlyDictionary<FileFormat, string> MediaTypes { get; } =
        new Dictionary<FileFormat, string>
        {
            [FileFormat.Json] = "application/json",
            [FileFormat.Trib] = "application/octet-stream",
            [FileFormat.Csv] = "text/csv",
            [FileFormat.Xlsx] = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            [FileFormat.Html] = "text/html",
            [FileFormat.Parquet] = "application/vnd.apache.parquet",
        };

    /// <summary>Takes the output's options, with the format settled by the Accept header if none is named.</summary>
    public static ExportOptions Options(FlatOptions flat, HttpRequest request)
    {
        var given = flat.Take<ExportOptions>();
        var settled = given with { Format = given.Format ?? AcceptedFormat(request) };
        return settled.Checked();
    }

    /// <summary>Sets the headers that have the response saved as a file.</summary>
    public static void Attach(HttpResponse response, string name, FileFormat format)
    {
        var letters = name.Take(LongestName)
            .Select(letter => char.IsLetterOrDigit(letter) || letter == '-' ? letter : '_');
        var disposition = new ContentDispositionHeaderValue("attachment");
        disposition.SetHttpFileName($"{string.Concat(letters)}.{format.ToString().ToLowerInvariant()}");
        response.Headers.ContentDisposition = disposition.ToString();
        response.ContentType = MediaTypes[format] + (format == FileFormat.Csv ? "; charset=utf-8" : "");
    }

    /// <summary>Lists the notices' codes in a header, as some formats have no room for them.</summary>
    public static void Announce(HttpResponse response, IEnumerable<Notice> notices) =>
        response.Headers["Bondy-Notices"] = string.Join(", ", notices.Select(notice => notice.Code).Distinct());

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        Attach(httpContext.Response, name, options.Format ?? FileFormat.Trib);
        if (options.Format == FileFormat.Html && square is not null)
        {
            var report = await new SquareReport(name, square).HtmlAsync();
            await httpContext.Response.WriteAsync(report, httpContext.RequestAborted);
            return;
        }

        // The writers are synchronous. Each makes its refusals before its first byte.
        httpContext.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        var body = new BufferedStream(httpContext.Response.Body, BufferBytes);
        new Export(triangle, square, options).Write(body);
        await body.FlushAsync(httpContext.RequestAborted);
    }

    public static FileFormat? AcceptedFormat(HttpRequest request)
    {
        var offered = MediaTypes.Where(known => known.Key != FileFormat.Html);
        return request
            .GetTypedHeaders()
            .Accept.Where(accepted => accepted.Quality is not 0)
            .OrderByDescending(accepted => accepted.Quality ?? 1)
            .SelectMany(accepted =>
                offered.Where(known => accepted.MediaType.Equals(known.Value, StringComparison.OrdinalIgnoreCase))
            )
            .Select(known => (FileFormat?)known.Key)
            .FirstOrDefault();
    }
}
