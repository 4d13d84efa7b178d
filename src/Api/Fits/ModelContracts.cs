using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using Bondy.Reserving.Options;

namespace Bondy.Api;

internal sealed record FitRequest
{
    public required string TriangleName { get; init; }

    public required string ModelName { get; init; }

    [Description("A name from the class's -type route.")]
    public required string ModelType { get; init; }

    public ModelConfig? ModelConfig { get; init; }

    [Description("Replace a model of the same name, once this one has been fitted."), DefaultValue(false)]
    public bool Overwrite { get; init; }
}

internal sealed record FitStarted(Identified Model, Identified ModalTask);

internal sealed record ModelTypeDescription(string Name, string Description);

internal sealed record TaskArguments(
    string ModelType,
    [property: Description("As it was sent.")] JsonElement ModelConfig
);

internal sealed record TaskInfo(string Id, TaskArguments TaskArgs);

internal record ModelListed(
    [property: JsonPropertyOrder(-1)] string Id,
    [property: JsonPropertyOrder(-1)] string Name,
    [property: JsonPropertyOrder(-1)] TaskInfo ModalTaskInfo
)
{
    public static ModelListed Of(string id, string name, string taskId, string type, string config) =>
        new(id, name, new(taskId, new(type, JsonElement.Parse(config))));
}

internal sealed record ModelDetail : ModelListed
{
    public ModelDetail(ModelRow row)
        : base(Of(row.Id, row.Name, row.TaskId, row.Type, row.Config))
    {
        Triangle = new Named(row.TriangleId, row.TriangleName);
        Fit = row.Fit is null ? null : Json.Read<FitReport>(row.Fit);
    }

    [Description("The triangle that it was fitted on, which may since have been deleted.")]
    public Named Triangle { get; }

    [Description("Null until fitted.")]
    public FitReport? Fit { get; }
}
