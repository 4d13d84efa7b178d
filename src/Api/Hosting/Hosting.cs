using Microsoft.Extensions.Configuration.Memory;

namespace Bondy.Api;

/// <summary>Why the service cannot start, and the fix.</summary>
internal sealed class SetupException(string message, Exception? cause = null) : Exception(message, cause);

internal static class Hosting
{
    private const string DefaultUrl = "http://localhost:8000";

    public static WebApplicationBuilder CreateBuilder(string[] args)
    {
        // Watching the working directory for changed settings would walk every folder under it.
        var builder = WebApplication.CreateSlimBuilder(new WebApplicationOptions
        {
            Args = ["--hostBuilder:reloadConfigOnChange=false", .. args],
            ApplicationName = typeof(Hosting).Assembly.GetName().Name,
        });
        builder.Configuration.Sources.Insert(0, new MemoryConfigurationSource
        {
            InitialData = new Dictionary<string, string?>
            {
                ["Logging:LogLevel:Microsoft"] = "Warning",
                ["Logging:LogLevel:Microsoft.Hosting.Lifetime"] = "Information",
                ["Logging:LogLevel:Microsoft.Extensions.Hosting.Internal.Host"] = "Critical",
            },
        });
        builder.WebHost.UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel =>
        {
            // Bodies are limited where they are read, so that the refusal is a 400, which the Python client raises on.
            kestrel.Limits.MaxRequestBodySize = null;
            kestrel.AddServerHeader = false;
        });
        if (builder.Configuration["urls"] is null && !builder.Configuration.GetSection("Kestrel:Endpoints").Exists())
        {
            builder.WebHost.UseUrls(DefaultUrl);
        }

        builder.Services.ConfigureHttpJsonOptions(options => Json.Configure(options.SerializerOptions));
        return builder;
    }

    public static async Task StartAsync(WebApplication app)
    {
        try
        {
            await app.Services.GetRequiredService<Database>().MigrateAsync();
            await app.StartAsync();
        }
        catch (Exception fault)
        {
            await app.DisposeAsync();
            if (fault is IOException or FormatException or System.Net.Sockets.SocketException)
            {
                throw new SetupException($"Bondy cannot listen: {fault.Message} Choose another address, such as --urls http://localhost:8001.", fault);
            }

            throw;
        }
    }
}
