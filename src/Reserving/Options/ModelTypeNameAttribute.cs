using System.Text.Json.Serialization.Metadata;

namespace Bondy.Reserving.Options;

/// <summary>Marks an option that names a model type, which is then checked before the options beside it.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ModelTypeNameAttribute : Attribute
{
    public ModelTypeNameAttribute() { }

    public ModelTypeNameAttribute(ModelClass modelClass) => ModelClass = modelClass;

    /// <summary>Null when a type of any class will do.</summary>
    public ModelClass? ModelClass { get; }

    public static ModelTypeNameAttribute? On(JsonPropertyInfo option) =>
        option
            .AttributeProvider?.GetCustomAttributes(typeof(ModelTypeNameAttribute), inherit: false)
            .Cast<ModelTypeNameAttribute>()
            .SingleOrDefault();
}
