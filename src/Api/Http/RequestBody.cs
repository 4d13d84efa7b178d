using System.Text.Json;
using System.Text.Unicode;
using Bondy.Reserving.Compute;
using Microsoft.AspNetCore.WebUtilities;

namespace Bondy.Api;

internal static class RequestBody
{
    // What a byte of text comes to once it is parsed into cells, or into draws of one digit each.
    public const int Expansion = 10;

    private const int InMemory = 512 * 1024;

    public static async Task<ArraySegment<byte>> ReadAsync(HttpRequest request)
    {
        var context = request.HttpContext;
        var cancellation = request.HttpContext.RequestAborted;
        var limit = context.Limits().BodyBytes;
        if (request.ContentLength > limit)
        {
            throw TooLarge(limit);
        }

        // A large body waits in a temporary file until all of it has come, so that a slow sender holds no memory that
        // others need.
        await using var spool = new FileBufferingReadStream(request.Body, InMemory);
        var chunk = new byte[16 * 1024];
        while (await spool.ReadAsync(chunk, cancellation) > 0)
        {
            if (spool.Length > limit)
            {
                throw TooLarge(limit);
            }
        }

        await context.RequestServices.GetRequiredService<MemoryBudget>().ForInputAsync(spool.Length * Expansion);
        var body = new byte[spool.Length];
        spool.Position = 0;
        await spool.ReadExactlyAsync(body, cancellation);
        return body;
    }

    /// <summary>A body that holds no triangle.</summary>
    public static async Task<ArraySegment<byte>> ReadOptionsAsync(HttpRequest request)
    {
        var body = await ReadAsync(request);
        request.HttpContext.Limits().CheckOptions(body.Count);
        return body;
    }

    public static async Task<T> BindAsync<T>(HttpRequest request) =>
        JsonRequest.Bind<T>(await ReadAsync(request), request.HttpContext.Limits());

    public static Limits Limits(this HttpContext context) => context.RequestServices.GetRequiredService<Limits>();

    public static JsonDocument Parse(ReadOnlyMemory<byte> body)
    {
        try
        {
            return JsonDocument.Parse(JsonText(body));
        }
        catch (JsonException fault)
        {
            throw BermudaJson.Malformed(fault);
        }
    }

    /// <summary>Without any byte order mark.</summary>
    public static ReadOnlyMemory<byte> JsonText(ReadOnlyMemory<byte> body)
    {
        if (body.IsEmpty || !Utf8.IsValid(body.Span))
        {
            throw new InputException(
                "malformed_json",
                $"The body is {(body.IsEmpty ? "empty" : "not UTF-8 text")}. Send a JSON object, as UTF-8."
            );
        }

        return body.Span.StartsWith("\uFEFF"u8) ? body[3..] : body;
    }

    private static InputException TooLarge(long limit) =>
        new(
            "too_large",
            $"The body is over the limit of {limit:N0} bytes. "
                + "Split the data, send draws as .trib, or raise Bondy__Limits__BodyBytes."
        );
}
