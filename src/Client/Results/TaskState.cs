namespace Bondy.Client;

/// <summary>The state of a fit or a prediction.</summary>
public sealed class TaskState
{
    public required string Id { get; init; }

    /// <summary>PENDING while queued or running, then FINISHED, FAILURE, TIMEOUT or TERMINATED.</summary>
    public required string Status { get; init; }

    /// <summary>From 0 to 1. It starts again at each refit.</summary>
    public required double Progress { get; init; }

    /// <summary>Null until the task ends.</summary>
    public TaskOutcome? TaskResponse { get; init; }
}

/// <summary>How a task ended.</summary>
public sealed class TaskOutcome
{
    /// <summary>success or error.</summary>
    public required string Status { get; init; }

    public string? Code { get; init; }

    public string? Error { get; init; }
}
