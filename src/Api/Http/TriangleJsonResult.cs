using System.Text;
using System.Text.Json;
using Bondy.Reserving.Options;

namespace Bondy.Api;

/// <summary>
/// A JSON object that is streamed member by member. The text of the last, <c>triangle_data</c>, can be gigabytes, and
/// a book has a fit to report for each slice.
/// </summary>
/// <param name="rest">A record of the other members.</param>
internal sealed class TriangleJsonResult(object rest, Triangle? triangle) : IResult
{
    private const string Member = "triangle_data";

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Response.ContentType = "application/json; charset=utf-8";
        await WriteAsync(httpContext.Response.Body, httpContext.RequestAborted);
    }

    public async Task WriteAsync(Stream stream, CancellationToken cancellation)
    {
        var separator = '{';
        foreach (
            var member in Json.Options.GetTypeInfo(rest.GetType()).Properties.Where(member => member.Name != Member)
        )
        {
            await BeginAsync(member.Name);
            var value = member.Get?.Invoke(rest);
            await JsonSerializer.SerializeAsync(stream, value, member.PropertyType, Json.Options, cancellation);
        }

        if (triangle is not null)
        {
            await BeginAsync(Member);
            await using var writer = new Utf8JsonWriter(
                stream,
                new JsonWriterOptions { Encoder = Json.Options.Encoder, SkipValidation = true }
            );
            await BermudaJson.WriteAsync(writer, triangle, cancellation);
        }

        await stream.WriteAsync("}"u8.ToArray(), cancellation);

        async Task BeginAsync(string name)
        {
            await stream.WriteAsync(Encoding.UTF8.GetBytes($"{separator}\"{name}\":"), cancellation);
            separator = ',';
        }
    }
}
