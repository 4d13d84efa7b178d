using System.ComponentModel;
using Bondy.Models.Options;

namespace Bondy.Models;

/// <summary>
/// The options that every model type takes. Each type has a record derived from this one, whose properties are its
/// JSON fields, schema and flags, and whose initial values are its defaults. Pass one wherever a
/// <see cref="ModelConfig"/> is wanted.
/// </summary>
public abstract record ModelOptions
{
    private protected ModelOptions() { }

    [Description("The field to model: this word plus _loss.")]
    [DefaultValue(Models.LossDefinition.Paid)]
    public LossDefinition? LossDefinition { get; init; }

    [Description("Makes the fit and its predictions repeatable. When absent, one is drawn and reported.")]
    public long? Seed { get; init; }

    [Description("Fit only the slices with this metadata, such as {\"line\": \"Auto\"}. Default: pool them all.")]
    public IReadOnlyDictionary<string, string>? Slice { get; init; }

    public static implicit operator ModelConfig(ModelOptions options) => options.ToModelConfig();

    public ModelConfig ToModelConfig()
    {
        var config = new ModelConfig();
        foreach (var property in GetType().GetProperties())
        {
            config.Set(property.GetValue(this), property.Name);
        }

        return config;
    }

    /// <summary>A copy with whichever of these options the configuration gives.</summary>
    internal ModelOptions With(ModelConfig config)
    {
        var options = this with { };
        foreach (var property in GetType().GetProperties())
        {
            if (config.Given(property.Name) is { } value)
            {
                property.SetValue(options, value);
            }
        }

        return options;
    }

    /// <summary>Checks each option's range. Override it for a rule that an attribute cannot state.</summary>
    internal virtual void Validate() => OptionRules.Check(this);
}
