using System.Text.Json;
using System.Text.Unicode;

namespace Bondy.Api;

internal static class RequestBody
{
    // What a body comes to once it is parsed into cells.
    private const int Expansion = 10;

    public static async Task<ArraySegment<byte>> ReadAsync(HttpRequest request)
    {
        var (context, cancellation) = (request.HttpContext, request.HttpContext.RequestAborted);
        var limit = context.RequestServices.GetRequiredService<Limits>().BodyBytes;
        if (request.ContentLength > limit)
        {
            throw TooLarge(limit);
        }

        // Memory is reserved only once much has arrived, so that an idle sender cannot hold up the rest.
        const int Unreserved = 512 * 1024;
        var (body, chunk, reserved) = (new MemoryStream((int)Math.Min(request.ContentLength ?? 0, Unreserved)), new byte[16 * 1024], false);
        while (await request.Body.ReadAsync(chunk, cancellation) is > 0 and var count)
        {
            if (body.Length + count > limit)
            {
                throw TooLarge(limit);
            }

            if (!reserved && body.Length + count > Unreserved)
            {
                context.Hold(await context.RequestServices.GetRequiredService<MemoryBudget>().ForInputAsync((request.ContentLength ?? limit) * Expansion, cancellation));
                (body.Capacity, reserved) = ((int)Math.Max(request.ContentLength ?? 0, body.Capacity), true);
            }

            body.Write(chunk, 0, count);
        }

        return new ArraySegment<byte>(body.GetBuffer(), 0, (int)body.Length);
    }

    public static async Task<T> BindAsync<T>(HttpRequest request)
    {
        using var json = Parse(await ReadAsync(request));
        return OptionBinder.Bind<T>(json.RootElement);
    }

    public static JsonDocument Parse(ReadOnlyMemory<byte> body)
    {
        if (body.IsEmpty || !Utf8.IsValid(body.Span))
        {
            throw new InputException("malformed_json", $"The body is {(body.IsEmpty ? "empty" : "not UTF-8 text")}. Send a JSON object, as UTF-8.");
        }

        try
        {
            return JsonDocument.Parse(body.Span.StartsWith("\uFEFF"u8) ? body[3..] : body);
        }
        catch (JsonException fault)
        {
            throw BermudaJson.Malformed(fault);
        }
    }

    /// <summary>Keeps a reservation until the response has been sent.</summary>
    public static void Hold(this HttpContext context, IDisposable? reservation)
    {
        if (reservation is not null)
        {
            context.Response.RegisterForDispose(reservation);
        }
    }

    private static InputException TooLarge(long limit) => new(
        "too_large", $"The body is over the limit of {limit:N0} bytes. Split the data, send draws as .trib, or raise Bondy__Limits__BodyBytes.");
}
