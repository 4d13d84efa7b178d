using Bondy.Reserving.Compute;
using Bondy.Reserving.Faults;
using Bondy.Reserving.Reviews;
using Bondy.Reserving.Squares;

namespace Bondy.Api;

/// <summary>Puts the service together.</summary>
internal static class Service
{
    private const string Prefix = "/analytics";

    public static async Task<int> RunAsync(string[] args)
    {
        try
        {
            await using var app = await StartAsync(args);
            await app.WaitForShutdownAsync();
            return 0;
        }
        catch (SetupException fault)
        {
            await Console.Error.WriteLineAsync(fault.Message);
            return 1;
        }
    }

    public static async Task<WebApplication> StartAsync(string[] args)
    {
        var builder = Hosting.CreateBuilder(args);
        var settings = Settings.From(builder.Configuration);
        builder.AddTelemetry();
        builder
            .Services.AddSingleton(settings)
            .AddSingleton(settings.Limits)
            .AddSingleton(_ => Database.For(settings))
            .AddSingleton<WorkRunner>()
            .AddSingleton(services => services.GetRequiredService<WorkRunner>().Memory)
            .AddSingleton(services => services.GetRequiredService<WorkRunner>().Processors)
            .AddSingleton<TriangleStore>()
            .AddSingleton<ModelStore>()
            .AddSingleton<PredictionStore>()
            .AddSingleton<Squarer>()
            .AddSingleton<Reviewer>()
            .AddSingleton<ReviewStore>()
            .AddSingleton<ReviewRunner>()
            .AddSignIn()
            .AddRequestShares(settings.Limits)
            .AddTasks()
            .AddHostedService<WarmUp>()
            .AddHostedService<Upkeep>()
            .AddDocumentation();

        var app = builder.Build();
        app.UseRequestLog();
        app.UseProblems();
        app.UseSignIn(Prefix);
        app.UseRequestShares();
        app.UseDocumentation();
        app.MapHealth();

        var analytics = app.MapGroup(Prefix).WithProblems();
        analytics.MapSquare();
        analytics.MapReviews();
        analytics.MapTriangles();
        analytics.MapModels();
        analytics.MapCashflow();
        analytics.MapTasks();
        analytics.MapMethods();
        analytics.MapComparison();
        analytics.MapPriors();
        analytics.MapBacktest();
        app.MapPage(analytics);

        await Hosting.StartAsync(app);
        return app;
    }
}
