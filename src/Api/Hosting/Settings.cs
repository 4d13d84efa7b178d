namespace Bondy.Api;

/// <summary>The <c>Bondy</c> section of the configuration: <c>Bondy__DataDirectory</c> in the environment, <c>--Bondy:DataDirectory</c> as an argument.</summary>
internal sealed class Settings
{
    public string DataDirectory { get; init; } = "bondy-data";

    public Limits Limits { get; init; } = new();

    public static Settings FromEnvironment() => From(new ConfigurationBuilder().AddEnvironmentVariables().Build());

    public static Settings From(IConfiguration configuration)
    {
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
