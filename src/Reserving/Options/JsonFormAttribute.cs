namespace Bondy.Reserving.Options;

/// <summary>For a type with a JSON converter of its own: what its refusal says that it must be.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class JsonFormAttribute(string description) : Attribute
{
    public string Description { get; } = description;
}
