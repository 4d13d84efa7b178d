using Bondy.Reserving.Faults;
using Bondy.Reserving.Options;
using Microsoft.Extensions.Configuration.Memory;

namespace Bondy.Api;

internal static partial class Hosting
{
    private const string DefaultUrl = "http://localhost:8000";

    public static WebApplicationBuilder CreateBuilder(string[] args)
    {
        // Watching the working directory for changed settings would walk every folder under it.
        var builder = WebApplication.CreateSlimBuilder(
            new WebApplicationOptions
            {
                Args = ["--hostBuilder:reloadConfigOnChange=false", .. args],
                ApplicationName = typeof(Hosting).Assembly.GetName().Name,
            }
        );
        builder.Configuration.Sources.Insert(
            0,
            new MemoryConfigurationSource
            {
                InitialData = new Dictionary<string, string?>
                {
                    ["Logging:Console:FormatterOptions:SingleLine"] = "true",
                    ["Logging:Console:FormatterOptions:TimestampFormat"] =
                        builder.Configuration["Logging:Console:FormatterName"] == "json" ? "O" : "HH:mm:ss ",
                    ["Logging:LogLevel:Microsoft"] = "Warning",
                    ["Logging:LogLevel:Microsoft.Hosting.Lifetime"] = "Information",
                    ["Logging:LogLevel:Microsoft.Extensions.Hosting.Internal.Host"] = "Critical",
                },
            }
        );
        builder
            .WebHost.UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel =>
            {
                // Bodies are limited where they are read, so that the refusal is a 400, which the Python client raises
                // on.
                kestrel.Limits.MaxRequestBodySize = null;
                kestrel.AddServerHeader = false;

                // A large answer holds its share of memory until it has been sent.
                kestrel.Limits.MinResponseDataRate = new(bytesPerSecond: 10_000, gracePeriod: TimeSpan.FromSeconds(30));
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
            var database = app.Services.GetRequiredService<Database>();
            await database.ClaimAsync();
            await database.MigrateAsync();
            var access = await app.Services.GetRequiredService<KeyStore>().CheckRequiredAsync()
                ? "API keys are required"
                : "With no API keys, only this machine is served";
            await app.StartAsync();
            LogStarted(app.Logger, database.Location, access);
        }
        catch (Exception fault)
        {
            await app.DisposeAsync();
            if (fault is IOException or FormatException or System.Net.Sockets.SocketException)
            {
                throw new SetupException(
                    "Bondy cannot listen: "
                        + $"{fault.Message} Choose another address, such as --urls http://localhost:8001.",
                    fault
                );
            }

            throw;
        }
    }

    [LoggerMessage(LogLevel.Information, "The store is in {Store}. {Access}.")]
    private static partial void LogStarted(ILogger logger, string store, string access);
}
