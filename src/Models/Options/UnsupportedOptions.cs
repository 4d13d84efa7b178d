using System.ComponentModel;

namespace Bondy.Models.Options;

/// <summary>Options that clients send and no type takes. A type that declares one of these names takes it.</summary>
internal sealed record UnsupportedOptions : ModelOptions
{
    [Description("Accepted only as false.")]
    public bool SigmaVolume { get; init; }
}
