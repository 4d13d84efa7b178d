using System.ComponentModel;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reports;
using Bondy.Reserving.Reports.Workbooks;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Judgements;

namespace Bondy.Api;

internal enum ReviewFormat
{
    Json,
    Xlsx,
    Html,
    Assumptions,
}

internal sealed record ReviewOutput
{
    [Description(
        "The answer, the workbook, the report, or the assumptions as a JSON file. "
            + "Default: xlsx if the Accept header prefers it, else json."
    )]
    public ReviewFormat? Format { get; init; }

    public ReviewFormat For(HttpRequest request) =>
        Format ?? (Download.AcceptedFormat(request) == FileFormat.Xlsx ? ReviewFormat.Xlsx : ReviewFormat.Json);
}

/// <summary>A review as a response: JSON, or its workbook, report or assumptions to save.</summary>
internal sealed class ReviewDownload(Review review, ReviewFormat format) : IResult
{
    private string Name => review.Name ?? "review";

    public Task ExecuteAsync(HttpContext httpContext) =>
        format switch
        {
            ReviewFormat.Xlsx => SendWorkbookAsync(httpContext.Response, httpContext.RequestAborted),
            ReviewFormat.Html => SendReportAsync(httpContext.Response, httpContext.RequestAborted),
            ReviewFormat.Assumptions => SendAssumptionsAsync(httpContext.Response, httpContext.RequestAborted),
            _ => httpContext.Response.WriteAsJsonAsync(review, Json.Options, httpContext.RequestAborted),
        };

    private async Task SendWorkbookAsync(HttpResponse response, CancellationToken cancellation)
    {
        using var workbook = new MemoryStream();
        ReviewWorkbook.Write(workbook, review);
        Download.Attach(response, Name, FileFormat.Xlsx);
        await response.Body.WriteAsync(workbook.ToArray(), cancellation);
    }

    private async Task SendReportAsync(HttpResponse response, CancellationToken cancellation)
    {
        var html = await ReviewReport.HtmlAsync(review);
        Download.Attach(response, Name, FileFormat.Html);
        await response.WriteAsync(html, cancellation);
    }

    private Task SendAssumptionsAsync(HttpResponse response, CancellationToken cancellation)
    {
        Download.Attach(response, $"{Name}-assumptions", FileFormat.Json);
        return response.WriteAsync(AssumptionsFile.Write(review.Assumptions), cancellation);
    }
}
