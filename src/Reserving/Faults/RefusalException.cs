namespace Bondy.Reserving.Faults;

/// <summary>A request that is turned down for a reason other than bad input.</summary>
internal sealed class RefusalException(int status, string code, string message) : Exception(message)
{
    public int Status { get; } = status;

    public string Code { get; } = code;

    public static RefusalException NotFound(string what, string key, string list) =>
        new(404, "not_found", $"There is no {what} {InputException.Quote(key)}. {list}");

    public static RefusalException QueueFull(string why) => new(429, "queue_full", $"{why} Try again in a moment.");
}
