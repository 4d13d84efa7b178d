namespace Bondy.Api;

/// <summary>The <c>Bondy</c> section of the configuration: <c>Bondy__DataDirectory</c> in the environment, <c>--Bondy:DataDirectory</c> as an argument.</summary>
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
        if (configuration["Bondy:Keys"] is not null)
        {
            throw new SetupException("Bondy__Keys needs an organisation's name after it, as in Bondy__Keys__default.");
        }

        try
        {
            var settings = configuration.GetSection("Bondy").Get<Settings>(binder => binder.ErrorOnUnknownConfiguration = true) ?? new Settings();
            settings.Limits.Validate();
            return settings;
        }
        catch (InvalidOperationException fault)
        {
            throw new SetupException($"A Bondy setting is wrong. {fault.GetBaseException().Message}", fault);
        }
    }
}
