using System.ComponentModel;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reports;
using Bondy.Reserving.Reviews.Contracts;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Bondy.Api;

internal sealed record JsonInput(Type Type, Func<JsonNode>? Example);

internal sealed record QueryInput(Type Type);

internal sealed record FileInput(Func<FileExample>? Example);

/// <param name="Query">The options that go with the file.</param>
internal sealed record FileExample(string Csv, JsonObject Query);

/// <summary>
/// Describes inputs that routes bind themselves. The framework's Accepts would also turn other content types away with
/// a 415.
/// </summary>
internal static class Inputs
{
    public static RouteHandlerBuilder TakesJson<T>(this RouteHandlerBuilder route, Func<JsonNode>? example = null) =>
        route.WithMetadata(new JsonInput(typeof(T), example));

    public static RouteHandlerBuilder TakesQuery<T>(this RouteHandlerBuilder route) =>
        route.WithMetadata(new QueryInput(typeof(T)));

    public static RouteHandlerBuilder TakesFile(this RouteHandlerBuilder route, Func<FileExample>? example = null) =>
        route.WithMetadata(new FileInput(example));

    /// <summary>Answers with this JSON, or with a file.</summary>
    public static RouteHandlerBuilder Exports<T>(this RouteHandlerBuilder route) =>
        route.TakesQuery<ExportOptions>().Produces<T>();
}

internal sealed class InputsFilter : IOperationFilter
{
    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        var metadata = context.ApiDescription.ActionDescriptor.EndpointMetadata;
        var content = new Dictionary<string, OpenApiMediaType>();
        foreach (var (type, example) in metadata.OfType<JsonInput>())
        {
            content["application/json"] = new()
            {
                Schema = context.SchemaGenerator.GenerateSchema(type, context.SchemaRepository),
                Example = example?.Invoke(),
            };
        }

        if (content.GetValueOrDefault("application/json")?.Example is { } body && NamesStoredTriangle(body))
        {
            operation.Description ??=
                "The example uses the triangle that the example of POST /analytics/triangle stores.";
        }

        var fileExample = metadata.OfType<FileInput>().FirstOrDefault()?.Example?.Invoke();
        if (fileExample is not null)
        {
            var text = new OpenApiSchema { Type = JsonSchemaType.String };
            content["text/csv"] = new() { Schema = text, Example = fileExample.Csv };
        }

        if (metadata.OfType<FileInput>().Any())
        {
            var file = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" };
            var options = new OpenApiSchema
            {
                Type = JsonSchemaType.String,
                Description = "Any of the query's options, as one JSON object. A query holds only about 8 KB.",
                Example = "{}",
            };
            var form = new Dictionary<string, IOpenApiSchema> { ["file"] = file, ["options"] = options };
            content["multipart/form-data"] = new()
            {
                Schema = new OpenApiSchema
                {
                    Type = JsonSchemaType.Object,
                    Properties = form,
                    Required = new HashSet<string> { "file" },
                },
            };
            content["application/octet-stream"] = new() { Schema = file };
        }

        operation.RequestBody =
            content.Count > 0 ? new OpenApiRequestBody { Required = true, Content = content } : null;
        var queryOptions = metadata
            .OfType<QueryInput>()
            .SelectMany(query => FlatOptions.Flatten(query.Type))
            .Select(found => found.Option)
            .Where(option => option.PropertyType == typeof(Assumptions) || !FlatOptions.IsRecord(option.PropertyType));
        foreach (var option in queryOptions)
        {
            var type = Nullable.GetUnderlyingType(option.PropertyType) ?? option.PropertyType;
            var member = option.AttributeProvider as MemberInfo;
            (operation.Parameters ??= []).Add(
                new OpenApiParameter
                {
                    Name = option.Name,
                    In = ParameterLocation.Query,
                    Required = option.IsRequired && !metadata.OfType<JsonInput>().Any(),
                    Description = member?.GetCustomAttribute<DescriptionAttribute>()?.Description,
                    Example = fileExample?.Query[option.Name]?.DeepClone(),
                    Schema = context.SchemaGenerator.GenerateSchema(
                        type.IsValueType ? type : typeof(string),
                        context.SchemaRepository
                    ),
                }
            );
        }
    }

    private static bool NamesStoredTriangle(JsonNode body) =>
        body["triangle_name"] is not null && body["triangle_data"] is null;
}

/// <summary>Writes an enum's default as its JSON name.</summary>
internal sealed class EnumDefaultsFilter : ISchemaFilter
{
    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (
            schema is OpenApiSchema own
            && context.MemberInfo?.GetCustomAttribute<DefaultValueAttribute>()?.Value is Enum value
        )
        {
            own.Default = JsonSerializer.SerializeToNode<object>(value, Json.Options);
        }
    }
}
