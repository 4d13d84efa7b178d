using System.Collections;
using System.ComponentModel;
using System.Reflection;
using Bondy.Reserving.Faults;
using Microsoft.Extensions.Configuration;

namespace Bondy.Reserving.Compute;

/// <summary>
/// The <c>Bondy</c> section of the configuration: <c>Bondy__DataDirectory</c> in the environment,
/// <c>--Bondy:DataDirectory</c> as an argument.
/// </summary>
internal sealed class Settings
{
    public string DataDirectory { get; init; } = "bondy-data";

    /// <summary>A connection string. When it is set, the data directory is not used.</summary>
    public string? Postgres { get; init; }

    /// <summary>Each organisation's keys, separated by commas.</summary>
    public Dictionary<string, string?> Keys { get; init; } = [];

    public Limits Limits { get; init; } = new();

    public static Settings FromEnvironment() => From(new ConfigurationBuilder().AddEnvironmentVariables().Build());

    public static Settings From(IConfiguration configuration)
    {
        var section = configuration.GetSection("Bondy");
        foreach (
            var (key, value) in section
                .AsEnumerable(makePathsRelative: true)
                .Where(setting => setting.Value is not null)
        )
        {
            Check(key.Split(':'), value);
        }

        var settings = section.Get<Settings>() ?? new Settings();
        settings.Limits.Validate();
        return settings;
    }

    /// <summary>The binder's own messages do not say the fix, and quote values, which may be secrets.</summary>
    private static void Check(string[] path, string? value)
    {
        var name = $"Bondy__{string.Join("__", path)}";
        var type = Find(typeof(Settings), path[0]);
        if (
            (type == typeof(string) && path.Length == 1)
            || (type?.IsAssignableTo(typeof(IDictionary)) == true && path.Length == 2)
        )
        {
            return;
        }

        if (type != typeof(Limits) || path.Length != 2 || Find(type, path[1]) is not { } limit)
        {
            var known = PropertiesOf(typeof(Settings)).Select(Describe);
            throw new SetupException($"There is no setting {name}. There are {string.Join(", ", known)}.");
        }

        if (!TypeDescriptor.GetConverter(limit).IsValid(value ?? ""))
        {
            throw new SetupException($"{name} must be a plain number, with no commas or unit, such as 1000000.");
        }
    }

    private static string Describe(PropertyInfo setting)
    {
        if (setting.PropertyType == typeof(Limits))
        {
            var limits = PropertiesOf(typeof(Limits)).Select(limit => limit.Name);
            return $"and under Bondy__{setting.Name}__: {string.Join(", ", limits)}";
        }

        return setting.PropertyType == typeof(string)
            ? $"Bondy__{setting.Name}"
            : $"Bondy__{setting.Name}__default (or another organisation's name)";
    }

    private static PropertyInfo[] PropertiesOf(Type type) =>
        type.GetProperties(BindingFlags.Public | BindingFlags.Instance);

    private static Type? Find(Type owner, string name) =>
        Array
            .Find(PropertiesOf(owner), known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?.PropertyType;
}
