using Bondy.Reserving.Options;

namespace Bondy.Api;

/// <summary>Something that an organisation owns. Its bulk is in blobs under its id.</summary>
internal abstract class OwnedRow
{
    public string Id { get; init; } = Names.NewId();

    public required string Organisation { get; init; }

    /// <summary>UTC ticks.</summary>
    public long Created { get; set; } = DateTime.UtcNow.Ticks;

    /// <summary>Dates it after its rivals for a name, even if the node that accepted them has a faster clock.</summary>
    public void Follow(long? latestRival) => Created = Math.Max(Created, (latestRival ?? 0) + 1);
}

internal sealed class TriangleRow : OwnedRow
{
    public required string Name { get; init; }

    /// <summary>Its size in memory, counted in numbers.</summary>
    public required long Size { get; init; }

    /// <summary>For a prediction, the JSON of the fit that made it.</summary>
    public string? Fit { get; init; }
}

internal sealed class ModelRow : OwnedRow
{
    public required string Name { get; init; }

    public required string Class { get; init; }

    public required string Type { get; init; }

    /// <summary>The JSON as sent.</summary>
    public required string Config { get; init; }

    public required long Seed { get; init; }

    public required string TriangleId { get; init; }

    public required string TriangleName { get; init; }

    public required string TaskId { get; init; }

    /// <summary>False until it has been fitted, when it is to replace a model of the same name.</summary>
    public bool Listed { get; set; }

    public string? Fit { get; init; }
}

internal sealed class TaskRow : OwnedRow
{
    /// <summary>Names its <see cref="ITaskHandler"/>.</summary>
    public required string Kind { get; init; }

    /// <summary>The model that it fits or uses, if any. The task is stopped with that model.</summary>
    public string? ModelId { get; init; }

    public required bool IsLong { get; init; }

    public string Status { get; init; } = TaskStatuses.Pending;

    public double Progress { get; init; }

    /// <summary>The tries that are under way, or whose node died.</summary>
    public int Tries { get; init; }

    /// <summary>The id of the try that began last; null before the first, and once it has been taken back.</summary>
    public string? LatestTry { get; init; }

    /// <summary>What its handler is to do, as JSON. Bulky input is in blobs, which go when the task ends.</summary>
    public string? Order { get; init; }

    /// <summary>The name that the prediction will take.</summary>
    public string? PredictionName { get; init; }

    public string? ErrorCode { get; init; }

    public string? Error { get; init; }

    public string RequiredModelId() => ModelId ?? throw new InvalidOperationException($"The task {Id} has no model.");

    public T OrderAs<T>()
        where T : class => Json.Read<T>(Order ?? throw new InvalidOperationException($"The task {Id} has no order."));
}

internal sealed class ReviewRow : OwnedRow
{
    public required string Name { get; init; }

    public DateOnly ValuationDate { get; set; }

    /// <summary>The size in memory of its triangle and its answer, in bytes.</summary>
    public long Size { get; set; }
}

internal sealed class KeyRow : OwnedRow
{
    /// <summary>SHA-256 of the key, in hexadecimal.</summary>
    public required string Hash { get; init; }

    public required string Label { get; init; }

    public bool Revoked { get; init; }
}

internal sealed class BlobRow
{
    public required string Owner { get; init; }

    public required string Role { get; init; }

    public required int Part { get; init; }

    public required byte[] Bytes { get; init; }
}
