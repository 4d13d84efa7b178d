using System.Text.Json.Nodes;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Methods;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Bondy.Api;

/// <summary>Schemas of the types that have JSON converters of their own.</summary>
internal static class CustomSchemas
{
    public static void AddTo(SwaggerGenOptions swagger)
    {
        swagger.MapType<RecencyDecay>(() =>
            Either(Of(JsonSchemaType.Number), new OpenApiSchema { Type = JsonSchemaType.String, Enum = ["lookup"] })
        );
        swagger.MapType<PriorValue>(Numbers);
        swagger.MapType<MethodName>(() =>
            new OpenApiSchema
            {
                Type = JsonSchemaType.String,
                Enum = [.. ReviewMethods.All.Select(JsonNode (method) => method.Name)],
            }
        );
        swagger.MapType<SegmentCorrelation>(() =>
            Either(Of(JsonSchemaType.Number), List(List(Of(JsonSchemaType.Number))))
        );
        swagger.MapType<Resolution>(() =>
            new OpenApiSchema
            {
                Type = JsonSchemaType.Array,
                MinItems = 2,
                MaxItems = 2,
                Items = Either(Of(JsonSchemaType.Number), Of(JsonSchemaType.String)),
            }
        );
        swagger.MapType<Triangle>(() =>
            Record("Bermuda JSON: a list of slices, or one bare slice.", ("slices", List(Slice())))
        );
    }

    private static OpenApiSchema Slice() =>
        Record(
            "Cells that share their metadata.",
            [
                .. Metadata.AttributeNames.Select(name => (name, Attribute(name))),
                ("details", Of(JsonSchemaType.Object)),
                ("loss_details", Of(JsonSchemaType.Object)),
                ("cells", List(Cell())),
            ]
        );

    private static OpenApiSchema Attribute(string name)
    {
        var type = name == Metadata.PerOccurrenceLimit ? JsonSchemaType.Number : JsonSchemaType.String;
        return Of(JsonSchemaType.Null | type);
    }

    private static OpenApiSchema Cell() =>
        Record(
            "prev_evaluation_date makes a cell incremental.",
            ("period_start", Date()),
            ("period_end", Date()),
            ("evaluation_date", Date()),
            ("prev_evaluation_date", Date()),
            ("values", Values())
        );

    private static OpenApiSchema Values() =>
        new()
        {
            Type = JsonSchemaType.Object,
            Description = "Fields such as paid_loss and earned_premium: a number, null or a list of draws.",
            AdditionalProperties = Numbers(),
        };

    private static OpenApiSchema Of(JsonSchemaType type) => new() { Type = type };

    private static OpenApiSchema Date() => new() { Type = JsonSchemaType.String, Format = "date" };

    private static OpenApiSchema Numbers() => Either(Of(JsonSchemaType.Number), List(Of(JsonSchemaType.Number)));

    private static OpenApiSchema List(OpenApiSchema items) => new() { Type = JsonSchemaType.Array, Items = items };

    private static OpenApiSchema Either(OpenApiSchema first, OpenApiSchema second) => new() { OneOf = [first, second] };

    private static OpenApiSchema Record(string description, params (string Name, OpenApiSchema Schema)[] members) =>
        new()
        {
            Type = JsonSchemaType.Object,
            Description = description,
            Properties = members.ToDictionary(member => member.Name, IOpenApiSchema (member) => member.Schema),
        };
}
