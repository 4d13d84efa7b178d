using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Bondy.Reserving.Options;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Bondy.Api;

/// <summary>Describes model_config by the model types' option records, as the binder reads it.</summary>
internal sealed class ModelConfigSchema : ISerializerDataContractResolver, ISchemaFilter
{
    private readonly JsonSerializerDataContractResolver _reflected = new(Json.Options);

    private static IEnumerable<JsonPropertyInfo> Options => OptionBinder.OptionsOf(typeof(ModelConfig));

    public DataContract GetDataContractForType(Type type) =>
        type == typeof(ModelConfig)
            ? DataContract.ForObject(type, [.. Options.Select(Declared)])
            : _reflected.GetDataContractForType(type);

    /// <summary>Shows the value that an option starts with as its default.</summary>
    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (
            schema is not OpenApiSchema own
            || context.MemberInfo?.DeclaringType?.IsAssignableTo(typeof(ModelOptions)) != true
        )
        {
            return;
        }

        var option = Options.Single(option => Member(option).Name == context.MemberInfo.Name);
        if (option.Get?.Invoke(new ModelConfig()) is { } value)
        {
            own.Default = JsonSerializer.SerializeToNode(value, Json.Options);
        }
    }

    private static PropertyInfo Member(JsonPropertyInfo option) =>
        option.AttributeProvider as PropertyInfo
        ?? throw new InvalidOperationException($"No record declares {option.Name}.");

    private DataProperty Declared(JsonPropertyInfo option) =>
        _reflected
            .GetDataContractForType(Member(option).DeclaringType)
            .ObjectProperties.Single(property => property.Name == option.Name);
}
