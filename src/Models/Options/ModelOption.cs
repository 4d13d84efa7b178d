using System.Reflection;
using Bondy.Models.Types;

namespace Bondy.Models.Options;

/// <summary>A field of model_config, as the first record that has it declares it.</summary>
internal sealed record ModelOption(PropertyInfo Property, object? Default)
{
    /// <summary>Every type's options, those that <see cref="ModelConfig"/> names first and in its order.</summary>
    public static IReadOnlyList<ModelOption> All { get; } = Gather();

    private static readonly Dictionary<string, ModelOption> ByProperty = All.ToDictionary(option =>
        option.Property.Name
    );

    /// <summary>Its name in JSON.</summary>
    public string Name { get; } = OptionRules.NameOf(Property);

    public static ModelOption Of(string property) => ByProperty[property];

    /// <summary>Whether a configuration gives it a value that says more than leaving it out would.</summary>
    public bool IsStatedIn(ModelConfig config) =>
        config.Given(Property.Name) switch
        {
            null or IReadOnlyDictionary<string, PriorValue> { Count: 0 } or RecencyDecay { Weight: 1 } => false,
            AutofitOverride autofit => autofit != new AutofitOverride(),
            var value => !value.Equals(Default),
        };

    private static List<ModelOption> Gather()
    {
        var places = typeof(ModelConfig)
            .GetProperties()
            .Index()
            .ToDictionary(named => named.Item.Name, named => named.Index);
        return
        [
            .. ModelRegistry
                .Options.Append(new UnsupportedOptions())
                .SelectMany(DeclaredBy)
                .DistinctBy(option => option.Name)
                .OrderBy(option => places.GetValueOrDefault(option.Property.Name, places.Count)),
        ];
    }

    private static IEnumerable<ModelOption> DeclaredBy(ModelOptions defaults) =>
        defaults.GetType().GetProperties().Select(property => new ModelOption(property, property.GetValue(defaults)));
}
