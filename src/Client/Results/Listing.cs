namespace Bondy.Client;

/// <summary>One page of a list, oldest first.</summary>
public sealed class Listing<T>
{
    /// <summary>How many there are in all.</summary>
    public required int Count { get; init; }

    public required IReadOnlyList<T> Results { get; init; }
}

/// <summary>A stored object's id and name.</summary>
public sealed class Named
{
    public required string Id { get; init; }

    public required string Name { get; init; }
}

/// <summary>A model type that the service can fit.</summary>
public sealed class ModelTypeDescription
{
    public required string Name { get; init; }

    public required string Description { get; init; }
}

/// <summary>Work that the service has accepted.</summary>
public sealed class Started
{
    /// <summary>The model's id, or the one that the prediction has once its task succeeds.</summary>
    public required string Id { get; init; }

    /// <summary>For <see cref="TasksClient.WaitAsync"/>.</summary>
    public required string TaskId { get; init; }
}
