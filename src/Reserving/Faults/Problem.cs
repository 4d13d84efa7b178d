using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Bondy.Reserving.Faults;

/// <summary>RFC 9457 problem details.</summary>
internal sealed record Problem(
    int Status,
    [property: Description("A stable name for the kind of fault.")] string Code,
    [property: Description("What is wrong, and the fix.")] string Detail,
    [property:
        Description("The option at fault, or the one that would settle it."),
        JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)
    ]
        string? Field = null
)
{
    public string Type { get; } = "about:blank";

    public string Title =>
        Status switch
        {
            400 => "Bad Request",
            401 => "Unauthorized",
            403 => "Forbidden",
            404 => "Not Found",
            405 => "Method Not Allowed",
            409 => "Conflict",
            429 => "Too Many Requests",
            500 => "Internal Server Error",
            503 => "Service Unavailable",
            _ => "",
        };

    public static Problem Of(Exception fault) =>
        fault switch
        {
            InputException input => new(400, input.Code, input.Message, input.Field),
            RefusalException refusal => new(refusal.Status, refusal.Code, refusal.Message),
            _ => new(500, "internal_error", "Bondy failed unexpectedly. The service's log has the cause."),
        };
}
